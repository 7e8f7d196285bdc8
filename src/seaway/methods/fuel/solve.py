"""Run a fuel method on a voyage and have the fuel referee judge it."""

import time
from dataclasses import replace

from seaway.errors import ClosedWaterError, VoyageError, WeatherTooShortError
from seaway.geo.grid import Region
from seaway.geo.sphere import Track
from seaway.methods.fuel.constant import constant_power
from seaway.methods.registry import Method
from seaway.objectives.fuel import FuelReferee, Plan
from seaway.routing.closures import PASSING_NOTE
from seaway.routing.voyage import Voyage, plan_voyage
from seaway.solver.result import Result, failure

_SIMULATED = "The power model was fitted to a simulated log."


def plan_fuel_voyage(referee: FuelReferee, passage: Track, region: Region) -> Voyage:
    """Raises `no_route`, with the earliest arrival, if the deadline cannot be met."""
    for field in referee.referee.fields:
        field.window.check(field.name, referee.deadline)
    return plan_voyage(
        referee.referee,
        passage,
        region,
        lambda track, _: referee.judge(referee.as_written(constant_power(referee, track))),
    )


def judged(referee: FuelReferee, plan: Plan) -> Result:
    return Result(
        _route=referee.judge(plan),
        _referee=referee.timed(plan)[0],
        _engine=referee.engine,
        notes=[_SIMULATED] * referee.simulated,
    )


def _attempt(voyage: Voyage, referee: FuelReferee, method: Method) -> Result:
    while True:
        try:
            plan = method.find_track(voyage, referee, method.settings)
            result = judged(referee, referee.as_written(plan))
        except ClosedWaterError as met:
            voyage = voyage.avoiding(met)
        else:
            passing = [PASSING_NOTE] * voyage.closures.closes_passing_water
            return replace(result, notes=[*result.notes, *passing])


def solve_fuel(referee: FuelReferee, passage: Track, region: Region, method: Method) -> Result:
    voyage = plan_fuel_voyage(referee, passage, region)
    started = time.process_time()
    try:
        result = _attempt(voyage, referee, method)
    except WeatherTooShortError:
        raise
    except VoyageError as error:
        result = failure(error)
    return replace(result, _baseline=voyage.baseline, compute_seconds=time.process_time() - started)
