"""Route files, in the format that their extension names.

Each format's module has `read(path)`, which gives positions, and `text(route, name)`.
"""

import importlib
from pathlib import Path
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

from seaway.errors import InputError
from seaway.files import write_text
from seaway.limits import WAYPOINTS, check_limit
from seaway.voyage.route import Route

_MODULES = {
    ".csv": "table",
    ".geojson": "geojson",
    ".json": "geojson",
    ".gpx": "gpx",
    ".rtz": "rtz",
}
FOR_NAVIGATION = ".gpx", ".rtz"
MAP = ".png"


def check_format(path: Path, *others: str) -> None:
    if path.suffix.lower() not in (*_MODULES, *others):
        known = ", ".join([*_MODULES, *others])
        raise InputError(f"{path} is in no route format that Seaway knows. Use one of {known}.")


def _module(path: Path) -> ModuleType:
    check_format(path)
    return importlib.import_module(f"{__name__}.{_MODULES[path.suffix.lower()]}")


def write_route(route: Route | None, path: Path) -> None:
    """A voyage without a route gets a file without waypoints."""
    empty = Route(np.empty((0, 2)), np.empty(0), 0, 0.0, 0.0)
    write_text(path, _module(path).text(route or empty, path.stem))


def read_track(path: Path) -> NDArray[np.float64]:
    """The waypoints alone: time stamps that come with a route are never trusted."""
    positions = _module(path).read(path)
    if len(positions) < 2:
        raise InputError(f"{path} has {len(positions)} waypoints. A route needs at least two.")
    check_limit(len(positions), WAYPOINTS, f"{path} has {{}} waypoints", "Thin the route.")
    return np.array(positions, np.float64)
