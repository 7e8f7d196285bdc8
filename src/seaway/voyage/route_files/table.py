"""The benchmark's format: CSV with the columns lat, lon and ts."""

from pathlib import Path

from seaway.errors import InputError
from seaway.geo.positions import Position, checked_position
from seaway.tables import read_columns
from seaway.voyage.route import Route


def as_csv(route: Route, name: str) -> str:
    lines = [f"{lat:.6f},{lon:.6f},{time}" for lat, lon, time in route.stamped()]
    return "\n".join(["lat,lon,ts", *lines]) + "\n"


def read_csv(path: Path) -> list[Position]:
    positions = []
    for line, (lat, lon) in read_columns(path, ["lat", "lon"]):
        try:
            positions.append(checked_position(lat, lon))
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return positions
