"""Least fuel at one speed over the ground (Vanackere 2022, chapters 4 and 5), on the H3 grid."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from seaway.errors import VoyageError
from seaway.geo.open_water import edges_open
from seaway.geo.sphere import Floats
from seaway.geo.tracks import as_track, length_m, point_table, sailed_m
from seaway.io.times import HOUR
from seaway.methods.energy_graph import (
    Network,
    annealed_path,
    edge_lengths_m,
    least_energy_path,
    network_of,
)
from seaway.methods.graph import ROUGH_PIECES, Graph, Nodes
from seaway.methods.hexgrid import build_graph, resolution_for
from seaway.methods.settings import MethodSettings, setting
from seaway.routing.voyage import Voyage
from seaway.sailing.powered import power_to_hold
from seaway.sailing.route import Plan
from seaway.ship.model import KNOT


class Settings(MethodSettings):
    knots: float = setting(0.0, 0, 100)
    """Over the ground. With 0 it is the speed at which the track found just makes the deadline."""
    cells: int = setting(20_000, 100, 300_000)
    """The most H3 cells to lay over the region, land included."""
    rings: int = setting(3, 1, 6)


class AnnealingSettings(Settings):
    seed: int = setting(0, 0, 2**32 - 1)
    effort: float = setting(8.0, 0.01, 100)


def _legs(graph: Graph) -> Nodes:
    """Each node to every other in the cells of its disk."""
    cells = graph.disk[graph.cell]
    tails, cells = np.nonzero(cells >= 0)[0], cells[cells >= 0]
    counts = np.diff(graph.first_node)[cells]
    offsets = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    heads = np.repeat(graph.first_node[cells], counts) + offsets
    legs = np.column_stack([np.repeat(tails, counts), heads])
    return np.asarray(legs[legs[:, 0] != legs[:, 1]])


def build_network(voyage: Voyage, settings: Settings, speed: float) -> tuple[Network, Floats]:
    """An edge is sailed in the weather of when the shortest way would bring the ship to it."""
    fuel, resolution = voyage.fuel, resolution_for(voyage.region, settings.cells)
    graph = build_graph(voyage, resolution, settings.rings)
    points, legs = graph.points, _legs(graph)
    legs = legs[edges_open(voyage.water, points, legs)]
    metres = edge_lengths_m(points, legs)
    legs, metres = np.ascontiguousarray(legs[metres > 1.0]), metres[metres > 1.0]
    from_origin = dijkstra(csr_array((metres, legs.T), (len(points),) * 2), indices=graph.origin)
    seconds = np.minimum(from_origin[legs[:, 0]] / speed, fuel.allowed_seconds)
    piece_m = ROUGH_PIECES * voyage.simulator.max_piece_m
    kwh = power_to_hold(fuel.model, points, legs, seconds, speed, piece_m) * metres / speed / HOUR
    return network_of(len(points), legs, kwh, graph.origin, graph.destination), points


def _plan_by(
    search: Callable[[Network, Floats], Nodes | None], voyage: Voyage, settings: Settings
) -> Plan:
    fuel = voyage.fuel
    speed = settings.knots * KNOT or length_m(voyage.passage) / fuel.allowed_seconds
    network, points = build_network(voyage, settings, speed)
    path = search(network, points)
    if path is None:
        raise VoyageError("no_route", f"The engine cannot hold {speed / KNOT:.1f} kn. Go slower.")
    track = fuel.in_pieces(Plan(as_track(points[path, :2]), np.zeros(len(path) - 1))).track
    speed = settings.knots * KNOT or length_m(track) / fuel.allowed_seconds
    legs = np.column_stack([np.arange(len(track) - 1), np.arange(1, len(track))])
    seconds = sailed_m(track)[:-1] / speed
    needed = power_to_hold(fuel.model, point_table(track), legs, seconds, speed, 1e9)
    plan = Plan(track, np.minimum(needed, fuel.table.max_kw))
    sailed = None if settings.knots else fuel.on_time(plan)
    return sailed.plan if sailed else plan


def fuel_astar(voyage: Voyage, settings: Settings) -> Plan:
    return _plan_by(least_energy_path, voyage, settings)


def fuel_annealing(voyage: Voyage, settings: AnnealingSettings) -> Plan:
    seed, effort = settings.seed, settings.effort
    return _plan_by(lambda network, _: annealed_path(network, seed, effort), voyage, settings)
