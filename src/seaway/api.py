"""Plan or score a single voyage. `seaway route` and `seaway score` are these two functions."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from seaway.errors import HorizonError, InputError, VoyageError
from seaway.files import PathLike
from seaway.geo.ends import afloat, settle_ends
from seaway.geo.grid import Region
from seaway.geo.passage import sea_passage
from seaway.geo.ports import parse_place
from seaway.geo.region import region_around
from seaway.geo.sphere import (
    Position,
    Track,
    length_m,
)
from seaway.methods.registry import DEFAULT_METHOD, load_method
from seaway.methods.solve import annotate, solve
from seaway.ship.model import KNOT, Ship, parse_knots
from seaway.times import DAY, parse_time, spoken_time
from seaway.voyage.referee import Referee, check_land
from seaway.voyage.result import Result, failure
from seaway.voyage.route_files import read_track
from seaway.voyage.submitted import checked_track, joined_to
from seaway.voyage.voyage import plan_voyage
from seaway.weather.prepare import Source
from seaway.weather.timeline import horizon_seconds

Place = str | Position
Files = PathLike | Sequence[PathLike] | None


class _Request:
    """The speed, departure, ship and weather of a call, checked before any work is done."""

    def __init__(
        self, speed: str | float, depart: str | date | None, ship: Ship | None, **weather: Files
    ) -> None:
        self.knots, self.ship = parse_knots(speed), ship or Ship()
        departure = None if depart is None else parse_time(depart)
        self.sources = [
            Source(name, _patterns(files)) for name, files in weather.items() if files is not None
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

    def run(self, region: Region, metres: float, work: Callable[[Referee], Result]) -> Result:
        """Prepare as much weather as a study would, and more if the voyage turns out to need it."""
        duration = horizon_seconds(metres / (self.knots * KNOT))
        while True:
            until = self.departure + duration
            fields = [source.prepare(region, self.departure, until) for source in self.sources]
            try:
                result = work(Referee(self.ship, self.knots, self.departure, fields))
            except HorizonError:
                duration *= 2.0
                continue
            except VoyageError as error:
                result = failure(error)
            return annotate(result, fields, self.notes)


def _patterns(files: PathLike | Sequence[PathLike]) -> list[str]:
    patterns = [files] if isinstance(files, str | os.PathLike) else files
    if not patterns:
        raise InputError("The list of weather files is empty. Give None for a calm sea.")
    return [os.fspath(pattern) for pattern in patterns]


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
) -> Result:
    """Find a route and have the referee time it.

    A place is a port code, "LAT,LON" or a pair of numbers. `speed` is in knots, or text such as
    "3m/s". `depart` is UTC, by default the start of the data. `currents` and `waves` are NetCDF
    paths or globs; without them the sea is calm. Bad input raises `InputError`. A voyage without
    a route is a `Result` whose `status` is not "ok".
    """
    places = parse_place(origin), parse_place(destination)
    chosen = load_method(method, settings)
    request = _Request(speed, depart, ship, currents=currents, waves=waves)
    ends = settle_ends(*places)
    request.notes += ends.notes
    try:
        passage = sea_passage(ends.origin, ends.destination)
        region = region_around([passage])
        return request.run(
            region, length_m(passage), lambda referee: solve(referee, passage, region, chosen)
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
) -> Result:
    """Referee a route made anywhere: a route file, or a list of (latitude, longitude).

    Its time stamps are ignored. With `origin` or `destination`, that end must lie within 1 km of
    the place, and the stretch between them is sailed too. The rest is as for `route`.
    """
    track = checked_track(
        read_track(Path(waypoints)) if isinstance(waypoints, str | os.PathLike) else waypoints
    )
    places = [
        None if place is None else afloat(parse_place(place)) for place in (origin, destination)
    ]
    request = _Request(speed, depart, ship, currents=currents, waves=waves)
    try:
        given, track = track, joined_to(track, *places)
        check_land(given)  # So that the reason numbers the waypoints as the user does.
        passage = _passage_between_ends(track, request.notes)
        region = region_around([track] if passage is None else [track, passage])
        return request.run(
            region, length_m(track), lambda referee: _judged(referee, track, passage, region)
        )
    except VoyageError as error:
        return annotate(failure(error), [], request.notes)


def _passage_between_ends(track: Track, notes: list[str]) -> Track | None:
    try:
        ends = settle_ends(*((float(lat), float(lon)) for lat, lon in track[[0, -1]]))
        notes += [f"For the baseline: {note}" for note in ends.notes]
        return sea_passage(ends.origin, ends.destination)
    except (InputError, VoyageError) as error:
        notes.append(f"There is no baseline. {error}")
        return None


def _judged(referee: Referee, track: Track, passage: Track | None, region: Region) -> Result:
    started = time.process_time()
    result = Result(_route=referee.judge(track), compute_seconds=time.process_time() - started)
    if passage is None:
        return result
    try:
        return replace(result, _baseline=plan_voyage(referee, passage, region).baseline)
    except HorizonError:
        raise
    except VoyageError as error:
        return replace(result, notes=[f"There is no baseline. {error}"])
