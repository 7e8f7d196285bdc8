"""One route job of a study: solve it, and write its route and its result."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from seaway.io.files import write_json
from seaway.methods.registry import load_method
from seaway.solver.job import Job
from seaway.solver.result import RESULT_FORMAT, Result
from seaway.solver.solve import solve
from seaway.version import __version__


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
