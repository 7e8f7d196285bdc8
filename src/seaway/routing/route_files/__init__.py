"""Route files, in the format that their extension names."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from seaway.errors import InputError
from seaway.geo.positions import Position
from seaway.geo.sphere import Floats
from seaway.io.files import write_text
from seaway.io.limits import WAYPOINTS, check_limit
from seaway.routing.route_files.geojson import as_geojson, read_geojson
from seaway.routing.route_files.gpx import as_gpx, read_gpx
from seaway.routing.route_files.rtz import as_rtz, read_rtz
from seaway.routing.route_files.table import as_csv, read_csv
from seaway.sailing.route import Route

_FORMATS: dict[str, tuple[Callable[[Path], list[Position]], Callable[[Route, str], str]]] = {
    ".csv": (read_csv, as_csv),
    ".geojson": (read_geojson, as_geojson),
    ".json": (read_geojson, as_geojson),
    ".gpx": (read_gpx, as_gpx),
    ".rtz": (read_rtz, as_rtz),
}
FOR_NAVIGATION = ".gpx", ".rtz"
MAP = ".png"


def check_format(path: Path, *others: str) -> None:
    if path.suffix.lower() not in (*_FORMATS, *others):
        known = ", ".join([*_FORMATS, *others])
        raise InputError(f"{path} is in no route format that Seaway knows. Use one of {known}.")


def write_route(route: Route | None, path: Path) -> None:
    """A voyage without a route gets a file without waypoints."""
    empty = Route(np.empty((0, 2)), np.empty(0), 0, 0.0, 0.0)
    check_format(path)
    write_text(path, _FORMATS[path.suffix.lower()][1](route or empty, path.stem))


def read_track(path: Path) -> Floats:
    """The waypoints alone: time stamps that come with a route are never trusted."""
    check_format(path)
    positions = _FORMATS[path.suffix.lower()][0](path)
    if len(positions) < 2:
        raise InputError(f"{path} has {len(positions)} waypoints. A route needs at least two.")
    check_limit(len(positions), WAYPOINTS, f"{path} has {{}} waypoints", "Thin the route.")
    return np.array(positions, np.float64)
