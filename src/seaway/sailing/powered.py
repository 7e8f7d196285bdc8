"""Sailing at a set power. The fuel referee and every fuel method use these functions."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seaway.cache.kernels import inner, kernel
from seaway.geo.sphere import Floats, Point, between, course, distance_m, load_point
from seaway.io.times import HOUR
from seaway.sailing.legs import against_course
from seaway.ship.power import SPEEDS, Curve, PowerTable, fill_curve, root_at, speed_at_power
from seaway.weather.sampler import Sampler, sample


class EnergyModel(NamedTuple):
    """All that decides a ship's power. Times are seconds after the earliest departure."""

    currents: Sampler
    waves: Sampler
    wind: Sampler
    ship: PowerTable


@inner
def load_conditions(
    model: EnergyModel, a: Point, b: Point, share: float, seconds: float, curve: Curve
) -> tuple[float, float]:
    """At this share of a leg, fill the ship's curve, and give the current along and across it."""
    here = between(a, b, share)
    east, north = course(here, b)
    u, v, _ = sample(model.wind, here.lat, here.lon, seconds)
    following, cross = against_course(u, v, east, north)
    height, u, v = sample(model.waves, here.lat, here.lon, seconds)
    ahead, abeam = against_course(u, v, east, north)
    facing = ahead / (math.sqrt(ahead**2 + abeam**2) + 1e-30)
    u, v, _ = sample(model.currents, here.lat, here.lon, seconds)
    along, across = against_course(u, v, east, north)
    # The wind blows over the ground, and the table adds only the speed through the water to it.
    fill_curve(model.ship, along - following, abs(cross), height, facing, curve)
    return along, across


@kernel
def sail_pieces(
    model: EnergyModel, points: Floats, power_kw: Floats, wait: float
) -> tuple[Floats, float, float]:
    """Short legs, each in the weather of its middle: the seconds to each point, the kilowatt-hours,
    and the seconds overpowered."""
    seconds, curve = np.empty(len(points)), np.empty(SPEEDS, np.float32)
    seconds[0], kwh, overpowered_seconds = wait, 0.0, 0.0
    top_root, speed = model.ship.max_kw ** (1 / 3), 0.0
    for k in range(len(points) - 1):
        a, b = load_point(points, k), load_point(points, k + 1)
        metres, root = distance_m(a, b), power_kw[k] ** (1 / 3)
        # The time at the middle comes from the speed before, unless that proves to be far off.
        for _ in range(3):
            guess = metres / speed if speed else 0.0
            along, across = load_conditions(model, a, b, 0.5, seconds[k] + 0.5 * guess, curve)
            speed, kw, overpowered = speed_at_power(
                model.ship, curve, root, top_root, along, across
            )
            if abs(metres / speed - guess) < 60.0:
                break
        seconds[k + 1] = seconds[k] + metres / speed
        kwh += kw * metres / speed / HOUR
        overpowered_seconds += overpowered * metres / speed
    return seconds, kwh, overpowered_seconds


@kernel
def power_to_hold(
    model: EnergyModel,
    points: Floats,
    legs: NDArray[np.int64],
    seconds: Floats,
    speed: float,
    piece_m: float,
) -> Floats:
    """The mean kilowatts for each pair of points, begun at its own time, at this ground speed.

    Infinite where the engine cannot give it.
    """
    means, curve = np.zeros(len(legs)), np.empty(SPEEDS, np.float32)
    for k in range(len(legs)):
        a, b = load_point(points, legs[k, 0]), load_point(points, legs[k, 1])
        metres = distance_m(a, b)
        pieces = max(math.ceil(metres / piece_m), 1)
        for piece in range(pieces):
            share = (piece + 0.5) / pieces
            then = seconds[k] + share * metres / speed
            along, across = load_conditions(model, a, b, share, then, curve)
            through_water = math.hypot(max(speed - along, 0.0), across)
            kw = root_at(model.ship, curve, max(through_water, model.ship.least_speed)) ** 3
            means[k] += max(kw, model.ship.min_kw) / pieces if kw <= model.ship.max_kw else np.inf
    return means
