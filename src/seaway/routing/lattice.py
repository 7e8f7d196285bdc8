"""A lattice of lanes along a track, and the cheapest way through it, row by row."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from seaway.geo.open_water import OpenWater, edges_open
from seaway.geo.sphere import EARTH_RADIUS_M, Floats
from seaway.geo.tracks import Track, as_track, point_table, positions_at, unit_vectors

LegPrices = Callable[[Floats, Floats, Floats], tuple[Floats, Floats]]
"""From tables of the legs' two ends and their starts in seconds: their costs and arrivals."""


def lanes_along(track: Track, lane_m: float, lanes: int) -> Floats:
    """Points by waypoint and lane, with so many lanes to each side. The two ends stay put."""
    centres, rows = unit_vectors(track), np.arange(len(track))
    ahead = centres[np.minimum(rows + 2, len(track) - 1)] - centres[np.maximum(rows - 2, 0)]
    left = np.cross(centres, ahead)
    left *= lane_m / EARTH_RADIUS_M / np.maximum(np.linalg.norm(left, axis=1, keepdims=True), 1e-15)
    offsets = np.arange(-lanes, lanes + 1)[:, None]
    positions = positions_at((centres[:, None] + offsets * left[:, None]).reshape(-1, 3))
    positions = positions.reshape(len(track), -1, 2)
    positions[:, lanes] = track
    positions[[0, -1]] = track[[0, -1], None]
    return point_table(as_track(positions)).reshape(len(track), -1, 5)


def lane_changes(lanes: int, reach: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    tails, heads = np.nonzero(np.abs(np.subtract.outer(*[np.arange(lanes)] * 2)) <= reach)
    return tails, heads


def cheapest_across(
    lattice: Floats, reach: int, water: OpenWater, price: LegPrices, start: float = 0.0
) -> Track | None:
    """A leg crosses at most `reach` lanes, and starts when the cheapest way to its tail arrives."""
    count, lanes = lattice.shape[:2]
    every_tail, every_head = lane_changes(lanes, reach)
    costs, seconds = np.full(lanes, np.inf), np.full(lanes, start)
    costs[lanes // 2], previous = 0.0, np.zeros((count, lanes), np.int64)
    for row in range(1, count):
        live = np.isfinite(costs[every_tail])
        tails, heads = every_tail[live], every_head[live]
        pairs = np.column_stack([tails, lanes + heads])
        is_open = edges_open(water, lattice[row - 1 : row + 1].reshape(-1, 5), pairs)
        tails, heads = tails[is_open], heads[is_open]
        cost, arrival = price(lattice[row - 1, tails], lattice[row, heads], seconds[tails])
        total = costs[tails] + cost
        dearest_first = np.argsort(-total)  # Of the legs to one head, the last one written stays.
        heads, costs = heads[dearest_first], np.full(lanes, np.inf)
        costs[heads], seconds[heads] = total[dearest_first], arrival[dearest_first]
        previous[row, heads] = tails[dearest_first]
    if not np.isfinite(costs[lanes // 2]):
        return None
    chosen = [lanes // 2]
    for row in range(count - 1, 0, -1):
        chosen.append(int(previous[row, chosen[-1]]))
    return as_track(lattice[np.arange(count), chosen[::-1], :2])
