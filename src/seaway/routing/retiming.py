"""What else to try when a plan meets a storm or ice: another time, or a track timed to miss it."""

import contextlib

from seaway.errors import VoyageError, WeatherTooShortError
from seaway.geo.open_water import OpenWater
from seaway.geo.tracks import Track
from seaway.objectives.fuel import LeastFuel
from seaway.routing.referee import Referee
from seaway.routing.steering import steered
from seaway.routing.waiting import best_waits
from seaway.sailing.route import Plan, Route

Found = tuple[Route, Plan]
_STEERED = "The track met a storm or ice, and was steered to pass when and where the water is open."


def _with_waits(referee: Referee, water: OpenWater, track: Track) -> list[Found]:
    """Raises `WeatherTooShortError` if a longer wait than the weather allows might serve."""
    simulator, limit = referee.simulator, referee.moving_limit(exact=True)
    changing = [field for field in simulator.fields if not field.window.steady]
    if not (referee.objective.may_heave_to and limit and changing):
        return []
    field = min(changing, key=lambda field: field.sampler.seconds[-1])
    track = simulator.as_written(track, water)
    waits = best_waits(simulator, limit, track, max(field.sampler.seconds[-1], 1.0))
    if waits is None:
        error = field.window.error_at(field.name, field.window.last + 1.0)
        if isinstance(error, WeatherTooShortError):
            raise error
        return []
    plan = Plan(track, waits=waits)
    return [(referee.judge(plan), plan)]


def _by_another_time(referee: Referee, water: OpenWater, track: Track) -> list[Found]:
    objective = referee.objective
    if not isinstance(objective, LeastFuel):
        return _with_waits(referee, water, track)
    plan = objective.constant_power(track, referee.moving_limit(exact=True))
    return [(referee.judge(objective.as_written(plan, water)), plan)]


def _by_another_track(
    referee: Referee, water: OpenWater, track: Track, by_length: bool
) -> list[Found]:
    limit = referee.moving_limit()
    if limit is None or isinstance(referee.objective, LeastFuel):
        return []
    for other in steered(referee.simulator, water, limit, track, by_length):
        plan = Plan(other, notes=() if by_length else (_STEERED,))
        with contextlib.suppress(VoyageError):  # It may graze the limit once it is written.
            return [(referee.judge(referee.objective.as_written(plan, water)), plan)]
    return []


def retimed(referee: Referee, water: OpenWater, track: Track, by_length: bool) -> list[Found]:
    """Valid routes on or near a track that is not valid as it stands."""
    found = _by_another_track(referee, water, track, by_length)
    try:
        return found + _by_another_time(referee, water, track)
    except VoyageError as error:
        if isinstance(error, WeatherTooShortError) and not found:
            raise
        return found
