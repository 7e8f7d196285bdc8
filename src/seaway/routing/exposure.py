"""The hours that a route spends in each hazard. They are counted, and close no water."""

import numpy as np

from seaway.constraints.base import Findings
from seaway.geo.sphere import Floats
from seaway.geo.tracks import Track, leg_lengths_m, positions_at, unit_vectors
from seaway.io.times import HOUR
from seaway.objectives.base import Objective
from seaway.sailing.route import Route
from seaway.ship.hazards import ROLL_NOTE, hazards_met
from seaway.ship.model import KNOT
from seaway.weather.periods import has_periods, periods_at
from seaway.weather.sampler import sample_many

_NO_PERIOD = "The waves have no period along this route, so no hazard is counted."


def _courses(tails: Floats, heads: Floats) -> tuple[Track, Floats]:
    """The middles of legs between unit vectors, and the courses there as east + i north."""
    middles, (x, y, z) = positions_at(tails + heads), (heads - tails).T
    lat, lon = np.radians(middles).T
    east = y * np.cos(lon) - x * np.sin(lon)
    north = z * np.cos(lat) - np.sin(lat) * (x * np.cos(lon) + y * np.sin(lon))
    return middles, (east + 1j * north) / np.hypot(east, north)


def hazard_hours(objective: Objective, route: Route, length_m: float) -> Findings:
    """While under way. The speed through the water is that over the ground less the current."""
    simulator, roll_period = objective.simulator, objective.simulator.ship.roll_period_s
    waves = next((field for field in simulator.fields if field.name == "waves"), None)
    if waves is None or not has_periods(waves):
        return Findings({}, [_NO_PERIOD] * bool(roll_period))
    points, seconds = objective.sampled(route, route.track, simulator.piece_m(route.track) / 2)
    metres, vectors = leg_lengths_m(points), unit_vectors(points)
    legs = np.flatnonzero(metres > 1.0)
    middles, course = _courses(vectors[legs], vectors[legs + 1])
    times, durations = (seconds[legs] + seconds[legs + 1]) / 2, np.diff(seconds)[legs]
    if np.isnan(periods := periods_at(waves, middles, times)).any():
        return Findings({}, [_NO_PERIOD])
    current = sample_many(simulator.model.currents, middles, times)
    through_water = course * metres[legs] / durations - current @ [1, 1j][: current.shape[1]]
    height, east, north = sample_many(waves.sampler, middles, times).T
    facing = np.cos(np.angle((east + 1j * north) / course))
    met = hazards_met(length_m, roll_period, np.abs(through_water) / KNOT, facing, height, periods)
    hours = {name: float(durations[where].sum()) / HOUR for name, where in met.items()}
    return Findings(hours, [ROLL_NOTE] * bool(roll_period))
