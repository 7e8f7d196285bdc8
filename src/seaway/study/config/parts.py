"""The `ship`, `constraints` and `methods` of a config."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    JsonValue,
    model_validator,
)

from seaway.constraints.no_go import read_zones
from seaway.constraints.options import Constraints
from seaway.errors import InputError
from seaway.geo.ports import parse_place
from seaway.geo.positions import Position
from seaway.methods.registry import FUEL_METHODS, METHODS, load_method
from seaway.ship.engine import Engine
from seaway.ship.loss_table import LossRows, read_loss_table
from seaway.ship.model import Ship, WaveModel
from seaway.study.config.section import Listed, Section, listed


class ShipConfig(Section):
    length_m: float = Field(default=Ship.length_m, gt=0)
    displacement_m3: float = Field(default=Ship.displacement_m3, gt=0)
    wave_model: WaveModel = Ship.wave_model
    speed_loss: Annotated[
        LossRows | None, BeforeValidator(lambda path: path and read_loss_table(Path(str(path))))
    ] = None


class EngineConfig(Section):
    model: str = str(Engine.model)
    loading: Literal["laden", "ballast"] = Engine.loading
    min_kw: float | None = None
    max_kw: float | None = None
    fuel_g_per_kwh: float = Engine.fuel_g_per_kwh
    co2_per_fuel: float = Engine.co2_per_fuel

    @model_validator(mode="after")
    def _usable(self) -> "EngineConfig":
        Engine(**self.model_dump())
        return self


def _places(given: Any) -> Any:
    """One place need not be in a list."""
    places = listed(given)
    return [places] if places and isinstance(places[0], int | float) else places


def _place(given: Any) -> str | Position:
    return given if isinstance(given, str) else parse_place(given)


class ConstraintsConfig(Section):
    no_go: Annotated[list[str], Listed] = []
    clearance_km: float = 0.0
    max_wave_height_m: float | None = None
    canals: Annotated[list[str], Listed] = []
    via: dict[
        str,
        Annotated[
            list[Annotated[str | Position, BeforeValidator(_place)]], BeforeValidator(_places)
        ],
    ] = {}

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


class MethodConfig(Section):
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
        load_method(
            self.method,
            self.settings,
            "fuel" if self.method in FUEL_METHODS.keys() - METHODS else "time",
        )
        if self.name in METHODS and self.name != self.method:
            raise InputError(f"The name {self.name} belongs to a built-in method. Choose another.")
        return self
