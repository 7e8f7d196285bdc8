"""A ship's power model and fuel, as the user gives them. `Engine` is part of the public API."""

import os
from dataclasses import dataclass
from typing import Literal

from seaway.errors import InputError
from seaway.io.files import PathLike

FORMULAS = "sea_trial", "corrected", "wind_assisted"


@dataclass(frozen=True, kw_only=True)
class Engine:
    """docs/fuel.md describes each part."""

    model: PathLike = "corrected"
    """A formula's name, or a `.npz` file from `seaway fit`."""
    loading: Literal["laden", "ballast"] = "laden"
    min_kw: float | None = None
    """By default the model's own."""
    max_kw: float | None = None
    fuel_g_per_kwh: float = 170.0
    co2_per_fuel: float = 3.114
    """By mass. This is the IMO's factor for heavy fuel oil."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", os.fspath(self.model))
        if self.model not in FORMULAS and not str(self.model).endswith(".npz"):
            raise InputError(
                f"'{self.model}' is not a power model. Use {', '.join(FORMULAS)}, or a .npz file "
                "from `seaway fit`."
            )
        if self.loading not in ("laden", "ballast"):
            raise InputError(f"The loading is '{self.loading}'. Use laden or ballast.")
        if self.loading == "ballast" and self.model not in FORMULAS[:2]:
            raise InputError(f"The power model {self.model} has one loading. Drop 'ballast'.")
        for name in ("min_kw", "max_kw", "fuel_g_per_kwh", "co2_per_fuel"):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, int | float) and 0 < value < 1e6):
                raise InputError(f"The engine's {name} is {value!r}. Give a number above 0.")
