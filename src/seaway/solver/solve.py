"""Run a method on a voyage and have the referee judge it. The command and the workflow share it."""

import time
from collections.abc import Sequence
from dataclasses import replace

from seaway.errors import ClosedWaterError, VoyageError, WeatherTooShortError
from seaway.geo.grid import Region
from seaway.geo.region import hugs_edge
from seaway.geo.sphere import Track
from seaway.io.times import DAY, format_time
from seaway.methods.registry import Method
from seaway.routing.closures import PASSING_NOTE
from seaway.routing.referee import Referee
from seaway.routing.stages import Stages
from seaway.routing.voyage import Found, Voyage
from seaway.sailing.route import Route
from seaway.solver.result import Result, failure
from seaway.weather.field import Field

_CRAMPED = (
    "The route reaches the edge of the region searched, so a wider detour may be quicker. "
    "A study can raise region_margin_km."
)


def _attempt(voyage: Voyage, method: Method) -> tuple[Route, Found]:
    while True:
        found = method.find_track(voyage, method.settings)
        try:
            route = voyage.referee.judge(voyage.referee.as_written(found.track, voyage.water))
        except ClosedWaterError as met:
            voyage = voyage.avoiding(met)
        else:
            notes = [*found.notes]
            notes += [_CRAMPED] if hugs_edge(voyage.region, route.track) else []
            notes += [PASSING_NOTE] if voyage.closures.closes_passing_water else []
            return route, found._replace(notes=tuple(notes))


def solve(referee: Referee, passage: Track, region: Region, method: Method) -> Result:
    """A method's failure is a result. Want of a baseline or of weather raises `VoyageError`."""
    stages, finds = Stages(referee, passage, region), list[Found]()
    baseline, notes = stages.baseline()

    def route_of(voyage: Voyage) -> Route:
        route, found = _attempt(voyage, method)
        finds.append(found)
        return route

    started = time.process_time()
    try:
        route = stages.sail(route_of)
        explored = sum(found.explored_nodes or 0 for found in finds) or None
        notes = list(dict.fromkeys([*(note for found in finds for note in found.notes), *notes]))
        result = Result(_route=route, notes=notes, _explored_nodes=explored, _referee=referee)
    except WeatherTooShortError:
        raise
    except VoyageError as error:
        result = failure(error)
    return replace(result, _baseline=baseline, compute_seconds=time.process_time() - started)


def _are(field: Field) -> str:
    return "is" if field.name == "wind" else "are"


def annotate(result: Result, fields: Sequence[Field], notes: Sequence[str]) -> Result:
    """Add what the user must be told about the weather and the route."""
    notes = [*notes, *result.notes]
    for field in fields:
        if field.synthetic:
            notes.append(f"The {field.name} {_are(field)} synthetic.")
        if (days := field.longest_step_seconds / DAY) > 1.5:
            notes.append(
                f"The {field.name} {_are(field)} interpolated across steps {days:g} days apart."
            )
        if field.window.reach:
            notes.append(f"The {field.name} {_are(field)} daily means, centred on noon.")
        if field.window.steady:
            notes.append(
                f"The {field.name} {'has' if field.name == 'wind' else 'have'} one time step, "
                f"{format_time(field.window.first)}, "
                f"and {_are(field)} taken as steady."
            )
    for route, hours in (
        ("this route", result.overpowered_hours),
        ("the baseline", result.baseline_overpowered_hours),
    ):
        if hours:
            notes.append(
                f"For {hours:.1f} h of {route} the ship cannot stem the current, "
                "and its speed there is a convention of the model."
            )
    synthetic = result.synthetic or any(field.synthetic for field in fields)
    return replace(result, synthetic=synthetic, notes=tuple(notes))
