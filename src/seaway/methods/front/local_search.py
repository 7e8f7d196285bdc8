"""A fine lattice along a track, which finds what neither the wide grid nor a polish can."""

import numpy as np

from seaway.geo.sphere import EARTH_RADIUS_M
from seaway.geo.tracks import Track, point_table, positions_at, unit_vectors
from seaway.methods.graph import plain_graph, quickest_track
from seaway.routing.voyage import Voyage

_LANES = 28
"""To either side of the track."""
_LANES_A_LEG = 8
"""A leg's length in lane widths, which puts headings 7° apart."""
_LANES_CROSSED = 6


def best_in_corridor(voyage: Voyage, track: Track, steps: float) -> Track:
    """The quickest way through a fine lattice laid along the track.

    A fixed grid favours the headings of its edges, by more than two ways round an eddy differ.
    This lattice follows the track, and favours no heading near it.
    """
    spaced = voyage.simulator.respace(track, voyage.water, steps)
    centres, rows = unit_vectors(spaced), np.arange(1, len(spaced) - 1)
    if not len(rows):
        return track
    ahead = centres[np.minimum(rows + 3, len(spaced) - 1)] - centres[np.maximum(rows - 3, 0)]
    left = np.cross(centres[rows], ahead)
    lane = steps * voyage.simulator.spacing_m / _LANES_A_LEG / EARTH_RADIUS_M
    left *= lane / np.maximum(np.linalg.norm(left, axis=1, keepdims=True), 1e-15)
    lanes = np.arange(-_LANES, _LANES + 1)
    inner = positions_at((centres[rows, None] + lanes[:, None] * left[:, None]).reshape(-1, 3))
    positions = np.vstack([spaced[:1], inner, spaced[-1:]])

    row = np.concatenate([[0], np.repeat(rows, len(lanes))])[:, None]
    to_lane = np.concatenate([[0], np.tile(lanes, len(rows))])[:, None]
    to_lane = to_lane + np.arange(-_LANES_CROSSED, _LANES_CROSSED + 1)
    reach = np.where(np.abs(to_lane) <= _LANES, 1 + row * len(lanes) + _LANES + to_lane, -1)
    reach = np.where(row == len(rows), np.where(to_lane == 0, len(positions) - 1, -1), reach)
    reach = np.vstack([reach, np.full(reach.shape[1], -1)])
    found = quickest_track(voyage, plain_graph(point_table(positions), reach))
    return track if found is None else found.track
