"""A voyage by way of via points, solved as one voyage after another.

For the least time that is exact, since a ship that reaches a point sooner never arrives later for
it. Under a deadline, each via point is due when the baseline's one constant power would reach it.
"""

from collections.abc import Callable

import numpy as np

from seaway.geo.grid import Region
from seaway.geo.tracks import Track, join_tracks, length_m, sailed_m
from seaway.objectives.fuel import SPARE_SECONDS
from seaway.routing.referee import Referee
from seaway.routing.voyage import Voyage, plan_voyage, split_at
from seaway.sailing.route import Plan, Route


class Stages:
    """`passage` has each via point as a corner. Raises `VoyageError` if there is no baseline."""

    def __init__(self, referee: Referee, passage: Track, region: Region) -> None:
        self._referee, self._region, via = referee, region, referee.constraints.via
        self._parts = split_at(passage, via)
        self._deadlines = [referee.objective.allowed_seconds] * len(self._parts)
        if via and self._deadlines[-1] is not None:
            whole = plan_voyage(referee, passage, region)
            self._parts, baseline = split_at(whole.passage, via), whole.baseline
            metres = np.cumsum([length_m(part) for part in self._parts[:-1]])
            wait = baseline.departure - referee.simulator.departure
            due = np.interp(metres, sailed_m(baseline.track), baseline.seconds) + wait
            self._deadlines[:-1] = (due + SPARE_SECONDS).tolist()
        first = referee.for_stage(0.0, self._deadlines[0]) if via else referee
        self._first = plan_voyage(first, self._parts[0], region)

    def sail(self, solve: Callable[[Voyage], tuple[Route, Plan]]) -> tuple[Route, list[Plan]]:
        """Solve each stage from the time when the one before arrives, and join their routes."""
        departure, solved = self._referee.simulator.departure, [solve(self._first)]
        for part, deadline in zip(self._parts[1:], self._deadlines[1:], strict=True):
            referee = self._referee.for_stage(solved[-1][0].arrival - departure, deadline)
            solved.append(solve(plan_voyage(referee, part, self._region)))
        routes, plans = [route for route, _ in solved], [plan for _, plan in solved]
        if len(routes) == 1:
            return routes[0], plans
        track = join_tracks([route.track for route in routes])
        power_kw = np.concatenate([route.power_kw for route in routes])
        return self._referee.judge(Plan(track, power_kw, routes[0].departure - departure)), plans

    def baseline(self) -> tuple[Route, list[Plan]]:
        return self.sail(lambda v: (v.baseline, Plan(v.passage, notes=(*v.closures.notes,))))
