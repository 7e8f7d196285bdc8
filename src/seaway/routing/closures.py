"""The water that a search must avoid, when ice, holes in the data and high seas come and go.

Searches need obstacles that hold still, so they start with the water that is never open. Each time
the referee finds a route in water that is closed just then, that patch is added and the search
runs again. Ice that the ship never meets therefore never lengthens the baseline.
"""

from collections.abc import Sequence

import numpy as np

from seaway.constraints.base import AvoidableError
from seaway.geo.grid import Mask
from seaway.geo.open_water import nodes_around
from seaway.routing.referee import Referee

_TEMPORARY_NOTE = (
    "Water that is closed for only part of the time was avoided throughout. "
    "A route timed to find it open may be quicker, and the baseline longer than it need be."
)


class Closures:
    def __init__(self, referee: Referee, masks: Sequence[Mask] = ()) -> None:
        self._referee, fields = referee, referee.simulator.fields
        self._masks = list(masks) or [referee.constraints.closed_nodes(field) for field in fields]
        self.water = referee.simulator.water(self._masks)
        is_temporary = masks and not all(field.window.steady for field in fields)
        self.notes = [_TEMPORARY_NOTE] if is_temporary else []

    def widened(self, met: AvoidableError) -> "Closures":
        """With the patch that a route met. If that is closed already, the error is raised."""
        from scipy.ndimage import label

        masks = []
        for field, mask in zip(self._referee.simulator.fields, self._masks, strict=True):
            patches, _ = label(met.closed_nodes(field) & ~mask)
            near = patches[nodes_around(field.grid, met.position)]
            masks.append(mask | np.isin(patches, near[near > 0]))
        if all(np.array_equal(*pair) for pair in zip(masks, self._masks, strict=True)):
            raise met
        return Closures(self._referee, masks)
