"""Land: no leg may touch a land cell of the GLOBE raster, except in a canal that is open."""

from collections.abc import Sequence
from dataclasses import dataclass

from seaway.constraints.base import ClosedArea, cells_of
from seaway.constraints.canals import canal_cells
from seaway.geo.coast import Coast, coast_of, load_coast


@dataclass(frozen=True)
class Land(ClosedArea):
    canals: tuple[str, ...] = ()
    status = "crosses_land"
    verb = "touches land"

    def closed_cells(self) -> tuple[Coast, list[str]]:
        land = load_coast()
        return coast_of(land.bits & ~canal_cells(self.canals)) if self.canals else land, []


def land_with(canals: Sequence[str]) -> Coast:
    return cells_of(Land(tuple(canals)))[0]
