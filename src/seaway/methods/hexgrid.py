"""The H3 graph of a voyage, with finer cells in the straits and ports on its way."""

import itertools
from functools import cache

import h3.api.basic_int as h3
import numpy as np
from h3.api import memview_int
from numpy.typing import NDArray

from seaway.cache.digest import code_digest
from seaway.cache.store import cached_array, cached_folder
from seaway.errors import VoyageError
from seaway.geo.grid import Region
from seaway.geo.open_water import METHOD_MARGIN_M, OpenWater, legs_open, points_open
from seaway.geo.sphere import METRES_PER_DEGREE
from seaway.geo.tracks import Track, as_track, densify, point_table
from seaway.methods.graph import Graph
from seaway.routing.voyage import Voyage

_FINEST_RESOLUTION = 11
"""Cells of 30 m. Where even these do not fit, the passage's own point is the node."""
_MAX_CELLS = 2_000_000

Cells = NDArray[np.uint64]


def edge_m(resolution: int) -> float:
    return float(h3.average_hexagon_edge_length(resolution, "m"))


def _centres(cells: list[int]) -> Track:
    return as_track([h3.cell_to_latlng(cell) for cell in cells])


def _cells_in(region: Region, resolution: int) -> tuple[Cells, Track]:
    """Descend from the base cells, which unlike a polygon is safe at the poles and at 180°."""
    cells = sorted(h3.get_res0_cells())
    for level in range(resolution + 1):
        if level:
            if 7 * len(cells) > _MAX_CELLS:
                raise VoyageError(
                    "no_route",
                    f"Resolution {resolution} puts over {_MAX_CELLS:,} cells in this voyage's "
                    "region. Use a lower one.",
                )
            cells = [child for cell in cells for child in h3.cell_to_children(cell)]
        centres = _centres(cells)
        lat, lon = centres.T
        reach = 0.0 if level == resolution else 1.5 * edge_m(level) / METRES_PER_DEGREE
        across = reach / np.cos(np.radians(np.minimum(np.abs(lat) + reach, 89.99)))
        off_centre = np.abs((lon - (region.west + region.east) / 2 + 180.0) % 360.0 - 180.0)
        inside = off_centre <= (region.east - region.west) / 2 + across
        inside &= np.abs(lat - lat.clip(region.south, region.north)) <= reach
        cells = list(itertools.compress(cells, inside))
    order = np.argsort(np.array(cells, np.uint64))
    return np.array(cells, np.uint64)[order], as_track(centres[inside][order])


def _refined_nodes(water: OpenWater, passage: Track, resolution: int) -> tuple[list[int], Track]:
    """Nodes that join the two ends whatever the grid, and the cell that each belongs to.

    The cells that the passage runs through make a chain. A cell gives way to a finer one until it
    fits in the sea room there, and its links clear the land. A fine cell brings its neighbours too.
    """
    samples = densify(passage, 0.5 * edge_m(resolution))
    levels = np.full(len(samples), resolution)
    for level in range(resolution, _FINEST_RESOLUTION):
        levels[(levels == level) & ~points_open(water, samples, edge_m(level))] += 1
    levels[[0, -1]] = _FINEST_RESOLUTION + 1
    chain = samples.copy()
    changed = np.arange(1, len(samples) - 1)
    while len(changed):
        for k in changed:
            cell = h3.latlng_to_cell(*samples[k], int(levels[k]))
            chain[k] = h3.cell_to_latlng(cell) if levels[k] <= _FINEST_RESOLUTION else samples[k]
        broken = np.flatnonzero(~legs_open(water, chain, METHOD_MARGIN_M))
        coarser = np.unique(broken + (levels[broken + 1] < levels[broken]))
        changed = coarser[levels[coarser] <= _FINEST_RESOLUTION]
        levels[changed] += 1

    nodes: dict[tuple[int, tuple[float, float]], None] = {}
    for (lat, lon), level in zip(samples.tolist(), levels.tolist(), strict=True):
        positions = [(lat, lon)]
        if level <= _FINEST_RESOLUTION:
            cells = h3.grid_disk(h3.latlng_to_cell(lat, lon, level), int(level > resolution))
            positions = [h3.cell_to_latlng(cell) for cell in sorted(cells)]
        home = h3.latlng_to_cell(lat, lon, resolution)
        nodes.update(dict.fromkeys((home, position) for position in positions))
    return [home for home, _ in nodes], as_track([position for _, position in nodes])


def _disks(cells: Cells, rings: int) -> NDArray[np.int32]:
    around = np.zeros((len(cells), 1 + 3 * rings * (rings + 1)), np.uint64)
    for row, cell in zip(around, cells.tolist(), strict=True):
        disk = memview_int.grid_disk(cell, rings)
        row[: len(disk)] = disk
    index = np.searchsorted(cells, around).clip(max=len(cells) - 1)
    return np.where(cells[index] == around, index, -1).astype(np.int32)


class _Grid:
    """A region's cells, land included. Asking H3 for them takes longer than most searches."""

    def __init__(self, region: Region, resolution: int) -> None:
        self._folder = cached_folder("hexagons", (region, resolution, code_digest(__name__)))
        found = cache(lambda: _cells_in(region, resolution))
        self.cells = cached_array(self._folder / "cells", lambda: found()[0])
        self.centres = cached_array(self._folder / "centres", lambda: found()[1])

    def disks(self, used: Cells, rings: int) -> NDArray[np.int32]:
        """As `_disks`. A small region may have no cell at all, or lack one of the passage's."""
        if not np.isin(used, self.cells, assume_unique=True).all():
            return _disks(used, rings)
        every = cached_array(self._folder / f"disks_{rings}", lambda: _disks(self.cells, rings))
        rows, place = np.searchsorted(self.cells, used), np.full(len(self.cells) + 1, -1, np.int32)
        place[rows] = np.arange(len(used))
        return place[every[rows]]


def build_graph(voyage: Voyage, resolution: int, rings: int) -> Graph:
    water, passage, grid = voyage.water, voyage.passage, _Grid(voyage.region, resolution)
    cells, centres = grid.cells, grid.centres
    homes, refined = _refined_nodes(water, passage, resolution)
    on_chain = np.isin(cells, np.array(homes, np.uint64)[(_centres(homes) == refined).all(axis=1)])
    home = np.concatenate([np.array(homes, np.uint64), cells[~on_chain]])
    positions = as_track(np.vstack([refined, centres[~on_chain]]))
    kept = np.flatnonzero(points_open(water, positions, METHOD_MARGIN_M))
    order = kept[np.argsort(home[kept], kind="stable")]
    used, first_node, cell = np.unique(home[order], return_index=True, return_inverse=True)
    origin, destination = (int(np.flatnonzero(order == k)[0]) for k in (0, len(homes) - 1))
    points, first_node = point_table(positions[order]), np.append(first_node, len(order))
    return Graph(points, cell, first_node, grid.disks(used, rings), origin, destination)


def resolution_for(region: Region, cells: int) -> int:
    """The finest resolution that puts no more than this many cells in the region."""
    band = np.sin(np.radians(region.north)) - np.sin(np.radians(region.south))
    share = band / 2.0 * (region.east - region.west) / 360.0
    fitting = (r for r in range(_FINEST_RESOLUTION) if share * h3.get_num_cells(r) <= cells)
    return max(fitting, default=0)
