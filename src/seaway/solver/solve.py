"""The solver: find a job's route, or score a given one, and compare it with the baseline."""

import contextlib
import itertools
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from seaway.constraints.base import AvoidableError
from seaway.errors import DeadlineError, VoyageError, WeatherTooShortError
from seaway.geo.grid import Region
from seaway.geo.region import hugs_edge
from seaway.geo.tracks import Track, join_tracks
from seaway.io.times import DAY, HOUR, format_time
from seaway.methods.registry import BASELINE, Method, load_method
from seaway.routing.exposure import hazard_hours
from seaway.routing.referee import Referee
from seaway.routing.retiming import Found, retimed
from seaway.routing.segments import Segments
from seaway.routing.voyage import Voyage, open_voyage, split_at
from seaway.sailing.route import Plan, Route
from seaway.ship.power_models import length_of
from seaway.solver.job import Job
from seaway.solver.result import Result, failure
from seaway.weather.field import Field

_EDGE_NOTE = (
    "The route reaches the edge of the region searched, so a wider detour may be quicker. "
    "A study can raise region_margin_km."
)
_MET_NOTE = "The method found no valid route that beats the baseline, so this route is that."


def _tried(method: Method, voyage: Voyage) -> Iterator[Found]:
    """The method's route if it is valid. If not, what can be made of it, and its next try."""
    for attempt in itertools.count():
        plan = method.find_plan(voyage, method.settings)
        if not attempt and plan.track is voyage.passage and not len(plan.power_kw):
            yield voyage.baseline, plan
            return
        try:
            yield voyage.judge(plan), plan._replace(notes=(*plan.notes, *voyage.closures.notes))
            return
        except AvoidableError as met:
            if not attempt:
                yield voyage.baseline, plan._replace(notes=(_MET_NOTE,))
                with contextlib.suppress(WeatherTooShortError):
                    for route, way in retimed(voyage.referee, voyage.water, plan.track, False):
                        yield route, way._replace(notes=(*plan.notes, *way.notes))
            voyage = voyage.avoiding(met)


def run_method(method: Method, voyage: Voyage) -> Found:
    found: list[Found] = []
    try:
        for way in _tried(method, voyage):
            found.append(way)
    except VoyageError:
        if not found:
            raise
    route, plan = min(reversed(found), key=lambda way: way[0].cost)
    edge = [_EDGE_NOTE] * hugs_edge(voyage.region, route.track)
    return route, plan._replace(notes=(*plan.notes, *edge))


def quickest_passage(referee: Referee, passage: Track, region: Region) -> Track:
    """For a deadline that the shortest track misses, by way of any via points."""
    from seaway.methods.front_fuel.quickest import quickest_at_full_power

    tracks, start = [], 0.0
    for part in split_at(passage, referee.constraints.via):
        segment = referee.for_segment(start, referee.objective.allowed_seconds)
        voyage = open_voyage(segment, part, region)
        tracks.append(quickest_at_full_power(voyage))
        start += voyage.fuel.at_full_power(tracks[-1]).seconds[-1]
    return join_tracks(tracks)


def segments_of(job: Job, method: str = "") -> tuple[Segments, Route | None, list[Plan]]:
    """With the baseline, if there is one, and its plans. `method` is by default the job's."""
    if job.impossible:
        raise VoyageError("no_route", job.impossible)
    passage = job.constraint_set.passage(job.origin, job.destination)
    try:
        segments = Segments(job.referee, passage, job.region)
    except DeadlineError as error:
        detour = quickest_passage(job.referee, passage, job.region)
        segments = Segments(job.referee, detour, job.region)
        if (method or job.method) == BASELINE:
            raise VoyageError("no_route", f"{error} A detour is quicker: use front.") from None
        note = "There is no baseline, since the shortest route misses the deadline."
        return segments, None, [Plan(passage, notes=(note,))]
    return segments, *segments.baseline()


def _notes_of(plans: Sequence[Plan]) -> list[str]:
    return list(dict.fromkeys(note for plan in plans for note in plan.notes))


def solve(job: Job) -> Result:
    """Run the job's method. A voyage without a route is a result like any other."""
    method = load_method(job.method, job.settings, job.objective)
    try:
        segments, baseline, baseline_plans = segments_of(job)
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
        hazards = hazard_hours(referee.objective, result._route, length_of(job.ship, job.engine))
        for found in (referee.constraints.findings(result._route.track), hazards):
            result = replace(result, _figures={**result._figures, **found.figures})
            notes += found.notes
    if result._route and (job.constraints.may_wait or job.objective == "fuel"):
        seconds = float(result._route.waits.sum()) + result._route.departure - job.departure
        result = replace(result, _figures={**result._figures, "waited_hours": seconds / HOUR})
    notes += [note for field in fields for note in _field_notes(field)]
    for name, route in (("this route", result._route), ("the baseline", result._baseline)):
        if route and route.overpowered_hours:
            notes.append(
                f"For {route.overpowered_hours:.1f} h of {name} the current overpowers the ship, "
                "and its speed there is a convention of the model."
            )
    synthetic = job.synthetic or any(field.synthetic for field in fields)
    return replace(result, synthetic=synthetic, notes=tuple(notes), _job=job, _engine=job.engine)
