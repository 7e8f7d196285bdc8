"""No-go zones: the polygons of a GeoJSON file."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seaway.errors import InputError
from seaway.geo.geojson import read_geometries
from seaway.io.limits import ZONE_VERTICES, check_limit


def _closed(ring: NDArray[np.float64], path: Path) -> NDArray[np.float64]:
    if len(np.unique(ring, axis=0)) < 3:
        raise InputError(f"{path} has a polygon with fewer than three corners. Fix it.")
    ring = np.vstack([ring, ring[:1]])
    steps, on_seam = np.abs(np.diff(ring[:, 1])), np.abs(ring[:, 1]) == 180
    for k in np.flatnonzero((steps > 180) & ~(on_seam[:-1] & on_seam[1:])):
        raise InputError(
            f"{path} has an edge from longitude {ring[k, 1]:g} to {ring[k + 1, 1]:g}, which could "
            "go either way round. Split the polygon at 180°, or add a corner between the two."
        )
    return ring


def read_zones(path: Path) -> list[list[NDArray[np.float64]]]:
    """Each polygon's closed rings."""
    geometries = read_geometries(path)
    others = sorted({kind for kind, _ in geometries} - {"Polygon"})
    if others or not any(rings for _, rings in geometries):
        has = f"a {others[0]}, which has no area" if others else "no polygon"
        raise InputError(f"{path} holds {has}. Give the no-go zones as polygons alone.")
    count = sum(len(ring) for _, rings in geometries for ring in rings)
    check_limit(count, ZONE_VERTICES, f"{path} has {{}} corners", "Simplify its polygons.")
    return [[_closed(ring, path) for ring in rings] for _, rings in geometries if rings]
