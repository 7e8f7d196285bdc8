"""The ship as kernels see it: a table of speed through water, and the one ground speed."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seaway.compiled import inlined
from seaway.ship.model import Ship
from seaway.ship.speed_loss import loss_percent, saturation_height_m

MIN_HEADWAY_SHARE = 0.2

_HEIGHTS = 512
_ANGLES = 256


class SpeedTable(NamedTuple):
    """Speed through water in m/s, on axes that need no trigonometry to look up.

    Rows are even in the root of the wave height, which resolves the steep loss in small waves.
    Columns are even in cos / (|cos| + |sin|) of the wave angle, from 1 in head seas to -1 astern.
    """

    speeds: NDArray[np.float32]
    top_height_m: float
    calm_speed: float


@lru_cache(maxsize=16)
def speed_table(ship: Ship, speed_ms: float) -> SpeedTable:
    top = saturation_height_m(ship)
    heights = top * np.linspace(0.0, 1.0, _HEIGHTS + 1) ** 2
    ahead = np.linspace(1.0, -1.0, _ANGLES + 1)
    angles = np.degrees(np.arctan2(1.0 - np.abs(ahead), ahead))
    speeds = speed_ms * (1.0 - loss_percent(ship, speed_ms, heights[:, None], angles) / 100.0)
    return SpeedTable(speeds.astype(np.float32), top, float(speed_ms))


@inlined
def water_speed(table: SpeedTable, height_m: float, ahead: float, abeam: float) -> float:
    """In m/s. `ahead` and `abeam` are the parts, to any scale, of where the waves come from."""
    if not height_m > 0.0:
        return table.calm_speed
    row = min(math.sqrt(height_m * (_HEIGHTS**2 / table.top_height_m)), _HEIGHTS - 1e-6)
    column = _ANGLES / 2 - _ANGLES / 2 * ahead / (abs(ahead) + abs(abeam) + 1e-30)
    column = min(column, _ANGLES - 1e-6) if column > 0.0 else 0.0
    i, j, speeds = np.uint32(row), np.uint32(column), table.speeds
    low = speeds[i, j] + (column - j) * (speeds[i, j + 1] - speeds[i, j])
    high = speeds[i + 1, j] + (column - j) * (speeds[i + 1, j + 1] - speeds[i + 1, j])
    return low + (row - i) * (high - low)


@inlined
def ground_speed(through_water: float, along: float, across: float) -> tuple[float, bool]:
    """Speed made good in m/s, steering into the cross-current, and whether the ship is overpowered.

    It is overpowered on the floor, and under a cross-current that it cannot stem.
    """
    spare = through_water**2 - across**2
    speed = along + math.sqrt(max(spare, 0.0))
    # The floor keeps a baseline through a storm finite, so its gain stays defined.
    floor = MIN_HEADWAY_SHARE * through_water
    return max(speed, floor), (speed < floor) | (spare < 0.0)
