"""What the ship meets along a route, and what each part of the weather does to its speed."""

import numpy as np

from seaway.cache.kernels import kernel
from seaway.geo.sphere import Floats, between, course, load_point
from seaway.geo.tracks import leg_lengths_m, point_table
from seaway.io.times import HOUR
from seaway.sailing.legs import (
    SpeedModel,
    against_course,
    fix_at,
    speed_on_course,
    speed_through_water,
)
from seaway.sailing.route import Route
from seaway.sailing.simulator import Simulator


@kernel
def _mid_legs(model: SpeedModel, points: Floats, middles: Floats) -> Floats:
    """Wave height, current along the track, and speed through water and over ground."""
    met = np.empty((len(points) - 1, 4))
    for k in range(len(met)):
        end = load_point(points, k + 1)
        middle = between(load_point(points, k), end, 0.5)
        east, north = course(middle, end)
        at = fix_at(model, middle, middles[k]).conditions
        met[k, 0] = max(at.wave_height, 0.0)
        met[k, 1] = against_course(at.current_east, at.current_north, east, north)[0]
        met[k, 2] = speed_through_water(model, at, east, north)
        met[k, 3] = speed_on_course(model, at, east, north)[0]
    return met


def profile(simulator: Simulator, route: Route) -> dict[str, Floats]:
    """Values at the middle of each leg of a written route. Waits have none.

    The two changes of speed are percentages of the calm-water speed, and add up to the whole.
    """
    moves, calm = leg_lengths_m(route.track) > 1.0, simulator.model.ship.calm_speed
    starts = route.seconds[:-1] + route.waits_or_zeros[:-1]
    starts, ends = starts[moves], route.seconds[1:][moves]
    met = _mid_legs(
        simulator.model, point_table(route.track[np.append(True, moves)]), (starts + ends) / 2
    )
    height, along, through_water, over_ground = met.T
    return {
        "hours": (starts + ends) / (2 * HOUR),
        "leg_hours": (ends - starts) / HOUR,
        "wave_height_m": height,
        "along_current_ms": along,
        "wave_change_percent": 100.0 * (through_water - calm) / calm,
        "current_change_percent": 100.0 * (over_ground - through_water) / calm,
    }
