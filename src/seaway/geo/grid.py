"""Boxes and even grids in latitude and longitude."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Region(NamedTuple):
    """A box in degrees. East is above west, and beyond 180 when the box straddles that meridian."""

    south: float
    north: float
    west: float
    east: float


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
