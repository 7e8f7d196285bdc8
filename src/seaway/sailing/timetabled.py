"""The energy of a leg whose start and end are both timed, and its time at full power."""

import math

import numpy as np

from seaway.cache.kernels import inner, kernel
from seaway.geo.sphere import Floats, Point, distance_m, load_point
from seaway.io.times import HOUR
from seaway.sailing.powered import EnergyModel, load_conditions
from seaway.ship.power import SPEEDS, Curve, root_at, speed_at_power

_PENALTY = 30.0
"""A search pays so many times for each kilowatt outside the engine's range. It can then start from
a timetable that the ship cannot quite keep."""


@inner
def kw_on_leg(
    model: EnergyModel, a: Point, b: Point, start: float, end: float, piece_m: float, curve: Curve
) -> tuple[float, float]:
    """At one speed over the ground: the mean power, and the same with the penalty."""
    metres, ship = distance_m(a, b), model.ship
    pieces, speed = max(math.ceil(metres / piece_m), 1), metres / (end - start)
    plain = penalised = 0.0
    for piece in range(pieces):
        share = (piece + 0.5) / pieces
        along, across = load_conditions(model, a, b, share, start + share * (end - start), curve)
        through_water = math.sqrt(max(speed - along, 0.0) ** 2 + across**2)
        kw = root_at(ship, curve, through_water) ** 3
        least = min(max(root_at(ship, curve, ship.least_speed) ** 3, ship.min_kw), ship.max_kw)
        plain += kw
        penalised += max(kw, least) + _PENALTY * max(kw - ship.max_kw, least - kw, 0.0)
        # Under sail the power may be nil at any low speed, which must not pass for loitering.
        penalised += _PENALTY * least * max(ship.least_speed - through_water, 0.0)
    return plain / pieces, penalised / pieces


@kernel
def timed_legs(
    model: EnergyModel, tails: Floats, heads: Floats, starts: Floats, ends: Floats, piece_m: float
) -> tuple[Floats, Floats]:
    """For each leg, its mean kilowatts, and its kilowatt-hours with the penalty."""
    kw, kwh, curve = np.empty(len(starts)), np.empty(len(starts)), np.empty(SPEEDS, np.float32)
    for k in range(len(starts)):
        a, b = load_point(tails, k), load_point(heads, k)
        kw[k], penalised = kw_on_leg(model, a, b, starts[k], ends[k], piece_m, curve)
        kwh[k] = penalised * (ends[k] - starts[k]) / HOUR
    return kw, kwh


@kernel
def arrivals_at_full_power(
    model: EnergyModel, tails: Floats, heads: Floats, starts: Floats, piece_m: float
) -> Floats:
    seconds, curve = starts.copy(), np.empty(SPEEDS, np.float32)
    top = model.ship.max_kw ** (1 / 3)
    for k in range(len(starts)):
        a, b = load_point(tails, k), load_point(heads, k)
        metres = distance_m(a, b)
        pieces = max(math.ceil(metres / piece_m), 1)
        for piece in range(pieces):
            along, across = load_conditions(model, a, b, (piece + 0.5) / pieces, seconds[k], curve)
            speed = speed_at_power(model.ship, curve, top, top, along, across)[0]
            seconds[k] += metres / pieces / speed
    return seconds
