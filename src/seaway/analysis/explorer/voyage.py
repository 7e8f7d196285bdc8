"""The explorer of a single voyage: one file that holds all its parts."""

import bisect
from pathlib import Path
from typing import Any

from seaway.analysis.explorer.page import FIGURES, looks_of, write_page
from seaway.analysis.explorer.parts import Parts
from seaway.analysis.explorer.routes import voyage_content
from seaway.analysis.explorer.weather import weather_part
from seaway.analysis.route_lines import BASELINE_ROUTE, OWN_ROUTE, routes_of
from seaway.sailing.route import Route
from seaway.solver.result import Result
from seaway.weather.field import Field


def _weather(field: Field, until: float, parts: Parts) -> list[dict[str, Any]]:
    seconds, steps = zip(*field.steps.items(), strict=True)
    used = steps[: bisect.bisect_left(seconds, until) + 1]
    return [weather_part(field.name, used, (), parts)]


def _row(name: str, route: Route, result: Result) -> dict[str, Any]:
    if name != OWN_ROUTE:
        result = Result(_route=route, _baseline=result._baseline, _engine=result._engine)
    figures = {key: value for key in FIGURES if (value := getattr(result, key)) is not None}
    return {"method": name, "status": "ok", **figures}


def write_voyage_page(result: Result, path: Path) -> None:
    """Of a valid result."""
    job = result._job
    assert job
    scripts: dict[str, str] = {}
    (routes, styles), parts = routes_of(result), Parts(scripts.__setitem__)
    until = max(route.arrival for route in routes.values()) - job.departure
    weather = {field.name: _weather(field, until, parts) for field in job.fields}
    content = voyage_content(job, routes, weather, parts)
    content["notes"] = [[OWN_ROUTE, result.notes]]
    voyage = {
        "labels": {},
        "part": parts.add("voyage", (), lambda: content),
        "jobs": [_row(name, route, result) for name, route in routes.items()],
    }
    index = {
        "title": result._title,
        "synthetic": result.synthetic,
        "objective": job.objective,
        "choices": [],
        "looks": looks_of(styles),
        "baseline": BASELINE_ROUTE,
        "headline": OWN_ROUTE,
        "voyages": [voyage],
        "folder": None,
        "report": None,
    }
    write_page(index, path, list(scripts.values()))
