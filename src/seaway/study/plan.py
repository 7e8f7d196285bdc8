"""The plan of a study: its regions, its blocks of weather, and what each job needs.

It is worked out before any job runs, so that the whole graph of jobs is known to a dry run.
"""

import copy
import itertools
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from seaway.cache.digest import code_digest
from seaway.cache.store import file_digest
from seaway.geo.grid import Region
from seaway.io.layout import TILE, path_label
from seaway.io.times import time_label
from seaway.methods.registry import BASELINE, method_digest
from seaway.ship.engine import FORMULAS, Engine
from seaway.ship.model import KNOT, Ship
from seaway.ship.power_models import power_model
from seaway.study.config.study import Study
from seaway.study.crossings import Crossing, crossings_of
from seaway.study.supply import Downloads, Supply, by_week, supply_of
from seaway.weather.timeline import Window, horizon_seconds


class Job(NamedTuple):
    """A route job, by the labels in its path."""

    forcing: str
    odp: str
    departure: str
    speed: str
    method: str


@cache
def route_code(method: str, objective: str = "time") -> str:
    """Changes with the physics, the referee, or this method's own code."""
    return code_digest("seaway.study.route_job") + method_digest(method, objective)


def _engine_order(study: Study) -> dict[str, Any]:
    engine = study.engine.model_dump()
    power_model(Engine(**engine), Ship(**study.ship.model_dump()))  # To refuse it before any job.
    content = None if engine["model"] in FORMULAS else file_digest(Path(engine["model"]))
    return {"engine": engine, "engine_content": content}


class StudyPlan:
    def __init__(self, study: Study) -> None:
        self._label(study)
        found = crossings_of(study, self._odps)
        self._crossings = {odp: way for odp, way in found.items() if isinstance(way, Crossing)}
        self.impossible = {odp: why for odp, why in found.items() if isinstance(why, str)}
        """The reason for each ODP that no weather could give a route."""
        self.regions = {way.region: way.order["region"] for way in self._crossings.values()}
        self._engine = _engine_order(study) if study.objective == "fuel" else {}
        self._weather = cache(self._weather_for)
        self.supplies = self._supplies()
        self.downloads = {
            path: (piece, supply.config)
            for field, supply in self.supplies.items()
            if isinstance(supply, Downloads)
            for path, piece in supply.reserve(self._needed(field)).items()
        }
        """The pieces that are still to be fetched, by path."""

    def _label(self, study: Study) -> None:
        self.study = study
        self._odps = {path_label(odp): odp for odp in study.odps}
        self._departures = {time_label(seconds): seconds for seconds in study.departures}
        self._speeds = {f"{knots:g}": knots for knots in study.speeds}
        self.methods = {method.name: method for method in study.methods}
        self.labels = {
            "forcing": list(map(str, study.forcings)),
            "odp": list(self._odps),
            "departure": list(self._departures),
            "speed": list(self._speeds),
            "method": list(self.methods),
        }

    def within(self, study: Study) -> "StudyPlan":
        """The plan of other methods on some of this one's voyages, with the same tiles."""
        plan = copy.copy(self)
        plan._label(study)
        return plan

    def _horizon(self, metres: float, knots: float) -> float:
        return horizon_seconds(metres / (knots * KNOT), self.study.max_duration_factor)

    def _supplies(self) -> dict[str, Supply]:
        study = self.study
        metres = max((crossing.metres for crossing in self._crossings.values()), default=0.0)
        last = max(study.departures) + self._horizon(metres, min(study.speeds))
        used = sorted({name for forcing in study.forcings for name in study.fields_under(forcing)})
        return {name: supply_of(name, study.weather, min(study.departures), last) for name in used}

    def _windows(self, field: str) -> Iterator[tuple[str, Window]]:
        """Each voyage's region and window."""
        for voyage in itertools.product(self._crossings, self._departures, self._speeds):
            yield self._crossings[voyage[0]].region, self._weather(field, *voyage)[0]

    def _needed(self, field: str) -> dict[str, tuple[Region, set[int]]]:
        needed = {name: (region, set[int]()) for name, region in self.regions.items()}
        for region, window in self._windows(field):
            needed[region][1].update(self.supplies[field].timeline.within(window))
        return needed

    def blocks(self) -> list[tuple[str, str, str]]:
        """The field, region and week of each cube and tile."""
        return [
            (field, region, week)
            for field in self.supplies
            for region, (_, steps) in self._needed(field).items()
            for week in by_week(sorted(steps))
        ]

    def jobs(self, **fixed: str) -> Iterator[Job]:
        """All route jobs, or those with these labels."""
        choices = [[fixed[name]] if name in fixed else self.labels[name] for name in Job._fields]
        methods = {forcing: self.under(forcing) for forcing in choices[0]}
        jobs = itertools.starmap(Job, itertools.product(*choices))
        return (job for job in jobs if job.method in methods[job.forcing])

    def under(self, forcing: str) -> list[str]:
        """The methods that run under a forcing."""
        picked = None if forcing == self.study.main_forcing else self.study.forcing_methods
        return [name for name in self.methods if not picked or name in (BASELINE, *picked)]

    def _weather_for(
        self, field: str, odp: str, departure: str, speed: str
    ) -> tuple[Window, list[str]]:
        leaves, timeline = self._departures[departure], self.supplies[field].timeline
        horizon = self._horizon(self._crossings[odp].metres, self._speeds[speed])
        window = timeline.window(leaves, leaves + horizon)
        weeks = by_week(timeline.within(window))
        return window, [
            TILE.format(field=field, region=self._crossings[odp].region, week=w) for w in weeks
        ]

    def weather(self, job: Job) -> dict[str, tuple[Window, list[str]]]:
        """For each field that the ship feels, the steps that it may use and their tiles."""
        fields = [] if job.odp in self.impossible else self.study.fields_under(job.forcing)
        return {name: self._weather(name, job.odp, job.departure, job.speed) for name in fields}

    def tiles(self, job: Job) -> list[str]:
        return [tile for _, tiles in self.weather(job).values() for tile in tiles]

    def all_tiles(self, **fixed: str) -> list[str]:
        jobs = self.jobs(**fixed | {"method": BASELINE})
        return sorted({tile for job in jobs for tile in self.tiles(job)})

    def order(self, job: Job) -> dict[str, Any]:
        """All that decides a route job's result, but for the content of its tiles."""
        method = self.methods[job.method]
        sources = [
            self.study.weather.sources[name] for name in self.study.fields_under(job.forcing)
        ]
        order = {
            "job": job._asdict() | {"odp": self._odps[job.odp]},
            "knots": self._speeds[job.speed],
            "ship": self.study.ship.model_dump(),
            "method": method.method,
            "settings": method.settings,
            "code": route_code(method.method, self.study.objective),
            "synthetic": any(source.synthetic for source in sources),
            "weather": {
                name: {"window": window._asdict(), "tiles": tiles}
                for name, (window, tiles) in self.weather(job).items()
            },
        }
        if self.study.objective == "fuel":
            order |= self._engine
            if job.odp not in self.impossible:
                order["allowed_seconds"] = round(
                    self._crossings[job.odp].metres / (self._speeds[job.speed] * KNOT)
                )
        if job.odp in self.impossible:
            return order | {"impossible": self.impossible[job.odp]}
        return order | self._crossings[job.odp].order
