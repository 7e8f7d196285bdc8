"""Route files, in the benchmark's format: CSV with the columns lat, lon and ts."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seaway.errors import InputError
from seaway.files import write_text
from seaway.geo.ports import checked_position
from seaway.tables import read_columns
from seaway.times import iso_time
from seaway.voyage.route import Route


def check_format(path: Path) -> None:
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path} is in no route format that Seaway knows. Use a .csv file.")


def write_route(route: Route | None, path: Path) -> None:
    """A voyage without a route gets the header alone."""
    check_format(path)
    lines = ["lat,lon,ts"]
    if route is not None:
        for (lat, lon), seconds in zip(route.track.tolist(), route.seconds.tolist(), strict=True):
            lines.append(f"{lat:.6f},{lon:.6f},{iso_time(route.departure + seconds)}")
    write_text(path, "\n".join(lines) + "\n")


def read_track(path: Path) -> NDArray[np.float64]:
    """The waypoints alone: time stamps that come with a route are never trusted."""
    check_format(path)
    positions = []
    for line, (lat, lon) in read_columns(path, ["lat", "lon"]):
        try:
            positions.append(checked_position(lat, lon))
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    if len(positions) < 2:
        raise InputError(f"{path} has {len(positions)} waypoints. A route needs at least two.")
    return np.array(positions, np.float64)
