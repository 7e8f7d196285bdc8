"""Plan or score a single voyage. `seaway route` and `seaway score` are these two functions."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from seaway.constraints.land import land_with
from seaway.constraints.options import Constraints
from seaway.constraints.registry import polar_notes, resolve_stops
from seaway.errors import InputError, VoyageError
from seaway.geo.coast import Coast
from seaway.geo.ends import afloat, in_open_sea, move_stops_to_sea
from seaway.geo.ports import parse_place
from seaway.geo.positions import Position
from seaway.geo.tracks import Track
from seaway.io.files import PathLike
from seaway.io.times import iso_time
from seaway.methods.registry import DEFAULT_METHODS, ObjectiveName, load_method
from seaway.routing.submitted import checked_track, joined_to, read_submitted, starting_at
from seaway.sailing.route import Plan
from seaway.ship.model import Engine, Ship, parse_knots
from seaway.solver.job import Job
from seaway.solver.request import Files, Request, check_objective
from seaway.solver.result import Result, failure
from seaway.solver.solve import annotated, score_plan, solve

Place = str | Position


def route(
    origin: Place,
    destination: Place,
    *,
    speed: str | float | None = None,
    depart: str | date | None = None,
    currents: Files = None,
    waves: Files = None,
    method: str | None = None,
    settings: Mapping[str, Any] | None = None,
    ship: Ship | None = None,
    constraints: Constraints | None = None,
    objective: ObjectiveName = "time",
    arrive_by: str | date | None = None,
    wind: Files = None,
    engine: Engine | None = None,
) -> Result:
    """Find a route and have the referee time it.

    A place is a port's code or name, "LAT,LON" or a pair of numbers. `speed` is in knots, or text
    such as "3m/s". `depart` is UTC, by default the start of the data. `currents` and `waves` are
    paths or globs, or a mapping like a config's; without them the sea is calm. Bad input raises
    `InputError`. A voyage without a route is a `Result` whose `status` is not "ok".

    With `objective="fuel"` the route takes the least energy to arrive by `arrive_by`, and `depart`
    is the earliest start. `wind` and `engine` are for that objective alone.
    """
    check_objective(objective, arrive_by)
    method, settings = method or DEFAULT_METHODS[objective], dict(settings or {})
    holds_speed = "knots" in load_method(method, settings, objective).settings_dict
    weather = {"currents": currents, "waves": waves, "wind": wind}
    request = Request(speed, depart, ship, constraints, arrive_by, engine, **weather)
    if objective == "fuel" and speed is not None:
        if holds_speed:
            settings.setdefault("knots", parse_knots(speed))
        else:
            request.notes += [f"The speed is not used: {method} sets the power for the deadline."]
    places = [origin, *request.constraints.via, destination]
    stops, notes = resolve_stops(places, request.constraints)
    request.notes += notes
    job = request.job(stops, method=method, settings=settings)
    try:
        request.check_departure()
        passage = job.constraint_set.passage(job.origin, job.destination)
        request.notes += polar_notes(passage)
        return request.run(job, [passage], solve)
    except VoyageError as error:
        return annotated(job, failure(error))


def score(
    waypoints: PathLike | Sequence[Position],
    *,
    speed: str | float | None = None,
    origin: Place | None = None,
    destination: Place | None = None,
    depart: str | date | None = None,
    currents: Files = None,
    waves: Files = None,
    ship: Ship | None = None,
    constraints: Constraints | None = None,
    objective: ObjectiveName = "time",
    arrive_by: str | date | None = None,
    wind: Files = None,
    engine: Engine | None = None,
) -> Result:
    """Referee a route made anywhere: a route file, or a list of (latitude, longitude).

    Its time stamps are ignored, but for the first of a fuel route, which is its start. With
    `origin` or `destination`, that end must lie within 1 km of the place, and the gap between
    them is sailed too. The rest is as for `route`.
    """
    check_objective(objective, arrive_by)
    if isinstance(waypoints, str | os.PathLike):
        plan, start = read_submitted(Path(waypoints), objective)
    elif objective == "fuel":
        raise InputError("A route for least fuel has a power for each leg. Give it as a CSV file.")
    else:
        plan, start = Plan(checked_track(waypoints)), None
    depart = iso_time(start) if depart is None and start is not None else depart
    weather = {"currents": currents, "waves": waves, "wind": wind}
    request = Request(speed, depart, ship, constraints, arrive_by, engine, **weather)
    land = land_with(request.constraints.canals)
    ends = _ends_of(plan.track, origin, destination, land, request.notes)
    via = [in_open_sea(parse_place(place), land) for place in request.constraints.via]
    job = request.job([ends[0], *via, ends[1]])
    try:
        plan = joined_to(starting_at(plan, start, job.departure), ends, job.constraint_set)
        request.check_departure()
        passage = _baseline_passage(job, land, request.notes)
        tracks = [plan.track] if passage is None else [plan.track, passage]
        return request.run(job, tracks, lambda job: score_plan(job, plan, passage))
    except VoyageError as error:
        return annotated(job, failure(error))


def _ends_of(
    track: Track, origin: Place | None, destination: Place | None, land: Coast, notes: list[str]
) -> list[Position]:
    """Where a route to these places would start and end. Without a place, the track's own end."""
    own = [(lat, lon) for lat, lon in track[[0, -1]].tolist()]
    if origin is None or destination is None or parse_place(origin) == parse_place(destination):
        return [
            end if p is None else afloat(parse_place(p), land)
            for p, end in zip((origin, destination), own, strict=True)
        ]
    ends, moves = move_stops_to_sea([parse_place(origin), parse_place(destination)], land)
    notes += moves
    return ends


def _baseline_passage(job: Job, land: Coast, notes: list[str]) -> Track | None:
    try:
        (origin, destination), moves = move_stops_to_sea([job.origin, job.destination], land)
        notes += [f"For the baseline: {note}" for note in moves]
        return job.constraint_set.passage(origin, destination)
    except (InputError, VoyageError) as error:
        notes.append(f"There is no baseline. {error}")
        return None
