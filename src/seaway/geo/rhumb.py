"""Lines of constant course."""

import math

import numpy as np

from seaway.geo.positions import Position
from seaway.geo.sphere import separation_m

_PIECE_M = 10_000.0
"""A great circle this long strays 2 m from the rhumb line at 45° of latitude."""


def rhumb_line(start: Position, end: Position) -> list[Position]:
    """As great-circle legs, with both ends. It is straight on Mercator's chart."""
    shares = np.linspace(0, 1, math.ceil(separation_m(start, end) / _PIECE_M) + 1)[1:-1]
    first, last = np.arcsinh(np.tan(np.radians(np.clip([start[0], end[0]], -89.9, 89.9))))
    lats = np.degrees(np.arctan(np.sinh(first + shares * (last - first))))
    lons = (start[1] + shares * ((end[1] - start[1] + 180) % 360 - 180) + 180) % 360 - 180
    return [start, *zip(lats.tolist(), lons.tolist(), strict=True), end]
