"""No-go zones: no leg may enter a cell that a polygon of a GeoJSON file touches."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

import numpy as np

from seaway.constraints.base import ClosedArea
from seaway.errors import InputError
from seaway.geo.coast import Coast, coast_of
from seaway.geo.geojson import read_geometries
from seaway.geo.spans import as_bits, polygon
from seaway.geo.sphere import Floats
from seaway.io.limits import ZONE_VERTICES, check_limit
from seaway.io.tables import read_user_bytes


def _closed(ring: Floats, path: Path) -> Floats:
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


def read_zones(path: Path) -> list[list[Floats]]:
    """Each polygon's closed rings."""
    geometries = read_geometries(path)
    others = sorted({kind for kind, _ in geometries} - {"Polygon"})
    if others or not any(rings for _, rings in geometries):
        has = f"a {others[0]}, which has no area" if others else "no polygon"
        raise InputError(f"{path} holds {has}. Give the no-go zones as polygons alone.")
    count = sum(len(ring) for _, rings in geometries for ring in rings)
    check_limit(count, ZONE_VERTICES, f"{path} has {{}} corners", "Simplify its polygons.")
    return [[_closed(ring, path) for ring in rings] for _, rings in geometries if rings]


@dataclass(frozen=True)
class NoGoZones(ClosedArea):
    digests: tuple[str, ...]
    """Of the files' content, which is all that tells these zones from others."""
    paths: Sequence[Path] = field(compare=False, repr=False)
    verb = "enters a no-go zone"

    @classmethod
    def from_files(cls, paths: Sequence[Path]) -> Self:
        return cls(tuple(hashlib.sha256(read_user_bytes(p)).hexdigest() for p in paths), paths)

    def closed_cells(self) -> tuple[Coast, list[str]]:
        zones = [polygon(rings) for path in self.paths for rings in read_zones(path)]
        return coast_of(as_bits(np.vstack(zones))), []
