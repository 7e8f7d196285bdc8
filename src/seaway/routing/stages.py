"""A voyage by way of via points, sailed as one voyage after another.

A ship that reaches a point sooner never arrives later for it, so each stage can be solved alone.
"""

from collections.abc import Callable

import numpy as np

from seaway.geo.grid import Region
from seaway.geo.sphere import Track, as_track
from seaway.routing.closures import PASSING_NOTE
from seaway.routing.referee import Referee
from seaway.routing.voyage import Voyage, plan_voyage
from seaway.sailing.route import Route


class Stages:
    """`passage` is from `Rules.passage`, and so has each via point as a corner."""

    def __init__(self, referee: Referee, passage: Track, region: Region) -> None:
        self._referee, self._region, self._parts = referee, region, []
        for place in referee.rules.via:
            corner = 1 + int(np.argmax((passage[1:] == place).all(axis=1)))
            self._parts.append(passage[: corner + 1])
            passage = passage[corner:]
        self._parts.append(passage)
        self._first = plan_voyage(referee.stage(0.0), self._parts[0], region)

    def sail(self, route_of: Callable[[Voyage], Route]) -> Route:
        routes = [route_of(self._first)]
        for part in self._parts[1:]:
            referee = self._referee.stage(sum(route.seconds[-1] for route in routes))
            routes.append(route_of(plan_voyage(referee, part, self._region)))
        if len(routes) == 1:
            return routes[0]
        tracks = [routes[0].track, *(route.track[1:] for route in routes[1:])]
        return self._referee.judge(as_track(np.vstack(tracks)))

    def baseline(self) -> tuple[Route, list[str]]:
        """With a note if it may be longer than it need be."""
        voyages: list[Voyage] = []

        def route_of(voyage: Voyage) -> Route:
            voyages.append(voyage)
            return voyage.baseline

        route = self.sail(route_of)
        return route, [PASSING_NOTE] * any(v.closures.closes_passing_water for v in voyages)
