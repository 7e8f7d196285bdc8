"""Steer a track round limits that move, so that the ship meets them only where they are not."""

from collections.abc import Iterator

import numpy as np

from seaway.cache.kernels import kernel
from seaway.constraints.base import MovingLimit
from seaway.geo.open_water import OpenWater
from seaway.geo.sphere import EARTH_RADIUS_M, Floats, load_point
from seaway.geo.tracks import Track, length_m, positions_at
from seaway.routing.lattice import LegPrices, cheapest_across, lanes_along
from seaway.sailing.legs import SpeedModel, fix_at, pieces_for, sail_evenly
from seaway.sailing.simulator import Simulator

_LEGS = 80
_LATTICES = [(0.5, 64, 4), *((share, 12, 5) for share in (0.2, 0.2, 0.07, 0.07, 0.025, 0.025))]
"""The width of a lane in legs, the lanes to each side, and how many a leg may cross."""


@kernel
def _arrivals(
    model: SpeedModel, tails: Floats, heads: Floats, starts: Floats, piece_m: float
) -> Floats:
    seconds = np.empty(len(starts))
    for k in range(len(starts)):
        start, end = fix_at(model, load_point(tails, k), starts[k]), load_point(heads, k)
        arrival = sail_evenly(model, start, end, pieces_for(start.point, end, piece_m))[0]
        seconds[k] = arrival.seconds
    return seconds


def within_limit(price: LegPrices, limit: MovingLimit, spacing_m: float) -> LegPrices:
    """The same prices, but infinite for a leg that meets the limit."""

    def limited(tails: Floats, heads: Floats, starts: Floats) -> tuple[Floats, Floats]:
        costs, arrivals = price(tails, heads, starts)
        chords = heads[:, 2:] - tails[:, 2:]
        count = int(EARTH_RADIUS_M * np.linalg.norm(chords, axis=1).max(initial=0) / spacing_m) + 1
        shares = np.arange(1, count + 1)[:, None] / count
        points = positions_at((tails[:, 2:] + shares[..., None] * chords).reshape(-1, 3))
        met = limit(points, (starts + shares * (arrivals - starts)).ravel())
        return np.where(met.reshape(count, -1).any(axis=0), np.inf, costs), arrivals

    return limited


def narrowed(
    simulator: Simulator, water: OpenWater, track: Track, price: LegPrices
) -> Iterator[Track]:
    """The cheapest tracks through ever finer lattices. The first spans 40 % of the length."""
    leg_m = length_m(track) / _LEGS
    for share, lanes, reach in _LATTICES:
        spaced = simulator.respace(track, water, leg_m / simulator.spacing_m)
        found = cheapest_across(lanes_along(spaced, share * leg_m, lanes), reach, water, price)
        if found is not None:
            yield (track := found)
        elif (share, lanes, reach) == _LATTICES[0]:
            return


def steered(
    simulator: Simulator, water: OpenWater, limit: MovingLimit, track: Track, by_length: bool
) -> list[Track]:
    """The quickest or the shortest tracks near this one that keep to the limit, finest first."""

    def price(tails: Floats, heads: Floats, starts: Floats) -> tuple[Floats, Floats]:
        arrivals = _arrivals(simulator.model, tails, heads, starts, 2 * simulator.max_piece_m)
        chords = np.linalg.norm(heads[:, 2:] - tails[:, 2:], axis=1)
        return chords if by_length else arrivals - starts, arrivals

    limited = within_limit(price, limit, simulator.max_piece_m / 2)
    return list(narrowed(simulator, water, track, limited))[::-1]
