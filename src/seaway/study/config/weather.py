"""The `weather` of a config."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from seaway.errors import InputError
from seaway.study.config.reading import EmptyIfBlank, Listed, NotEmpty, Section
from seaway.weather.sources.copernicus.datasets import MAX_MISSING_SHARE, datasets_of
from seaway.weather.sources.ecmwf import ecmwf_options, parse_run
from seaway.weather.variables import FIELDS, HINT_KEYS, MAX_GAP_CELLS, Hints, checked_hints


class SyntheticConfig(Section):
    seed: int = Field(0, ge=0)
    resolution_deg: float = Field(0.25, ge=0.04, le=2)


class CopernicusConfig(Section):
    dataset: str | None = None
    max_missing_share: float = Field(default=MAX_MISSING_SHARE, ge=0, le=1)
    period: bool = True


def _dataset_alone(given: Any) -> Any:
    return {"dataset": given} if isinstance(given, str) else {} if given is True else given


class EcmwfConfig(Section):
    run: Annotated[int, BeforeValidator(parse_run)] | None = None
    """By default the latest."""


class FieldConfig(Section):
    files: Annotated[list[str], Listed, NotEmpty] | None = None
    daily_means: bool | None = None
    variables: list[str] | None = None
    direction: str | None = None
    member: int | None = None
    synthetic: SyntheticConfig | None = None
    copernicus: Annotated[CopernicusConfig | None, BeforeValidator(_dataset_alone)] = None
    ecmwf: Annotated[EcmwfConfig | None, BeforeValidator(ecmwf_options)] = None

    @model_validator(mode="after")
    def _one_kind(self) -> "FieldConfig":
        if [self.files, self.synthetic, self.copernicus, self.ecmwf].count(None) != 3:
            raise InputError("Give either 'files', 'copernicus', 'ecmwf' or 'synthetic'.")
        for key in HINT_KEYS if self.files is None else ():
            if getattr(self, key) is not None:
                raise InputError(f"'{key}' describes your own 'files'. Drop it.")
        return self

    def hints(self, field: str) -> Hints:
        return checked_hints(field, self.daily_means, self.variables, self.direction, self.member)


class WeatherConfig(Section):
    currents: Annotated[FieldConfig | None, EmptyIfBlank] = None
    waves: Annotated[FieldConfig | None, EmptyIfBlank] = None
    wind: Annotated[FieldConfig | None, EmptyIfBlank] = None
    max_gap_cells: int = Field(default=MAX_GAP_CELLS, ge=1, le=50)
    download_folder: Annotated[str, Field(pattern=r"^[^{}]+$")] = "downloads"

    @property
    def sources(self) -> dict[str, FieldConfig]:
        return {name: source for name in FIELDS if (source := getattr(self, name))}

    @model_validator(mode="after")
    def _known_datasets(self) -> "WeatherConfig":
        for field, source in self.sources.items():
            source.hints(field)
            if source.copernicus and not datasets_of(field):
                raise InputError(
                    f"Seaway downloads no {field} from Copernicus. Give its 'files', or 'ecmwf'."
                )
            if source.copernicus and source.copernicus.dataset not in (None, *datasets_of(field)):
                raise InputError(
                    f"'{source.copernicus.dataset}' is no dataset of {field} to download. "
                    f"Use {' or '.join(datasets_of(field))}, or fetch it yourself and give 'files'."
                )
        return self
