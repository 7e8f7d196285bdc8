"""One route job of a study: solve it, and write its route and its result."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from seaway.geo.passage import sea_passage
from seaway.geo.ports import BUILT_IN_PORTS
from seaway.geo.region import region_around
from seaway.io.files import write_json
from seaway.io.times import DAY
from seaway.methods.registry import BASELINE, BUILT_IN, ObjectiveName, load_method
from seaway.solver.job import Job
from seaway.solver.result import Result
from seaway.solver.solve import solve
from seaway.version import __version__
from seaway.weather.sampler import CALM, sample_many

RESULT_FORMAT = 1


def run_route_job(params: Mapping[str, Any], route_path: Path, result_path: Path) -> None:
    """`params` are from `StudyPlan.route_params`."""
    job = Job.from_dict(params["job"])
    write_job(params, job, solve(job), route_path, result_path)


def write_job(
    params: Mapping[str, Any],
    job: Job,
    result: Result,
    route_path: Path,
    result_path: Path,
    **more: Any,
) -> None:
    provenance = {k: v for k, v in params["job"].items() if k not in ("notes", "synthetic")} | {
        "seaway": __version__,
        "settings": load_method(job.method, job.settings, job.objective).settings_dict,
        "sources": {field.name: field.source for field in job.opened_fields},
    }
    result.write(route_path)
    content = {"format": RESULT_FORMAT, **params["labels"], **result.to_dict(), **more}
    content["explored_nodes"] = result._explored_nodes
    write_json(result_path, content | {"provenance": dict(sorted(provenance.items()))})
    print(result.status, result.reason or f"{result.hours:.3f} h", *result.notes, sep="\n")


@cache
def load_kernels(method: str, objective: ObjectiveName) -> None:
    """Sail one calm voyage, which leaves the method's kernels in the cache and in this process."""
    method = method if method in BUILT_IN else BASELINE
    quick = "effort" in load_method(method, {}, objective).settings_dict
    origin, destination = BUILT_IN_PORTS["PABLB"], BUILT_IN_PORTS["PECLL"]
    passage = sea_passage(origin, destination)
    job = Job(origin=origin, destination=destination, departure=0, knots=12.0, method=method)
    job = replace(job, region=region_around([passage]), settings={"effort": 0.01} if quick else {})
    solve(replace(job, objective=objective, allowed_seconds=7 * DAY))
    sample_many(CALM, passage, passage[:, 0].copy())
