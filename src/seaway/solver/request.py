"""What a call of the API asks for, checked before any work is done, and its weather."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from seaway.constraints.options import Constraints
from seaway.constraints.registry import Rules
from seaway.errors import InputError, VoyageError, WeatherTooShortError
from seaway.geo.grid import Region
from seaway.io.files import PathLike
from seaway.io.times import DAY, format_time, parse_time
from seaway.objectives.fuel import FuelReferee
from seaway.routing.referee import Referee
from seaway.ship.engine import Engine
from seaway.ship.model import KNOT, Ship, parse_knots
from seaway.solver.result import Result, failure
from seaway.solver.solve import annotate
from seaway.weather.field import Field
from seaway.weather.prepare import Source
from seaway.weather.timeline import horizon_seconds
from seaway.weather.variables import Hints, checked_hints

Files = PathLike | Sequence[PathLike] | Mapping[str, Any] | None

_USUAL_KNOTS = 15.0
"""Under the fuel objective this decides only how much weather is prepared past a tight deadline."""
_LONGEST_WINDOW = 366 * DAY


class FuelTerms(NamedTuple):
    deadline: int
    engine: Engine


def terms_of(
    objective: str, arrive_by: str | date | None, engine: Engine | None
) -> FuelTerms | None:
    """None for the least time."""
    if objective not in ("time", "fuel"):
        raise InputError(f"'{objective}' is not an objective. Use time or fuel.")
    if objective == "time":
        if arrive_by is not None or engine not in (None, Engine()):
            raise InputError(
                "A deadline and an engine are for the objective fuel. Set that, or drop them."
            )
        return None
    if arrive_by is None:
        raise InputError("The least fuel needs a deadline. Give the time to arrive by.")
    return FuelTerms(parse_time(arrive_by), engine or Engine())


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


class Request:
    def __init__(
        self,
        speed: str | float | None,
        depart: str | date | None,
        ship: Ship | None,
        constraints: Constraints | None,
        terms: FuelTerms | None,
        **weather: Files,
    ) -> None:
        if speed is None and not terms:
            raise InputError("The speed is missing. Give it in knots, as in 12.")
        knots = _USUAL_KNOTS if speed is None else parse_knots(speed)
        self.knots, self.ship, self._terms = _USUAL_KNOTS if terms else knots, ship or Ship(), terms
        departure = None if depart is None else parse_time(depart)
        self.constraints = constraints or Constraints()
        if self.constraints.max_wave_height_m and weather["waves"] is None:
            raise InputError("A greatest wave height needs waves. Give their files, or drop it.")
        if weather["wind"] is not None and not terms:
            raise InputError("Wind counts only for the objective fuel. Set that, or drop it.")
        self.sources = [
            _source(name, files) for name, files in weather.items() if files is not None
        ]
        self.notes: list[str] = []
        if departure is None:
            starts = [(len(s.files) > 1, s.timeline.start) for s in self.sources]
            varies, departure = max(starts, default=(False, int(time.time()) // DAY * DAY))
            if varies:
                self.notes.append(
                    f"The ship leaves when the data begins, {format_time(departure)}."
                )
        self.departure = departure
        if terms:
            self._check_terms(terms)

    def _check_terms(self, terms: FuelTerms) -> None:
        if self.constraints.via or self.ship.speed_loss:
            raise InputError("Via points and a speed-loss table are for the least time. Drop them.")
        if not 0 < terms.deadline - self.departure <= _LONGEST_WINDOW:
            raise InputError(
                f"The deadline is {format_time(terms.deadline)} and the departure "
                f"{format_time(self.departure)}. Put the deadline after it, within a year."
            )

    def check_departure(self) -> None:
        for source in self.sources:
            source.timeline.window(self.departure, self.departure + 1).check(
                source.name, self.departure
            )

    def for_fuel(self, referee: Referee) -> FuelReferee:
        assert self._terms
        return FuelReferee(referee, self._terms.engine, self._terms.deadline)

    def _finished(self, result: Result, fields: Sequence[Field]) -> Result:
        engine = self._terms.engine if self._terms else None
        return annotate(replace(result, _engine=engine), fields, self.notes)

    def failed(self, error: VoyageError) -> Result:
        return self._finished(failure(error), [])

    def run(
        self, region: Region, metres: float, rules: Rules, work: Callable[[Referee], Result]
    ) -> Result:
        """Prepare as much weather as a study would, and more if the voyage turns out to need it."""
        duration = horizon_seconds(metres / (self.knots * KNOT))
        duration = max(duration, self._terms.deadline - self.departure if self._terms else 0)
        while True:
            until = self.departure + duration
            fields = [source.prepare(region, self.departure, until) for source in self.sources]
            try:
                result = work(Referee(self.ship, self.knots, self.departure, fields, rules=rules))
            except WeatherTooShortError:
                duration *= 2.0
                continue
            except VoyageError as error:
                result = failure(error)
            return self._finished(result, fields)
