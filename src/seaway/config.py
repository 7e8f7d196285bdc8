"""A study's config: its keys, their defaults, and one clear error for whatever is wrong."""

import difflib
import json
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal

import yaml
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    JsonValue,
    ValidationError,
    model_validator,
)

from seaway.constraints import Constraints
from seaway.errors import InputError
from seaway.geo.ports import BUILT_IN_PORTS, checked_code, locate, parse_place, read_ports
from seaway.geo.positions import Position
from seaway.geo.region import MIN_MARGIN_KM
from seaway.geo.zones import read_zones
from seaway.limits import INSTANCES, check_limit
from seaway.methods.registry import BASELINE, DEFAULT_METHOD, METHODS, load_method
from seaway.ship.loss_table import LossRows, read_loss_table
from seaway.ship.model import Ship, WaveModel, parse_knots
from seaway.tables import read_user_text
from seaway.times import DAY, iso_time, parse_time
from seaway.weather.copernicus.datasets import MAX_MISSING_SHARE, datasets_of
from seaway.weather.fields import FIELDS, FORCINGS, MAX_GAP_CELLS, Hints, checked_hints
from seaway.weather.timeline import MAX_DURATION_FACTOR


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _distinct(values: list) -> list:
    return list(dict.fromkeys(values))


Listed = BeforeValidator(_listed)
Distinct = AfterValidator(_distinct)
EmptyIfBlank = BeforeValidator(lambda given: given or {})
NotEmpty = Field(min_length=1)
Time = Annotated[int, BeforeValidator(parse_time)]
Knots = Annotated[float, BeforeValidator(parse_knots)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        known = list(cls.model_fields)
        for key in given if isinstance(given, Mapping) else ():
            if key not in known:
                near = difflib.get_close_matches(str(key), known, n=1)
                mend = f"Did you mean '{near[0]}'?" if near else f"Use {', '.join(known)}."
                raise InputError(f"'{key}' is not a known key. {mend}")
        return given


class Synthetic(_Section):
    seed: int = Field(0, ge=0)
    resolution_deg: float = Field(0.25, ge=0.04, le=2)


class Copernicus(_Section):
    dataset: str | None = None
    max_missing_share: float = Field(default=MAX_MISSING_SHARE, ge=0, le=1)


def _dataset_alone(given: Any) -> Any:
    return {"dataset": given} if isinstance(given, str) else {} if given is True else given


class WeatherSource(_Section):
    files: Annotated[list[str], Listed, NotEmpty] | None = None
    daily_means: bool | None = None
    variables: list[str] | None = None
    direction: str | None = None
    synthetic: Synthetic | None = None
    copernicus: Annotated[Copernicus | None, BeforeValidator(_dataset_alone)] = None

    @model_validator(mode="after")
    def _one_kind(self) -> "WeatherSource":
        if [self.files, self.synthetic, self.copernicus].count(None) != 2:
            raise InputError("Give either 'files', 'copernicus' or 'synthetic'.")
        for key in Hints._fields if self.files is None else ():
            if getattr(self, key) is not None:
                raise InputError(f"'{key}' describes your own 'files'. Drop it.")
        return self

    def hints(self, field: str) -> Hints:
        return checked_hints(field, self.daily_means, self.variables, self.direction)


class Weather(_Section):
    currents: Annotated[WeatherSource | None, EmptyIfBlank] = None
    waves: Annotated[WeatherSource | None, EmptyIfBlank] = None
    max_gap_cells: int = Field(default=MAX_GAP_CELLS, ge=1, le=50)
    download_folder: Annotated[str, Field(pattern=r"^[^{}]+$")] = "downloads"

    @property
    def sources(self) -> dict[str, WeatherSource]:
        return {name: source for name in FIELDS if (source := getattr(self, name))}

    @model_validator(mode="after")
    def _known_datasets(self) -> "Weather":
        for field, source in self.sources.items():
            source.hints(field)
            if source.copernicus and source.copernicus.dataset not in (None, *datasets_of(field)):
                raise InputError(
                    f"'{source.copernicus.dataset}' is no dataset of {field} to download. "
                    f"Use {' or '.join(datasets_of(field))}, or fetch it yourself and give 'files'."
                )
        return self


class Schedule(_Section):
    first: Time
    every_days: float = Field(7, ge=1 / 1440, le=3660)
    count: int = Field(ge=1, le=100_000)


class ShipConfig(_Section):
    length_m: float = Field(default=Ship.length_m, gt=0)
    displacement_m3: float = Field(default=Ship.displacement_m3, gt=0)
    wave_model: WaveModel = Ship.wave_model
    speed_loss: Annotated[
        LossRows | None, BeforeValidator(lambda path: path and read_loss_table(Path(str(path))))
    ] = None


def _place(given: Any) -> str | Position:
    return given if isinstance(given, str) else parse_place(given)


class ConstraintsConfig(_Section):
    no_go: Annotated[list[str], Listed] = []
    clearance_km: float = 0.0
    max_wave_height_m: float | None = None
    canals: Annotated[list[str], Listed] = []
    via: dict[str, Annotated[list[Annotated[str | Position, BeforeValidator(_place)]], Listed]] = {}

    @property
    def everywhere(self) -> dict[str, Any]:
        """The arguments of `Constraints` that all ODPs share, as far as they are given."""
        return self.model_dump(exclude={"via"}, exclude_defaults=True)

    @model_validator(mode="after")
    def _usable(self) -> "ConstraintsConfig":
        Constraints(**self.everywhere)
        for path in self.no_go:
            read_zones(Path(path))
        return self


class MethodConfig(_Section):
    name: Annotated[str, Field(pattern=r"^\w[\w-]*$")]
    method: str
    settings: dict[str, JsonValue] = {}

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, given: Any) -> Any:
        entry = {"method": given} if isinstance(given, str) else given
        if isinstance(entry, Mapping) and (named := entry.get("name", entry.get("method"))):
            return {"name": str(named).rpartition(":")[2], "method": named, **entry}
        return entry

    @model_validator(mode="after")
    def _loads(self) -> "MethodConfig":
        load_method(self.method, self.settings)
        if self.name in METHODS and self.name != self.method:
            raise InputError(f"The name {self.name} belongs to a built-in method. Choose another.")
        return self


