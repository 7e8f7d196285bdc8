"""What the user must be told about the weather and the route."""

from collections.abc import Iterator
from dataclasses import replace

from seaway.io.times import DAY, format_time
from seaway.solver.job import Job
from seaway.solver.result import Result
from seaway.weather.field import Field


def _field_notes(field: Field) -> Iterator[str]:
    are, have = ("is", "has") if field.name == "wind" else ("are", "have")
    if field.synthetic:
        yield f"The {field.name} {are} synthetic."
    if (days := field.longest_step_seconds / DAY) > 1.5:
        yield f"The {field.name} {are} interpolated across steps {days:g} days apart."
    if field.window.reach:
        yield f"The {field.name} {are} daily means, centred on noon."
    if field.window.steady:
        when = format_time(field.window.first)
        yield f"The {field.name} {have} one time step, {when}, and {are} taken as steady."


def annotated(job: Job, result: Result) -> Result:
    """The result with its notes, and with what it needs of the job to describe itself."""
    fields, referee = job.opened_fields, job.referee if result.status == "ok" else None
    notes = [*job.notes, *(referee.objective.notes if referee else ()), *result.notes]
    notes += [note for field in fields for note in _field_notes(field)]
    hours = {
        "this route": result.overpowered_hours,
        "the baseline": result.baseline_overpowered_hours,
    }
    notes += [
        f"For {hours[route]:.1f} h of {route} the current overpowers the ship, "
        "and its speed there is a convention of the model."
        for route in hours
        if hours[route]
    ]
    synthetic = job.synthetic or any(field.synthetic for field in fields)
    return replace(
        result, synthetic=synthetic, notes=tuple(notes), _referee=referee, _engine=job.engine
    )
