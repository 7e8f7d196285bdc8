"""What an objective is: it turns a method's plan into one that can be written, and prices it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from seaway.geo.open_water import OpenWater
from seaway.geo.sphere import Floats
from seaway.geo.tracks import Track, densify
from seaway.sailing.route import Plan, Route
from seaway.sailing.simulator import Simulator


class Objective(ABC):
    simulator: Simulator
    allowed_seconds: float | None = None
    """From the simulator's departure to the deadline, if there is one."""
    notes: Sequence[str] = ()
    may_heave_to = False
    """Whether a plan may have `waits`."""

    @abstractmethod
    def as_written(self, plan: Plan, water: OpenWater) -> Plan:
        """The plan as a route file would hold it, with all that it left open decided."""

    @abstractmethod
    def sail(self, plan: Plan) -> Route:
        """Time and price a plan as it stands. The constraints are for the referee to check."""

    @abstractmethod
    def seconds_along(self, route: Route, track: Track) -> Floats:
        """When, after the simulator's departure, the ship is at other points along a route."""

    def sampled(self, route: Route, track: Track, spacing_m: float) -> tuple[Track, Floats]:
        """Points at most this far apart on a track that follows the route, and their seconds."""
        points = densify(track, spacing_m)
        return points, self.seconds_along(route, points)

    @abstractmethod
    def for_segment(self, simulator: Simulator, allowed_seconds: float | None) -> "Objective":
        """The same objective for a part of the voyage, between two of its stops."""
