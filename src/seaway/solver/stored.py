"""A study's result files, read back as jobs, routes and results from any working directory."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from seaway.errors import InputError
from seaway.geo.tracks import as_track
from seaway.io.files import read_json
from seaway.io.limits import check_version
from seaway.io.times import HOUR
from seaway.routing.route_files.table import read_written
from seaway.sailing.route import Route
from seaway.ship.model import FORMULAS
from seaway.solver.job import Job
from seaway.solver.result import OPTIONAL_FIGURES, RESULT_FORMAT, Result

_NO_TILES = "The study's tiles are gone, so this result shows no weather."


def within(results: Path, path: str) -> Path:
    """Where a path of the study's layout lies. Its folder `results` may have been renamed."""
    return results / path.removeprefix("results/")


class StoredJob:
    """One result file, by its path in the study's layout."""

    def __init__(self, results: Path, path: str) -> None:
        self._results, self._path = results, within(results, path)
        try:
            self.record: Mapping[str, Any] = read_json(self._path)
            check_version(self._path, "result", self.record.get("format"), RESULT_FORMAT)
            self.route = self._read_route() if self.record["status"] == "ok" else None
        except InputError:
            raise
        except (OSError, ValueError, KeyError) as error:
            cause = getattr(error, "strerror", None) or "it is damaged"
            raise InputError(
                f"Cannot read {self._path} or its route: {cause}. Delete both, and run the study."
            ) from None

    def _read_route(self) -> Route:
        route, record = read_written(self._path.with_suffix(".csv")), self.record
        route.seconds[-1] = record["hours"] * HOUR  # The route's file has whole seconds.
        figures = {name: record[name] for name in ("km", "overpowered_hours")}
        return route._replace(**figures, energy_kwh=record.get("energy_kwh"))

    def job(self) -> Job:
        """With paths that no longer start from the study's working directory."""
        job, folder = Job.from_result(self.record), self._results.parent

        def found(paths: Any) -> list[str]:
            return [str(folder / Path(path).expanduser()) for path in paths]

        weather = {
            name: field._replace(tiles=[str(within(self._results, tile)) for tile in field.tiles])
            for name, field in job.weather.items()
        }
        limits, engine = job.constraints, job.engine
        limits = replace(limits, no_go=found(limits.no_go), depth=found(limits.depth))
        if engine and engine.model not in FORMULAS:
            engine = replace(engine, model=found([engine.model])[0])
        return replace(job, weather=weather, constraints=limits, engine=engine)

    def result(self, baseline: Route | None, hindsight: Route | None = None) -> Result:
        """The other two routes are those of the jobs that it is compared with."""
        record, job = self.record, self.job()
        tiles = (Path(tile) for field in job.weather.values() for tile in field.tiles)
        lacks_weather = not all(tile.exists() for tile in tiles)
        return Result(
            **{name: record[name] for name in ("status", "reason", "compute_seconds", "synthetic")},
            notes=(*record["notes"], *[_NO_TILES] * lacks_weather),
            _route=self.route,
            _baseline=None if record["baseline_hours"] is None else baseline,
            _best=hindsight,
            _plans=[(plan["hours"], as_track(plan["track"])) for plan in record.get("plans", ())],
            _figures={name: record.get(name) for name in OPTIONAL_FIGURES},
            _job=replace(job, weather={}) if lacks_weather else job,
            _title=f"{record['odp'].replace('-', ' to ')}, by {record['method']}",
            _lacks_weather=lacks_weather,
            _engine=job.engine,
        )
