"""Weather for the explorer: every time step of a tile, on fewer nodes and in a byte a value."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from seaway.analysis.explorer.parts import Parts, packed
from seaway.geo.coast import is_land
from seaway.geo.grid import Grid, Mask
from seaway.io.times import DAY
from seaway.weather.tile_format import closed_nodes, grid_of

_NODES_A_DAY, _LEAST_NODES = 60_000, 6_000
"""Frequent steps get fewer nodes each. Leaving out steps instead would misrepresent a tide."""
_NO_DATA = 255


def _stride(grid: Grid, seconds: Sequence[int]) -> int:
    interval = min(np.diff(seconds).min(initial=DAY), DAY)
    nodes = max(_NODES_A_DAY * interval / DAY, _LEAST_NODES)
    return math.ceil(math.sqrt(grid.rows * grid.columns / nodes))


@lru_cache(maxsize=4)
def _at_sea(grid: Grid, stride: int) -> Mask:
    return ~is_land(grid.lats[::stride, None], grid.lons[::stride])


def weather_part(field: str, steps: Sequence[np.void], key: object, parts: Parts) -> dict[str, Any]:
    """Add a part for these records of a tile. Returns what the page must know before loading it.

    A frame has each node's strength as a share of the largest, and then the way that it goes.
    """
    grid, seconds = grid_of(steps[0]), [int(step["seconds"]) for step in steps]
    stride = _stride(grid, seconds)
    counts = np.array([step["coefficients"][::stride, ::stride] for step in steps], np.float32)
    values = np.moveaxis(counts / np.float32(steps[0]["counts_per_unit"]), -1, 0)
    east, north = -values[1:] if field == "waves" else values
    strength = np.maximum(values[0], 0) if field == "waves" else np.hypot(east, north)
    largest = max(float(strength.max()), 0.01)
    shares = np.rint(strength * ((_NO_DATA - 1) / largest)).astype(np.uint8)
    ways = np.rint(np.arctan2(east, north) * (128 / np.pi)).astype(np.int16).astype(np.uint8)
    # Nodes on land keep the nearest sea's values, or the water beside them would seem to have none.
    closed = np.array([closed_nodes(step)[::stride, ::stride] for step in steps])
    shares[closed & _at_sea(grid, stride)] = _NO_DATA
    content = {
        "grid": [grid.south, grid.west, stride * grid.lat_step, stride * grid.lon_step],
        "shape": strength.shape[1:],
        "unit": largest / (_NO_DATA - 1),
        "frames": packed(np.stack([shares, ways], axis=1)),
    }
    met = strength[~closed & _at_sea(grid, stride)]
    return {
        "part": parts.add("weather", (field, key), lambda: content),
        "seconds": seconds,
        "top": round(float(np.percentile(met, 99.5)), 2) if len(met) else 0.0,
    }
