"""Plan or score a single voyage. `seaway route` and `seaway score` are these two functions."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, cast

import numpy as np

from seaway.constraints.options import Constraints
from seaway.constraints.registry import Rules, polar_notes, rules_for, settle
from seaway.errors import InputError, VoyageError, WeatherTooShortError
from seaway.geo.ends import afloat, in_open_sea, move_stops_to_sea
from seaway.geo.fairway import land_with
from seaway.geo.grid import Region
from seaway.geo.ports import parse_place
from seaway.geo.positions import Position
from seaway.geo.region import region_around
from seaway.geo.sphere import Track, length_m
from seaway.io.files import PathLike
from seaway.io.times import iso_time
from seaway.methods.fuel.solve import judged, plan_fuel_voyage, solve_fuel
from seaway.methods.registry import DEFAULT_METHODS, Objective, load_method
from seaway.objectives.fuel import FuelReferee, Plan
from seaway.routing.referee import Referee
from seaway.routing.route_files import read_track
from seaway.routing.route_files.plan import read_start_and_powers
from seaway.routing.stages import Stages
from seaway.routing.submitted import checked_track, joined_to
from seaway.sailing.route import Route
from seaway.ship.engine import Engine
from seaway.ship.model import Ship, parse_knots
from seaway.solver.request import Files, Request, terms_of
from seaway.solver.result import Result
from seaway.solver.solve import solve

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
    objective: Objective = "time",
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
    terms = terms_of(objective, arrive_by, engine)
    method = method or DEFAULT_METHODS[objective]
    holds_speed = method.startswith("fuel_") and speed is not None
    settings = (
        {"knots": parse_knots(speed), **(settings or {})} if holds_speed and speed else settings
    )
    chosen = load_method(method, settings, objective)
    request = Request(
        speed, depart, ship, constraints, terms, currents=currents, waves=waves, wind=wind
    )
    if terms and speed is not None and not holds_speed:
        request.notes.append(
            f"The speed is not used: {method} sets the power to meet the deadline."
        )
    stops, rules, notes = settle(origin, destination, request.constraints)
    request.notes += notes
    try:
        request.check_departure()
        passage = rules.passage(stops[0], stops[-1])
        request.notes += polar_notes(passage)
        region = region_around([passage])
        return request.run(
            region,
            length_m(passage),
            rules,
            lambda referee: (
                solve_fuel(request.for_fuel(referee), passage, region, chosen)
                if terms
                else solve(referee, passage, region, chosen)
            ),
        )
    except VoyageError as error:
        return request.failed(error)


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
    objective: Objective = "time",
    arrive_by: str | date | None = None,
    wind: Files = None,
    engine: Engine | None = None,
) -> Result:
    """Referee a route made anywhere: a route file, or a list of (latitude, longitude).

    Its time stamps are ignored, but for the first of a fuel route, which is its start. With
    `origin` or `destination`, that end must lie within 1 km of the place, and the stretch between
    them is sailed too. The rest is as for `route`.
    """
    terms = terms_of(objective, arrive_by, engine)
    path = Path(waypoints) if isinstance(waypoints, str | os.PathLike) else None
    track = checked_track(read_track(path) if path else cast(Sequence[Position], waypoints))
    if terms and path is None:
        raise InputError("A route for least fuel has a power for each leg. Give it as a CSV file.")
    start, powers = read_start_and_powers(path) if terms and path else (None, None)
    depart = iso_time(start) if depart is None and start is not None else depart
    request = Request(
        speed, depart, ship, constraints, terms, currents=currents, waves=waves, wind=wind
    )
    ends = _ends_of(track, origin, destination, request)
    stops = [ends[0], *_settled_via(request), ends[1]]
    rules = rules_for(request.constraints, stops)
    try:
        given, track = track, joined_to(track, *ends)
        rules.check_fairway(given)  # So that the reason numbers the waypoints as the user does.
        request.check_departure()
        passage = _baseline_passage(ends, rules, request.notes)
        region = region_around([track] if passage is None else [track, passage])
        if powers is None:
            return request.run(
                region,
                length_m(track),
                rules,
                lambda referee: _judged(referee, track, passage, region),
            )
        # A stretch that joins the route to a port is sailed at the power of the leg beside it.
        before = int(not np.array_equal(track[0], given[0]))
        powers = np.pad(powers, (before, len(track) - len(given) - before), "edge")
        plan = Plan(track, powers, 0.0 if start is None else float(start - request.departure))
        return request.run(
            region,
            length_m(track),
            rules,
            lambda referee: _judged_plan(request.for_fuel(referee), plan, passage, region),
        )
    except VoyageError as error:
        return request.failed(error)


def _ends_of(
    track: Track, origin: Place | None, destination: Place | None, request: Request
) -> list[Position]:
    """Where a route to these places would start and end. Without a place, the track's own end."""
    places, land = (origin, destination), land_with(tuple(request.constraints.canals))
    own = [(lat, lon) for lat, lon in track[[0, -1]].tolist()]
    if origin is None or destination is None or parse_place(origin) == parse_place(destination):
        return [
            end if p is None else afloat(parse_place(p), land)
            for p, end in zip(places, own, strict=True)
        ]
    ends, notes = move_stops_to_sea([parse_place(origin), parse_place(destination)], land)
    request.notes += notes
    return ends


def _settled_via(request: Request) -> list[Position]:
    land = land_with(tuple(request.constraints.canals))
    return [in_open_sea(parse_place(place), land) for place in request.constraints.via]


def _baseline_passage(ends: list[Position], rules: Rules, notes: list[str]) -> Track | None:
    try:
        (origin, destination), moves = move_stops_to_sea(ends, rules.fairway.land)
        notes += [f"For the baseline: {note}" for note in moves]
        return rules.passage(origin, destination)
    except (InputError, VoyageError) as error:
        notes.append(f"There is no baseline. {error}")
        return None


def _with_baseline(
    result: Result, baseline: Callable[[], tuple[Route, list[str]]] | None
) -> Result:
    try:
        route, notes = baseline() if baseline else (None, [])
    except WeatherTooShortError:
        raise
    except VoyageError as error:
        route, notes = None, [f"There is no baseline. {error}"]
    return replace(result, _baseline=route, notes=[*result.notes, *notes])


def _judged(referee: Referee, track: Track, passage: Track | None, region: Region) -> Result:
    started = time.process_time()
    route = referee.judge(track)
    result = Result(_route=route, _referee=referee, compute_seconds=time.process_time() - started)
    return _with_baseline(
        result, None if passage is None else lambda: Stages(referee, passage, region).baseline()
    )


def _judged_plan(referee: FuelReferee, plan: Plan, passage: Track | None, region: Region) -> Result:
    started = time.process_time()
    result = replace(judged(referee, plan), compute_seconds=time.process_time() - started)
    return _with_baseline(
        result,
        None
        if passage is None
        else lambda: (plan_fuel_voyage(referee, passage, region).baseline, []),
    )
