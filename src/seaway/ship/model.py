"""The ship, its engine and its speed, as the user gives them. The classes are public API."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from seaway.errors import InputError
from seaway.io.files import PathLike
from seaway.io.limits import check_number
from seaway.ship.loss_table import LossRows, checked_rows, read_loss_table

KNOT = 1852 / 3600
"""In metres a second."""

WaveModel = Literal["paper", "thesis", "authors_code"]
_KNOTS = (0.1, 100.0)


@dataclass(frozen=True)
class Ship:
    """A hull of block coefficient 0.6. The default is the benchmark's container ship."""

    length_m: float = 220.0
    """Its length."""
    displacement_m3: float = 36_500.0
    """The volume of water that it displaces."""
    wave_model: WaveModel = "paper"
    """The formula for the speed lost to waves: `paper`, `thesis` or `authors_code`. See
    docs/model.md."""
    speed_loss: PathLike | LossRows | None = None
    """A CSV table of the speed lost to waves, in place of the formula. See docs/constraints.md."""
    roll_period_s: float | None = None
    """Its natural period of roll. Resonant roll is counted only with it."""

    def __post_init__(self) -> None:
        if isinstance(self.speed_loss, str | os.PathLike):
            object.__setattr__(self, "speed_loss", read_loss_table(Path(self.speed_loss)))
        elif self.speed_loss is not None:
            object.__setattr__(self, "speed_loss", checked_rows(self.speed_loss, "The speed loss"))
        for name in ("length_m", "displacement_m3"):
            if not 0 < getattr(self, name) < float("inf"):
                raise InputError(f"The ship's {name} is {getattr(self, name)}. It must be above 0.")
        if self.roll_period_s is not None:
            check_number("The ship's roll period in seconds", self.roll_period_s, 1, 120)
        if self.wave_model not in get_args(WaveModel):
            raise InputError(
                f"'{self.wave_model}' is not a wave model. Use {', '.join(get_args(WaveModel))}."
            )


def parse_knots(speed: str | float) -> float:
    """Read `12`, `12kn` or `3m/s` as knots."""
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+)\s*(kn|kts?|knots?|m/s)?", str(speed).strip().lower())
    knots = float(match[1]) / (KNOT if match[2] == "m/s" else 1.0) if match else 0.0
    if not _KNOTS[0] <= knots <= _KNOTS[1]:
        raise InputError(
            f"'{speed}' is not a usable speed. Give {_KNOTS[0]:g} to {_KNOTS[1]:g} knots, "
            "as in 12, 12kn or 6m/s."
        )
    return knots


FORMULAS = "sea_trial", "corrected", "wind_assisted", "swopp3", "swopp3_sails"


@dataclass(frozen=True, kw_only=True)
class Engine:
    """How power becomes speed and fuel, for the objective `fuel`. See docs/fuel.md."""

    model: PathLike = "corrected"
    """`sea_trial`, `corrected`, `wind_assisted`, `swopp3`, `swopp3_sails`, or a `.npz` file from
    `seaway fit`."""
    loading: Literal["laden", "ballast"] = "laden"
    """`laden` or `ballast`."""
    min_kw: float | None = None
    """The least power. By default the model's own."""
    max_kw: float | None = None
    """The greatest power. By default the model's own."""
    fuel_g_per_kwh: float = 170.0
    """The fuel that a kilowatt-hour burns."""
    co2_per_fuel: float = 3.114
    """The mass of CO₂ for each mass of fuel. The default is the IMO's for heavy fuel oil."""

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
            if (value := getattr(self, name)) is not None:
                check_number(f"The engine's {name}", value, 1e-9, 1e6)
