"""Places: port codes, positions, and tables of a user's own ports."""

import math
from collections.abc import Mapping
from pathlib import Path

from seaway.errors import InputError
from seaway.tables import read_columns

Position = tuple[float, float]

BUILT_IN_PORTS: Mapping[str, Position] = {
    "DEHAM": (53.99, 8.63),
    "USNYC": (40.53, -73.80),
    "PAONX": (9.43, -79.92),
    "PABLB": (8.89, -79.53),
    "PECLL": (-12.19, -77.23),
    "MYKUL": (2.968, 100.899),
    "EGHRG": (27.66, 33.88),
    "EGPSD": (31.53, 32.32),
    "ESALG": (36.07, -5.38),
}
"""The ports of WeatherRouting Bench 1.0, at the benchmark's positions off each harbour."""


def checked_position(lat: float | str, lon: float | str) -> Position:
    """A position with its longitude brought from 0–360° into ±180°."""
    try:
        north, east = float(lat), float(lon)
    except (TypeError, ValueError):
        north = east = math.nan
    if not (abs(north) <= 90 and -180 <= east <= 360):
        raise InputError(
            f"'{lat},{lon}' is not a position. Give the latitude (-90 to 90), then the longitude "
            "(-180 to 180), in decimal degrees."
        )
    return north, east - 360 if east > 180 else east


def parse_place(place: str | Position, ports: Mapping[str, Position] = BUILT_IN_PORTS) -> Position:
    """A port code, the text `LAT,LON`, or a pair of numbers."""
    parts = place.split(",") if isinstance(place, str) else list(place)
    if len(parts) == 2:
        return checked_position(*parts)
    code = str(place).strip()
    position = ports.get(code) or ports.get(code.upper())
    if position is None:
        raise InputError(
            f"'{place}' is not a known port. Use one of {', '.join(sorted(ports))}, or LAT,LON."
        )
    return position


def checked_code(code: str) -> str:
    if not code.strip() or "-" in code or not code.isprintable():
        raise InputError(
            f"{code!r} cannot be a port code. Write it on one line and without a hyphen, which "
            "joins two codes into an ODP."
        )
    return code


def pair_of(odp: str) -> str:
    """The name that both directions share."""
    return "-".join(sorted(odp.split("-")))


def read_ports(path: Path) -> dict[str, Position]:
    """Read a CSV file with the columns code, lat and lon."""
    ports: dict[str, Position] = {}
    for line, (code, lat, lon) in read_columns(path, ["code", "lat", "lon"]):
        try:
            position = checked_position(lat, lon)
            if ports.setdefault(checked_code(code), position) != position:
                raise InputError(f"{code} is listed with two positions. Keep one.")
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return ports