def _expand_schedule(given: Any) -> Any:
    if not isinstance(given, Mapping):
        return _listed(given)
    schedule = Schedule.model_validate(given)
    times = (schedule.first + round(k * schedule.every_days * DAY) for k in range(schedule.count))
    return [iso_time(seconds) for seconds in times]


def _own_ports(given: Any) -> Any:
    return read_ports(Path(given)) if isinstance(given, str) else given or {}


def _code(given: Any) -> str:
    if isinstance(given, bool):
        raise InputError("YAML reads a code such as NO or ON as true or false. Put it in quotes.")
    return str(given)


def _with_baseline(methods: list[MethodConfig]) -> list[MethodConfig]:
    named = {BASELINE: MethodConfig(name=BASELINE, method=BASELINE)}
    for method in methods:
        if named.setdefault(method.name, method) != method:
            raise InputError(f"Two methods are called {method.name}. Give each its own 'name'.")
    return list(named.values())


def _entrants(given: Any) -> Any:
    """Folders without names take their own."""
    if given is None or isinstance(given, Mapping):
        return {str(name): folder for name, folder in (given or {}).items()}
    named: dict[str, str] = {}
    for folder in map(str, _listed(given)):
        if named.setdefault(Path(folder).resolve().name, folder) != folder:
            raise InputError(f"Two folders are called {Path(folder).name}. Write NAME: FOLDER.")
    return named


Ports = dict[
    Annotated[str, AfterValidator(checked_code), BeforeValidator(_code)],
    Annotated[Position, BeforeValidator(lambda at: parse_place(at))],
]


