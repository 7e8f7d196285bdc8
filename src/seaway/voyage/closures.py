"""The water that a search must avoid, when ice, holes in the data and high seas come and go.

Searches need obstacles that hold still. So they start with the water that is never open. Each time
the referee finds a route in water that is closed just then, that patch is added and the search
runs again. Ice that the ship never meets thus never lengthens the baseline.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from seaway.errors import ClosedWaterError, HighSeasError
from seaway.geo.grid import Grid
from seaway.geo.positions import Position
from seaway.geo.waters import degrees_east_of
from seaway.voyage.referee import Referee
from seaway.weather.field import Field

Mask = NDArray[np.bool_]


def _around(grid: Grid, position: Position) -> tuple[slice, slice]:
    """The nearest node and its neighbours."""
    east = degrees_east_of(grid.west, grid.lon_step, grid.columns, position[1])
    row, column = round((position[0] - grid.south) / grid.lat_step), round(east / grid.lon_step)
    return slice(max(row - 1, 0), max(row + 2, 0)), slice(max(column - 1, 0), max(column + 2, 0))


class Closures:
    def __init__(
        self, referee: Referee, ends: Sequence[Position], masks: Sequence[Mask] = ()
    ) -> None:
        self._referee, self._ends = referee, ends
        self.closes_passing_water = bool(masks) and not all(f.window.steady for f in referee.fields)
        self._masks = list(masks) or [field.never_open() for field in referee.fields]
        self.waters = referee.waters(self._masks)

    def _too_high(self, waves: Field, met: HighSeasError) -> Mask:
        """With a rim of one node, since a position is closed only with its nearest node."""
        from scipy.ndimage import binary_dilation

        heights = waves.greatest_during(*met.seconds)
        # The polynomial can rise a little above all of its nodes.
        limit = min(met.limit_m, heights[_around(waves.grid, met.position)].max())
        high = heights >= limit
        rimmed = binary_dilation(high, np.ones((3, 3)))
        for end in self._ends:
            rimmed[_around(waves.grid, end)] = high[_around(waves.grid, end)]
        return rimmed

    def _closed(self, field: Field, met: ClosedWaterError) -> Mask:
        if isinstance(met, HighSeasError) and field.name == "waves":
            return self._too_high(field, met)
        return field.closed_during(*met.seconds)

    def widened(self, met: ClosedWaterError) -> "Closures":
        """With the patch that a route met. If that is closed already, the error stands."""
        from scipy.ndimage import label

        masks = []
        for field, mask in zip(self._referee.fields, self._masks, strict=True):
            patches, _ = label(self._closed(field, met) & ~mask)
            near = patches[_around(field.grid, met.position)]
            masks.append(mask | np.isin(patches, near[near > 0]))
        if all(np.array_equal(*pair) for pair in zip(masks, self._masks, strict=True)):
            raise met
        return Closures(self._referee, self._ends, masks)
