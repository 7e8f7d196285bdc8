"""The quickest track at full power, which decides whether a deadline can be met at all."""

import numpy as np

from seaway.geo.sphere import Floats
from seaway.geo.tracks import Track, as_track
from seaway.methods.graph import follow
from seaway.methods.priced_graph import OpenGraph
from seaway.routing.steering import narrowed, within_limit
from seaway.routing.voyage import Voyage
from seaway.sailing.timetabled import arrivals_at_full_power

_CELLS = 20_000


def _on_the_grid(voyage: Voyage) -> Track:
    graph = OpenGraph(voyage, _CELLS, 3)
    starts = graph.progress() * voyage.fuel.at_full_power(voyage.passage).seconds[-1]
    tails, heads = (graph.points[ends] for ends in graph.legs.T)
    arrivals = arrivals_at_full_power(voyage.fuel.model, tails, heads, starts, graph.piece_m)
    nodes = follow(graph.cheapest(arrivals - starts)[1], graph.destination)[::-1]
    return as_track(graph.points[nodes, :2]) if nodes[0] == graph.origin else voyage.passage


def quickest_at_full_power(voyage: Voyage) -> Track:
    fuel, simulator, limit = voyage.fuel, voyage.simulator, voyage.referee.moving_limit()

    def price(tails: Floats, heads: Floats, starts: Floats) -> tuple[Floats, Floats]:
        arrivals = arrivals_at_full_power(fuel.model, tails, heads, starts, simulator.max_piece_m)
        return np.asarray(arrivals - starts), arrivals

    prices = within_limit(price, limit, simulator.max_piece_m / 2) if limit else price
    starts = (voyage.passage, _on_the_grid(voyage)) if simulator.fields else ()
    tracks = [
        track for start in starts for track in narrowed(simulator, voyage.water, start, prices)
    ]
    tracks += [] if limit and tracks else [voyage.passage]
    return min(tracks, key=lambda track: fuel.at_full_power(track).seconds[-1])
