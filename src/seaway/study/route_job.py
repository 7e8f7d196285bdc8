"""One route job. It imports no more than a route needs, since every worker must load that."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from seaway.errors import VoyageError
from seaway.geo.grid import Region
from seaway.geo.passage import sea_passage
from seaway.geo.ports import BUILT_IN_PORTS
from seaway.geo.region import region_around
from seaway.geo.sphere import Track
from seaway.io.files import write_json
from seaway.methods.registry import BASELINE, METHODS, Method, load_method
from seaway.routing.referee import Referee
from seaway.ship.engine import Engine
from seaway.ship.model import Ship
from seaway.solver.job import referee_for
from seaway.solver.result import Result, failure
from seaway.solver.solve import annotate, solve
from seaway.version import __version__
from seaway.weather.field import Field
from seaway.weather.sampler import CALM, sample_many

RESULT_FORMAT = 1


def run_route_job(order: dict[str, Any], route_path: Path, result_path: Path) -> None:
    method = load_method(order["method"], order["settings"])
    compile_method(order["method"])  # So that loading kernels does not count as computing.
    carry_out(order, method, solve, route_path, result_path)


def carry_out(
    order: dict[str, Any],
    method: Method,
    solver: Callable[[Referee, Track, Region, Method], Result],
    route_path: Path,
    result_path: Path,
) -> None:
    """An order is from `Plan.order`. A voyage without a route is a result like any other."""
    fields: Sequence[Field] = []
    try:
        if "impossible" in order:
            raise VoyageError("no_route", order["impossible"])
        referee = referee_for(order, order["job"]["departure"])
        fields = referee.fields
        passage = referee.rules.passage(tuple(order["origin"]), tuple(order["destination"]))
        result = solver(referee, passage, Region(*order["region"]), method)
    except VoyageError as error:
        result = failure(error)
    engine = Engine(**order["engine"]) if "engine" in order else None
    result = annotate(
        replace(result, synthetic=order["synthetic"], _engine=engine),
        fields,
        order.get("notes", ()),
    )
    provenance = {key: order[key] for key in order.keys() - {"job", "notes", "synthetic"}} | {
        "seaway": __version__,
        "settings": method.settings_dict,
        "sources": {field.name: field.source for field in fields},
    }
    result.write(route_path)
    content = {"format": RESULT_FORMAT, **order["job"], **result.to_dict()}
    content["explored_nodes"] = result._explored_nodes
    write_json(result_path, content | {"provenance": dict(sorted(provenance.items()))})
    print(result.status, result.reason or f"{result.hours:.3f} h", *result.notes, sep="\n")


@cache
def compile_method(name: str) -> None:
    """Sail one calm voyage, which leaves the method's kernels in the cache and in this process."""
    passage = sea_passage(BUILT_IN_PORTS["PABLB"], BUILT_IN_PORTS["PECLL"])
    solve(
        Referee(Ship(), 12.0, 0, []),
        passage,
        region_around([passage]),
        load_method(name if name in METHODS else BASELINE),
    )
    sample_many(CALM, passage, passage[:, 0].copy())
