"""The least time, for a ship that holds a constant speed in calm water."""

from itertools import pairwise

import numpy as np

from seaway.errors import VoyageError
from seaway.geo.open_water import OpenWater
from seaway.geo.sphere import Floats
from seaway.geo.tracks import Track, as_track, densify, length_m
from seaway.io.times import HOUR
from seaway.objectives.base import Objective
from seaway.sailing.route import Plan, Route
from seaway.sailing.simulator import Simulator

_WAIT_SAMPLE_SECONDS = 600.0


def _runs(track: Track, waits: Floats) -> list[tuple[int, int, float]]:
    """The first and last waypoint of each run without a stop, and the wait before it."""
    stops = sorted({0, len(track) - 1, *np.flatnonzero(waits).tolist()})
    return [(a, b, float(waits[a]) if len(waits) else 0.0) for a, b in pairwise(stops)]


class LeastTime(Objective):
    def __init__(self, simulator: Simulator, may_wait: bool = False, in_port: bool = True) -> None:
        """A ship in port is sheltered while it waits. One at a via point is not."""
        self.simulator, self.may_heave_to, self.in_port = simulator, may_wait, in_port

    def as_written(self, plan: Plan, water: OpenWater) -> Plan:
        if plan.waits.any():  # Its waypoints are those that the waits were found for.
            return Plan(plan.track, waits=plan.waits)
        return Plan(self.simulator.as_written(plan.track, water))

    def sail(self, plan: Plan) -> Route:
        if plan.waits.any() and not self.may_heave_to:
            raise VoyageError(
                "breaks_constraint",
                f"The route waits at waypoint {np.flatnonzero(plan.waits)[0] + 1}, which only "
                "--may-wait allows.",
            )
        seconds, overpowered = np.zeros(len(plan.track)), 0.0
        for first, last, wait in _runs(plan.track, plan.waits):
            run = plan.track[None, first : last + 1]
            (times,), (lost,) = self.simulator.sail_all(run, seconds[first] + wait)
            seconds[first + 1 : last + 1], overpowered = times[1:], overpowered + float(lost)
        km, departure = length_m(plan.track) / 1000.0, self.simulator.departure
        return Route(plan.track, seconds, departure, km, overpowered / HOUR, waits=plan.waits)

    def seconds_along(self, route: Route, track: Track) -> Floats:
        return self.simulator.sail(track)

    def sampled(self, route: Route, track: Track, spacing_m: float) -> tuple[Track, Floats]:
        if not route.waits.any():
            return super().sampled(route, track, spacing_m)
        points, seconds = [], []
        for first, last, wait in _runs(route.track, route.waits):
            is_sheltered = first == 0 and self.in_port
            lying = np.arange(0.0, 0.0 if is_sheltered else wait, _WAIT_SAMPLE_SECONDS)
            run, start = densify(route.track[first : last + 1], spacing_m), route.seconds[first]
            points += [np.repeat(run[:1], len(lying), axis=0), run]
            seconds += [start + lying, self.simulator.sail(run, start + wait)]
        return as_track(np.vstack(points)), np.concatenate(seconds)

    def for_segment(self, simulator: Simulator, allowed_seconds: float | None) -> Objective:
        in_port = self.in_port and simulator.departure == self.simulator.departure
        return LeastTime(simulator, self.may_heave_to, in_port)
