"""An engine's power table: baked from a formula, or read from a fitted model's file."""

import math
import zipfile
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seaway.errors import InputError
from seaway.io.files import atomic
from seaway.io.limits import check_version
from seaway.ship import swopp3
from seaway.ship.model import FORMULAS, KNOT, Engine, Ship
from seaway.ship.power import SPEEDS, SWOPP3, SWOPP3_SAILS, TABLE_SHAPE, PowerTable, bake
from seaway.ship.power_formulas import (
    SAILING_HULL,
    corrected_kw,
    hull_of,
    sea_trial_kw,
    wind_assisted_kw,
)

MODEL_FORMAT = 1
STEERAGE_SPEED = 4 * KNOT
_LIMITS = "min_kw", "max_kw", "least_speed"
_CLOSED_FORMS = {"swopp3": SWOPP3, "swopp3_sails": SWOPP3_SAILS}
_TRIAL_KNOTS = 6, 24
"""A formula's engine gives the laden ship these speeds in a calm, at least and at most."""


class PowerModel(NamedTuple):
    table: PowerTable
    simulated: bool = False
    """Whether it was fitted to a simulated log."""


@lru_cache(maxsize=4)
def formula_table(name: str, ship: Ship, ballast: bool = False) -> PowerTable:
    if name == "wind_assisted":
        return PowerTable(bake(partial(wind_assisted_kw, SAILING_HULL)), 250.0, 7000.0, 6 * KNOT)
    if name in _CLOSED_FORMS:
        roots, top = np.empty((0, SPEEDS), np.float32), swopp3.HULL_KW * swopp3.TOP_SPEED**3
        return PowerTable(roots, 1.0, top, STEERAGE_SPEED, _CLOSED_FORMS[name])
    formula = sea_trial_kw if name == "sea_trial" else corrected_kw
    low, high = (hull_of(ship).kw_per_speed_cubed * (knots * KNOT) ** 3 for knots in _TRIAL_KNOTS)
    return PowerTable(bake(partial(formula, hull_of(ship, ballast))), low, high, STEERAGE_SPEED)


def length_of(ship: Ship, engine: Engine | None) -> float:
    """In metres. A power model that is one particular ship has its own, unless another is given."""
    own = {"wind_assisted": SAILING_HULL.length_m, **dict.fromkeys(_CLOSED_FORMS, swopp3.LENGTH_M)}
    is_default = ship.length_m == Ship.length_m
    return own.get(str(engine.model), ship.length_m) if engine and is_default else ship.length_m


def write_model(model: PowerModel, path: Path) -> None:
    parts = {name: getattr(model.table, name) for name in _LIMITS}
    parts["roots"] = model.table.roots.reshape(TABLE_SHAPE)
    with atomic(path) as draft, draft.open("wb") as file:
        np.savez_compressed(file, format=MODEL_FORMAT, simulated=model.simulated, **parts)


def read_model(path: Path) -> PowerModel:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            version, simulated = int(stored["format"]), bool(stored["simulated"])
            if version == MODEL_FORMAT:
                roots = np.array(stored["roots"], np.float32).reshape(TABLE_SHAPE)
                low, high, least_speed = (float(stored[name]) for name in _LIMITS)
    except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile) as error:
        cause = getattr(error, "strerror", None) or "it is not a whole power model"
        raise InputError(f"Cannot read {path}: {cause}. Make it with `seaway fit`.") from None
    check_version(path, "model", version, MODEL_FORMAT)
    if not (np.isfinite(roots).all() and 0 <= least_speed < 30 * KNOT):
        raise InputError(f"{path} is damaged. Make it again with `seaway fit`.")
    return PowerModel(PowerTable(roots.reshape(-1, SPEEDS), low, high, least_speed), simulated)


def power_model(engine: Engine, ship: Ship) -> PowerModel:
    """Its range of power is in whole kilowatts, so that a written route keeps within it."""
    if engine.model in FORMULAS:
        model = PowerModel(formula_table(str(engine.model), ship, engine.loading == "ballast"))
    else:
        model = read_model(Path(engine.model))
    low = float(math.ceil(engine.min_kw or model.table.min_kw))
    high = float(math.floor(engine.max_kw or model.table.max_kw))
    if low > high:
        raise InputError(
            f"The engine's least power, {low:g} kW, is above its greatest, {high:g}. Fix one."
        )
    return model._replace(table=model.table._replace(min_kw=low, max_kw=high))
