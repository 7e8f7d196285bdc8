"""Run a method on a voyage and have the referee judge it. The command and the workflow share it."""

import time
from collections.abc import Sequence
from dataclasses import replace

from seaway.errors import HorizonError, VoyageError
from seaway.geo.grid import Region
from seaway.geo.region import hugs_edge
from seaway.geo.sphere import Track
from seaway.methods.registry import Method
from seaway.times import spoken_time
from seaway.voyage.referee import Referee
from seaway.voyage.result import Result, failure
from seaway.voyage.voyage import plan_voyage
from seaway.weather.field import Field

_CRAMPED = (
    "The route reaches the edge of the region searched, so a wider detour may be quicker. "
    "A study can raise region_margin_km."
)


def solve(referee: Referee, passage: Track, region: Region, method: Method) -> Result:
    """A method's failure is a result. Want of a baseline or of weather raises `VoyageError`."""
    voyage = plan_voyage(referee, passage, region)
    started = time.process_time()
    try:
        track = method.find_track(voyage, method.settings)
        route = referee.judge(referee.as_written(track, voyage.waters))
        result = Result(_route=route, notes=[_CRAMPED] if hugs_edge(region, route.track) else [])
    except HorizonError:
        raise
    except VoyageError as error:
        result = failure(error)
    seconds = time.process_time() - started
    return replace(result, baseline_hours=voyage.baseline.hours, compute_seconds=seconds)


def annotate(result: Result, fields: Sequence[Field], notes: Sequence[str]) -> Result:
    """Add what the user must be told about the weather and the route."""
    notes = [*notes, *result.notes]
    for field in fields:
        if field.synthetic:
            notes.append(f"The {field.name} are synthetic.")
        if field.window.steady:
            notes.append(
                f"The {field.name} have one time step, {spoken_time(field.window.first)}, "
                "and are taken as steady."
            )
    if result.overpowered_hours:
        notes.append(
            f"For {result.overpowered_hours:.1f} h the ship cannot stem the current, "
            "and its speed there is a convention of the model."
        )
    synthetic = result.synthetic or any(field.synthetic for field in fields)
    return replace(result, synthetic=synthetic, notes=tuple(notes))
