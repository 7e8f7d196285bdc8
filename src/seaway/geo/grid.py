"""Boxes and even grids in latitude and longitude."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
"""A flag for each node of a grid."""


class Region(NamedTuple):
    """A box in degrees. East is above west, and beyond 180 when the box straddles that meridian."""

    south: float
    north: float
    west: float
    east: float

    def nodes(self, step_deg: float, border: int = 0) -> int:
        """Of a grid over the box, with this many more on each side."""
        sides = self.north - self.south, self.east - self.west
        rows, columns = (round(side / step_deg) + 1 + 2 * border for side in sides)
        return rows * columns

    def overlaps(self, other: "Region") -> bool:
        """By more than an edge, in any turn of the globe."""
        return (self.south < other.north and other.south < self.north) and any(
            (b.west - a.west) % 360.0 < a.east - a.west for a, b in ((self, other), (other, self))
        )

    def inside(self, positions: NDArray[np.float64]) -> Mask:
        lat, lon = positions.T
        between = (lon - self.west) % 360.0 <= self.east - self.west
        return np.asarray(between & (lat >= self.south) & (lat <= self.north))

    def holds(self, positions: NDArray[np.float64]) -> bool:
        return bool(self.inside(positions).all())


class Grid(NamedTuple):
    """Evenly spaced nodes, from the south-west one."""

    south: float
    west: float
    lat_step: float
    lon_step: float
    rows: int
    columns: int

    @property
    def lats(self) -> NDArray[np.float64]:
        return self.south + self.lat_step * np.arange(self.rows, dtype=np.float64)

    @property
    def lons(self) -> NDArray[np.float64]:
        return self.west + self.lon_step * np.arange(self.columns, dtype=np.float64)
