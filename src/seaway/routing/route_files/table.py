"""The benchmark's format: CSV with the columns lat, lon and ts. A fuel route adds power_kw."""

from pathlib import Path

import numpy as np

from seaway.errors import InputError, errors_at
from seaway.geo.positions import Position, checked_position
from seaway.geo.sphere import Floats
from seaway.io.tables import numbers_in, read_columns
from seaway.io.times import parse_time
from seaway.sailing.route import Route


def as_csv(route: Route, name: str) -> str:
    lines = [f"{lat:.6f},{lon:.6f},{time}" for lat, lon, time in route.stamped()]
    lines.insert(0, "lat,lon,ts")
    if len(route.power_kw):
        powers = ["power_kw", *(f"{kw:.2f}" for kw in route.power_kw), ""]
        lines = [f"{line},{power}" for line, power in zip(lines, powers, strict=True)]
    return "\n".join(lines) + "\n"


def read_csv(path: Path) -> list[Position]:
    positions = []
    for line, (lat, lon) in read_columns(path, ["lat", "lon"]):
        with errors_at(f"{path}, line {line}"):
            positions.append(checked_position(lat, lon))
    return positions


def read_start_and_powers(path: Path) -> tuple[int | None, Floats]:
    """The first time stamp, if any, is a choice as the powers are. No other is read."""
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path} cannot hold the legs' powers. Give the route as .csv.")
    rows = read_columns(path, ["lat", "lon", "power_kw"], optional=["ts"])
    powers = []
    for line, cells in rows[:-1]:
        with errors_at(f"{path}, line {line}"):
            powers += numbers_in({"power_kw": (-1_000_000, 1_000_000)}, cells[2:3])
    line, (*_, start) = rows[0]
    with errors_at(f"{path}, line {line}"):
        return parse_time(start) if start else None, np.array(powers)
