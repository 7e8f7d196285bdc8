"""The benchmark's format: CSV with the columns lat, lon and ts."""

from pathlib import Path

from seaway.errors import InputError
from seaway.geo.positions import Position, checked_position
from seaway.io.tables import read_columns
from seaway.sailing.route import Route


def as_csv(route: Route, name: str) -> str:
    lines = [f"{lat:.6f},{lon:.6f},{time}" for lat, lon, time in route.stamped()]
    lines.insert(0, "lat,lon,ts")
    if route.power_kw is not None:
        powers = ["power_kw", *(f"{kw:.2f}" for kw in route.power_kw), ""]
        lines = [f"{line},{power}" for line, power in zip(lines, powers, strict=True)]
    return "\n".join(lines) + "\n"


def read_csv(path: Path) -> list[Position]:
    positions = []
    for line, (lat, lon) in read_columns(path, ["lat", "lon"]):
        try:
            positions.append(checked_position(lat, lon))
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return positions
