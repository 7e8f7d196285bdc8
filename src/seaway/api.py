"""Plan or score a single voyage. `seaway route` and `seaway score` are these two functions."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from seaway.constraints import Constraints
from seaway.errors import HorizonError, InputError, VoyageError
from seaway.files import PathLike
from seaway.geo.ends import afloat, open_water, settle_stops
from seaway.geo.fairway import land_with
from seaway.geo.grid import Region
from seaway.geo.ports import parse_place
from seaway.geo.positions import Position
from seaway.geo.region import region_around
from seaway.geo.sphere import Track, length_m
from seaway.methods.registry import DEFAULT_METHOD, load_method
from seaway.methods.solve import annotate, solve
from seaway.ship.model import KNOT, Ship, parse_knots
from seaway.times import DAY, parse_time, spoken_time
from seaway.voyage.referee import Referee
from seaway.voyage.result import Result, failure
from seaway.voyage.route_files import read_track
from seaway.voyage.rules import Rules, polar_notes, rules_for, settle
from seaway.voyage.stages import Stages
from seaway.voyage.submitted import checked_track, joined_to
from seaway.weather.fields import Hints, checked_hints
from seaway.weather.prepare import Source
from seaway.weather.timeline import horizon_seconds

Place = str | Position
Files = PathLike | Sequence[PathLike] | Mapping[str, Any] | None


class _Request:
    """The speed, departure, ship and weather of a call, checked before any work is done."""

    def __init__(
        self,
        speed: str | float,
        depart: str | date | None,
        ship: Ship | None,
        constraints: Constraints | None,
        **weather: Files,
    ) -> None:
        self.knots, self.ship = parse_knots(speed), ship or Ship()
        departure = None if depart is None else parse_time(depart)
        self.constraints = constraints or Constraints()
        if self.constraints.max_wave_height_m and weather["waves"] is None:
            raise InputError("A greatest wave height needs waves. Give their files, or drop it.")
        self.sources = [
            _source(name, files) for name, files in weather.items() if files is not None
        ]
        self.notes: list[str] = []
        if departure is None:
            starts = [(len(s.files) > 1, s.timeline.start) for s in self.sources]
            varies, departure = max(starts, default=(False, int(time.time()) // DAY * DAY))
            if varies:
                self.notes.append(
                    f"The ship leaves when the data begins, {spoken_time(departure)}."
                )
        self.departure = departure

    def check_departure(self) -> None:
        for source in self.sources:
            source.timeline.window(self.departure, self.departure + 1).check(
                source.name, self.departure
            )

    def run(
        self, region: Region, metres: float, rules: Rules, work: Callable[[Referee], Result]
    ) -> Result:
        """Prepare as much weather as a study would, and more if the voyage turns out to need it."""
        duration = horizon_seconds(metres / (self.knots * KNOT))
        while True:
            until = self.departure + duration
            fields = [source.prepare(region, self.departure, until) for source in self.sources]
            try:
                result = work(Referee(self.ship, self.knots, self.departure, fields, rules=rules))
            except HorizonError:
                duration *= 2.0
                continue
            except VoyageError as error:
                result = failure(error)
            return annotate(result, fields, self.notes)


def _source(field: str, given: Any) -> Source:
    options = dict(given) if isinstance(given, Mapping) else {"files": given}
    files = options.pop("files", None)
    for key in options.keys() - set(Hints._fields):
        raise InputError(
            f"'{key}' says nothing of weather files. Use files, {', '.join(Hints._fields)}."
        )
    patterns = [files] if isinstance(files, str | os.PathLike) else files
    if not patterns:
        raise InputError("The list of weather files is empty. Give None for a calm sea.")
    return Source(
        field, [os.fspath(pattern) for pattern in patterns], checked_hints(field, **options)
    )


def route(
    origin: Place,
    destination: Place,
    *,
    speed: str | float,
    depart: str | date | None = None,
    currents: Files = None,
    waves: Files = None,
    method: str = DEFAULT_METHOD,
    settings: Mapping[str, Any] | None = None,
    ship: Ship | None = None,
    constraints: Constraints | None = None,
) -> Result:
    """Find a route and have the referee time it.

    A place is a port's code or name, "LAT,LON" or a pair of numbers. `speed` is in knots, or text
    such as "3m/s". `depart` is UTC, by default the start of the data. `currents` and `waves` are
    paths or globs, or a mapping like a config's; without them the sea is calm. Bad input raises
    `InputError`. A voyage without a route is a `Result` whose `status` is not "ok".
    """
    chosen = load_method(method, settings)
    request = _Request(speed, depart, ship, constraints, currents=currents, waves=waves)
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
            lambda referee: solve(referee, passage, region, chosen),
        )
    except VoyageError as error:
        return annotate(failure(error), [], request.notes)


def score(
    waypoints: PathLike | Sequence[Position],
    *,
    speed: str | float,
    origin: Place | None = None,
    destination: Place | None = None,
    depart: str | date | None = None,
    currents: Files = None,
    waves: Files = None,
    ship: Ship | None = None,
    constraints: Constraints | None = None,
) -> Result:
    """Referee a route made anywhere: a route file, or a list of (latitude, longitude).

    Its time stamps are ignored. With `origin` or `destination`, that end must lie within 1 km of
    the place, and the stretch between them is sailed too. The rest is as for `route`.
    """
    track = checked_track(
        read_track(Path(waypoints)) if isinstance(waypoints, str | os.PathLike) else waypoints
    )
    request = _Request(speed, depart, ship, constraints, currents=currents, waves=waves)
    ends = _ends_of(track, origin, destination, request)
    stops = [ends[0], *_settled_via(request), ends[1]]
    rules = rules_for(request.constraints, stops)
    try:
        given, track = track, joined_to(track, *ends)
        rules.check_fairway(given)  # So that the reason numbers the waypoints as the user does.
        request.check_departure()
        passage = _baseline_passage(ends, rules, request.notes)
        region = region_around([track] if passage is None else [track, passage])
        return request.run(
            region, length_m(track), rules, lambda referee: _judged(referee, track, passage, region)
        )
    except VoyageError as error:
        return annotate(failure(error), [], request.notes)


def _ends_of(
    track: Track, origin: Place | None, destination: Place | None, request: _Request
) -> list[Position]:
    """Where a route to these places would start and end. Without a place, the track's own end."""
    places, land = (origin, destination), land_with(tuple(request.constraints.canals))
    own = [(lat, lon) for lat, lon in track[[0, -1]].tolist()]
    if origin is None or destination is None or parse_place(origin) == parse_place(destination):
        return [
            end if p is None else afloat(parse_place(p), land)
            for p, end in zip(places, own, strict=True)
        ]
    ends, notes = settle_stops([parse_place(origin), parse_place(destination)], land)
    request.notes += notes
    return ends


def _settled_via(request: _Request) -> list[Position]:
    land = land_with(tuple(request.constraints.canals))
    return [open_water(parse_place(place), land) for place in request.constraints.via]


def _baseline_passage(ends: list[Position], rules: Rules, notes: list[str]) -> Track | None:
    try:
        (origin, destination), moves = settle_stops(ends, rules.fairway.land)
        notes += [f"For the baseline: {note}" for note in moves]
        return rules.passage(origin, destination)
    except (InputError, VoyageError) as error:
        notes.append(f"There is no baseline. {error}")
        return None


def _judged(referee: Referee, track: Track, passage: Track | None, region: Region) -> Result:
    started = time.process_time()
    route = referee.judge(track)
    result = Result(_route=route, _referee=referee, compute_seconds=time.process_time() - started)
    if passage is None:
        return result
    try:
        baseline, notes = Stages(referee, passage, region).baseline()
        return replace(result, _baseline=baseline, notes=notes)
    except HorizonError:
        raise
    except VoyageError as error:
        return replace(result, notes=[f"There is no baseline. {error}"])
