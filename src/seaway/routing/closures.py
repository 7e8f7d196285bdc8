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
from seaway.geo.open_water import degrees_east_of
from seaway.geo.positions import Position
from seaway.geo.sphere import EARTH_RADIUS_M, as_track, point_table
from seaway.routing.referee import Referee
from seaway.weather.field import Field

PASSING_NOTE = (
    "Water that is closed for only part of the time was avoided throughout. "
    "A route timed to find it open may be quicker, and the baseline longer than it need be."
)

Mask = NDArray[np.bool_]


def _around(grid: Grid, position: Position, reach: int = 1) -> tuple[slice, ...]:
    """The nearest node, and so many more on each side."""
    east = degrees_east_of(grid.west, grid.lon_step, grid.columns, position[1])
    row, column = round((position[0] - grid.south) / grid.lat_step), round(east / grid.lon_step)
    return tuple(slice(max(k - reach, 0), max(k + reach + 1, 0)) for k in (row, column))


class Closures:
    def __init__(
        self, referee: Referee, ends: Sequence[Position], masks: Sequence[Mask] = ()
    ) -> None:
        self._referee, self._ends = referee, ends
        self.closes_passing_water = bool(masks) and not all(f.window.steady for f in referee.fields)
        self._masks = list(masks) or [field.never_open() for field in referee.fields]
        self.water = referee.water(self._masks)

    def _too_high(self, waves: Field, met: HighSeasError) -> Mask:
        """Each node is judged for about when the ship would be there, so a storm that will have
        moved on closes no water."""
        lat, lon = np.meshgrid(waves.grid.lats.clip(-90, 90), waves.grid.lons, indexing="ij")
        places = as_track(np.vstack([np.column_stack([lat.ravel(), lon.ravel()]), met.position]))
        cosines = point_table(places)[:, 2:] @ point_table(as_track(self._ends[0]))[0, 2:]
        out = EARTH_RADIUS_M * np.arccos(cosines.clip(-1, 1))
        later = (out[:-1] - out[-1]) / self._referee.model.ship.calm_speed
        heights = waves.first_component(met.seconds[0] + later.reshape(lat.shape))
        near = _around(waves.grid, met.position)
        closed = heights >= met.limit_m
        # A position counts as its nearest node, which may be lower than the waves met beside it.
        closed[near] |= heights[near] >= heights[_around(waves.grid, met.position, 0)]
        return closed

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
