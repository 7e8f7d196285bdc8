"""The benchmark's format: CSV with the columns lat, lon and ts. A fuel route adds power_kw."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from seaway.errors import InputError, errors_at
from seaway.geo.sphere import Floats
from seaway.io.tables import numbers_in, read_table
from seaway.io.times import parse_time
from seaway.routing.route_files.reports import Report
from seaway.sailing.route import Route


def as_csv(route: Route, name: str) -> str:
    lines = [f"{lat:.6f},{lon:.6f},{time}" for lat, lon, time in route.stamped()]
    lines.insert(0, "lat,lon,ts")
    if len(route.power_kw):
        powers = ["power_kw", *(f"{kw:.2f}" for kw in route.power_kw), ""]
        lines = [f"{line},{power}" for line, power in zip(lines, powers, strict=True)]
    return "\n".join(lines) + "\n"


def read_csv(path: Path, as_sailed: bool) -> list[Report]:
    """Only a record's times are read. Its dates may have a column of their own."""
    table, reports = read_table(path, ["lat", "lon"], ["date", "ts"] * as_sailed), []
    for (line, (lat, lon, *when)), labels in zip(*table, strict=True):
        date, time = when or ("", "")
        if not time or re.match(r"\d\d?:", time):
            time = f"{date} {time}".strip()
        reports.append(Report(f"line {line}", lat, lon, time, labels))
    return reports


def read_start_and_powers(path: Path, reports: Sequence[Report]) -> tuple[int | None, Floats]:
    """The first time stamp, if any, is a choice as the powers are. No other is read."""
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path} cannot hold the legs' powers. Give the route as .csv.")
    chosen = {report.place for report in reports}
    rows = read_table(path, ["lat", "lon", "power_kw"], optional=["ts"]).rows
    rows = [(line, cells) for line, cells in rows if f"line {line}" in chosen]
    powers = []
    for line, cells in rows[:-1]:
        with errors_at(f"{path}, line {line}"):
            powers += numbers_in({"power_kw": (-1_000_000, 1_000_000)}, cells[2:3])
    line, (*_, start) = rows[0]
    with errors_at(f"{path}, line {line}"):
        return parse_time(start) if start else None, np.array(powers)
