"""A plan, which is what a method proposes, and a route, which is a plan that has been sailed."""

from typing import NamedTuple

import numpy as np

from seaway.geo.sphere import Floats
from seaway.io.times import iso_time


class Plan(NamedTuple):
    track: Floats
    """Latitude and longitude of each waypoint."""
    power_kw: Floats = np.empty(0)
    """For each leg. If a plan for the least fuel has none, it gets the best constant power."""
    wait: float = 0.0
    """Seconds from the earliest departure to the start."""
    notes: tuple[str, ...] = ()
    explored_nodes: int | None = None
    """Given by a method that is one search of a graph."""
    waits: Floats = np.empty(0)
    """For the least time: the seconds that the ship lies at each waypoint, if it waits at all."""


class Route(NamedTuple):
    track: Floats
    seconds: Floats
    """When each waypoint is reached, after the departure."""
    departure: float
    km: float
    overpowered_hours: float
    """Spent on the speed floor, or in a cross-current that is faster than the ship."""
    power_kw: Floats = np.empty(0)
    """Set on each leg, under the fuel objective."""
    energy_kwh: float | None = None
    waits: Floats = np.empty(0)
    """As the plan's. Each begins when its waypoint is reached, and counts in the hours."""

    @property
    def waits_or_zeros(self) -> Floats:
        """One for each waypoint, also for a route that never waits."""
        return self.waits if len(self.waits) else np.zeros(len(self.track))

    @property
    def cost(self) -> float:
        """What the objective minimises: kilowatt-hours, or else hours."""
        return self.hours if self.energy_kwh is None else self.energy_kwh

    @property
    def arrival(self) -> float:
        return self.departure + float(self.seconds[-1])

    @property
    def hours(self) -> float:
        return float(self.seconds[-1]) / 3600.0

    def stamped(self) -> list[tuple[float, float, str]]:
        """Each waypoint's latitude, longitude and time."""
        times = (iso_time(self.departure + seconds) for seconds in self.seconds.tolist())
        return list(zip(*self.track.T.tolist(), times, strict=True))


NO_ROUTE = Route(np.empty((0, 2)), np.empty(0), 0, 0.0, 0.0)
