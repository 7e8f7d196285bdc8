"""`astar`: time-dependent weighted A* on a grid of H3 hexagons (Bu 2024, section 3.2)."""

import heapq
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seaway.compiled import kernel
from seaway.errors import VoyageError
from seaway.geo.sphere import Track, as_track, distance_m, load_point
from seaway.geo.waters import METHOD_MARGIN_M, Waters, leg_open
from seaway.methods.hexgrid import HexGraph, build_graph
from seaway.methods.registry import check_range
from seaway.voyage.legs import Sea, fix_at, pieces_for, sail_evenly
from seaway.voyage.voyage import Voyage

_PIECES_SKIPPED = 2.0
"""Edges are sailed in pieces this many times the referee's: enough to rank them."""


@dataclass(frozen=True)
class Settings:
    resolution: int = 4
    """Of H3. Cells are 45 km apart at 4, and 2.6 times closer at each step up."""
    rings: int = 3
    """An edge may reach this many rings of cells."""
    weight: float = 0.5
    """Of the heuristic: the distance to go, at the baseline's mean speed."""

    def __post_init__(self) -> None:
        check_range(self, "resolution", int, 1, 9)
        check_range(self, "rings", int, 1, 6)
        check_range(self, "weight", float, 0, 10)


@kernel
def _search(
    sea: Sea, waters: Waters, graph: HexGraph, seconds_per_metre: float, piece_m: float
) -> NDArray[np.int64]:
    """Each node's predecessor on its quickest way, or -1."""
    count = len(graph.points)
    seconds, previous = np.empty(count), np.empty(count, np.int64)
    settled = np.empty(count, np.bool_)
    for node in range(count):
        seconds[node], previous[node], settled[node] = np.inf, -1, False
    goal = load_point(graph.points, graph.destination)
    seconds[graph.origin] = 0.0
    queue = [(0.0, graph.origin)]
    while queue:
        node = heapq.heappop(queue)[1]
        if node == graph.destination:
            break
        if settled[node]:
            continue
        settled[node] = True
        here = fix_at(sea, load_point(graph.points, node), seconds[node])
        for cell in graph.disk[graph.cell[node]]:
            if cell < 0:
                continue
            for other in range(graph.first_node[cell], graph.first_node[cell + 1]):
                if settled[other]:
                    continue
                there = load_point(graph.points, other)
                pieces = pieces_for(here.point, there, piece_m)
                arrival = sail_evenly(sea, here, there, pieces)[0].seconds
                if arrival < seconds[other] and leg_open(
                    waters, here.point, there, METHOD_MARGIN_M
                ):
                    seconds[other], previous[other] = arrival, node
                    estimate = arrival + seconds_per_metre * distance_m(there, goal)
                    heapq.heappush(queue, (estimate, other))
    return previous


def find_track(voyage: Voyage, settings: Settings) -> Track:
    graph = build_graph(
        voyage.waters, voyage.region, voyage.passage, settings.resolution, settings.rings
    )
    pace = voyage.baseline.seconds[-1] / (1000.0 * voyage.baseline.km)
    piece_m = _PIECES_SKIPPED * voyage.referee.max_piece_m
    previous = _search(voyage.referee.sea, voyage.waters, graph, settings.weight * pace, piece_m)
    if previous[graph.destination] < 0:
        raise VoyageError("no_route", "A* found no path over its grid. Try more rings.")
    backwards = [graph.destination]
    while backwards[-1] != graph.origin:
        backwards.append(int(previous[backwards[-1]]))
    return as_track(graph.points[backwards[::-1], :2])
