"""The water that a search must avoid, when ice and holes in the data come and go.

Searches need obstacles that hold still. So they start with the water that is never open. Each time
the referee finds a route in water that is closed just then, that patch is added and the search
runs again. Ice that the ship never meets thus never lengthens the baseline.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from seaway.errors import ClosedWaterError
from seaway.geo.waters import degrees_east_of, open_waters
from seaway.weather.field import Field


class Closures:
    def __init__(self, fields: Sequence[Field], masks: Sequence[NDArray[np.bool_]] = ()) -> None:
        self._fields, self.has_passing_ice = fields, bool(masks)
        self._masks = list(masks) or [field.never_open() for field in fields]
        grids = [field.grid for field in fields]
        self.waters = open_waters(list(zip(grids, self._masks, strict=True)))

    def widened(self, met: ClosedWaterError) -> "Closures":
        """With the patch that a route met. If that is closed already, the error stands."""
        from scipy.ndimage import label

        (lat, lon), masks = met.position, []
        for field, mask in zip(self._fields, self._masks, strict=True):
            grid = field.grid
            patches, _ = label(field.closed_during(*met.seconds) & ~mask)
            east = degrees_east_of(grid.west, grid.lon_step, grid.columns, lon)
            row, column = round((lat - grid.south) / grid.lat_step), round(east / grid.lon_step)
            near = patches[
                max(row - 1, 0) : max(row + 2, 0), max(column - 1, 0) : max(column + 2, 0)
            ]
            masks.append(mask | np.isin(patches, near[near > 0]))
        if all(np.array_equal(*pair) for pair in zip(masks, self._masks, strict=True)):
            raise met
        return Closures(self._fields, masks)
