"""The solver: find a job's route, or score a given one, and compare it with the baseline."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from seaway.constraints.base import AvoidableError
from seaway.errors import VoyageError, WeatherTooShortError
from seaway.geo.region import hugs_edge
from seaway.geo.tracks import Track
from seaway.io.times import DAY, format_time
from seaway.methods.registry import Method, load_method
from seaway.routing.segments import Segments
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan, Route
from seaway.solver.job import Job
from seaway.solver.result import Result, failure
from seaway.weather.field import Field

_EDGE_NOTE = (
    "The route reaches the edge of the region searched, so a wider detour may be quicker. "
    "A study can raise region_margin_km."
)


def run_method(method: Method, voyage: Voyage) -> tuple[Route, Plan]:
    while True:
        plan = method.find_plan(voyage, method.settings)
        try:
            route = voyage.judge(plan)
        except AvoidableError as met:
            voyage = voyage.avoiding(met)
        else:
            edge = [_EDGE_NOTE] * hugs_edge(voyage.region, route.track)
            return route, plan._replace(notes=(*plan.notes, *edge, *voyage.closures.notes))


def _notes_of(plans: Sequence[Plan]) -> list[str]:
    return list(dict.fromkeys(note for plan in plans for note in plan.notes))


def solve(job: Job) -> Result:
    """Run the job's method. A voyage without a route is a result like any other."""
    method = load_method(job.method, job.settings, job.objective)
    try:
        if job.impossible:
            raise VoyageError("no_route", job.impossible)
        passage = job.constraint_set.passage(job.origin, job.destination)
        segments = Segments(job.referee, passage, job.region)
        baseline, baseline_plans = segments.baseline()
    except VoyageError as error:
        return annotated(job, failure(error))
    started = time.process_time()
    try:
        route, plans = segments.sail(partial(run_method, method))
        explored = sum(plan.explored_nodes or 0 for plan in plans) or None
        notes = _notes_of(plans + baseline_plans)
        result = Result(_route=route, notes=notes, _explored_nodes=explored)
    except VoyageError as error:
        result = failure(error)
    seconds = time.process_time() - started
    return annotated(job, replace(result, _baseline=baseline, compute_seconds=seconds))


def score_plan(job: Job, plan: Plan, passage: Track | None) -> Result:
    """Judge a plan made elsewhere, as it stands. `passage` is the baseline's, if there is one."""
    try:
        referee, started = job.referee, time.process_time()
        result = Result(_route=referee.judge(plan), compute_seconds=time.process_time() - started)
    except VoyageError as error:
        return annotated(job, failure(error))
    try:
        if passage is not None:
            baseline, plans = Segments(referee, passage, job.region).baseline()
            result = replace(result, _baseline=baseline, notes=_notes_of(plans))
    except WeatherTooShortError as error:
        result = failure(error)
    except VoyageError as error:
        result = replace(result, notes=[f"There is no baseline. {error}"])
    return annotated(job, result)


def _field_notes(field: Field) -> Iterator[str]:
    are, have = ("is", "has") if field.name == "wind" else ("are", "have")
    if field.synthetic:
        yield f"The {field.name} {are} synthetic."
    if (days := field.longest_step_seconds / DAY) > 1.5:
        yield f"The {field.name} {are} interpolated across steps {days:g} days apart."
    if field.window.reach == DAY // 2:
        yield f"The {field.name} {are} daily means, centred on noon."
    if field.window.steady:
        when = format_time(field.window.first)
        yield f"The {field.name} {have} one time step, {when}, and {are} taken as steady."


def annotated(job: Job, result: Result) -> Result:
    """The result with its notes, and with what it needs of the job to describe itself."""
    fields, referee = job.opened_fields, job.referee if result.status == "ok" else None
    notes = [*job.notes, *(referee.objective.notes if referee else ()), *result.notes]
    if referee and result._route:
        found = referee.constraints.findings(result._route.track)
        result = replace(result, _figures={**result._figures, **found.figures})
        notes += found.notes
    notes += [note for field in fields for note in _field_notes(field)]
    for name, route in (("this route", result._route), ("the baseline", result._baseline)):
        if route and route.overpowered_hours:
            notes.append(
                f"For {route.overpowered_hours:.1f} h of {name} the current overpowers the ship, "
                "and its speed there is a convention of the model."
            )
    synthetic = job.synthetic or any(field.synthetic for field in fields)
    return replace(
        result, synthetic=synthetic, notes=tuple(notes), _referee=referee, _engine=job.engine
    )