class Study(_Section):
    """config/README.md describes each key."""

    weather: Annotated[Weather, EmptyIfBlank] = Weather()
    ports: Annotated[Ports, BeforeValidator(_own_ports)] = {}
    odps: Annotated[list[str], Listed, NotEmpty, Distinct]
    departures: Annotated[list[Time], BeforeValidator(_expand_schedule), NotEmpty, Distinct]
    speeds: Annotated[list[Knots], Listed, NotEmpty, Distinct]
    methods: Annotated[list[MethodConfig], Listed, AfterValidator(_with_baseline)] = Field(
        [DEFAULT_METHOD], validate_default=True
    )
    forcings: Annotated[list[Literal["both", "currents", "waves"]], Listed, NotEmpty, Distinct] = [
        "both"
    ]
    forcing_methods: Annotated[list[str], Listed, NotEmpty] | None = None
    headline_method: str | None = None
    submissions: Annotated[dict[Annotated[str, NotEmpty], str], BeforeValidator(_entrants)] = {}
    ship: ShipConfig = ShipConfig()
    constraints: Annotated[ConstraintsConfig, EmptyIfBlank] = ConstraintsConfig()
    region_margin_km: float = Field(MIN_MARGIN_KM, ge=50, le=20_000)
    max_duration_factor: float = Field(MAX_DURATION_FACTOR, ge=1, le=100)

    def places_of(self, odp: str) -> list[tuple[Position, str]]:
        """The origin, the via points and the destination, as from `locate`."""
        codes = odp.split("-")
        if len(codes) != 2:
            raise InputError(f"odps: '{odp}' is not two port codes. Write it as DEHAM-USNYC.")
        ports = {**BUILT_IN_PORTS, **self.ports}
        try:
            places = [
                locate(p, ports) for p in (codes[0], *self.constraints.via.get(odp, ()), codes[1])
            ]
        except InputError as error:
            raise InputError(
                f"odps: {odp}: {error} A port of your own goes under 'ports'."
            ) from None
        if places[0][0] == places[-1][0]:
            raise InputError(f"odps: {odp} starts where it ends. Give two different places.")
        return places

    def fields_under(self, forcing: str) -> list[str]:
        return [name for name in FORCINGS[forcing] if name in self.weather.sources]

    @property
    def main_forcing(self) -> str:
        """The one that the analyses are of, and that every method runs under."""
        return "both" if "both" in self.forcings else self.forcings[0]

    @property
    def headline(self) -> str | None:
        names = [method.name for method in self.methods[1:]]
        default = DEFAULT_METHOD if DEFAULT_METHOD in names else next(iter(names), None)
        return self.headline_method or default

    @model_validator(mode="after")
    def _consistent(self) -> "Study":
        names = [method.name for method in self.methods[1:]]
        picked = [("forcing_methods", name) for name in self.forcing_methods or ()]
        for key, name in [*picked, ("headline_method", self.headline_method)]:
            if name is not None and name not in names:
                raise InputError(
                    f"{key}: '{name}' is not among the study's methods, other than the baseline. "
                    f"Use {', '.join(names) or 'none'}, or add it under 'methods'."
                )
        instances = len(self.odps) * len(self.departures) * len(self.speeds)
        check_limit(instances, INSTANCES, "The study has {} instances", "Split it into several.")
        for odp in self.odps:
            self.places_of(odp)
        for odp in self.constraints.via.keys() - set(self.odps):
            raise InputError(f"constraints.via: {odp} is not among the odps. Add it, or drop it.")
        if self.constraints.max_wave_height_m and "waves" not in self.fields_under(
            self.main_forcing
        ):
            raise InputError("constraints: max_wave_height_m needs waves. Add them, or drop it.")
        for forcing in self.forcings:
            if forcing in FIELDS and not self.fields_under(forcing):
                raise InputError(f"forcings: '{forcing}' needs weather.{forcing}. Add or drop it.")
        return self


def _explain(error: ValidationError) -> str:
    problem = error.errors()[0]
    key = ".".join(part for part in problem["loc"] if isinstance(part, str) and "[" not in part)
    if problem["type"] == "missing":
        return f"'{key}' is missing. Add it."
    if problem["type"] == "value_error":
        message = str(problem["ctx"]["error"])
    else:
        given = problem["input"]
        expected = (
            "Input should be keys and values" if "model" in problem["type"] else problem["msg"]
        )
        message = f"{given if isinstance(given, date) else repr(given)} will not do. {expected}."
    return f"{key}: {message}" if key else message


def parse_study(config: Any, source: object) -> Study:
    """Validate a loaded config. `source` names its file in an error."""
    try:
        return Study.model_validate(config)
    except ValidationError as error:
        raise InputError(f"{source}: {_explain(error)}") from None


class _Loader(yaml.SafeLoader):
    """Refuses a key given twice, of which YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"'{key.value}' is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_config(path: Path) -> dict[str, Any]:
    text = read_user_text(path)
    try:
        config = yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{path}, line {mark.line + 1}" if mark else path
        problem = getattr(error, "problem", error)
        raise InputError(f"{place} is not valid YAML ({problem}). Mend it there.") from None
    if not isinstance(config, dict):
        raise InputError(f"{path} holds no study. It needs at least odps, departures and speeds.")
    return config


def config_text(config: Mapping[str, Any]) -> str:
    """A loaded config as YAML again."""
    plain = json.loads(json.dumps(config, default=str))
    return yaml.safe_dump(plain, sort_keys=False, default_flow_style=None, allow_unicode=True)
