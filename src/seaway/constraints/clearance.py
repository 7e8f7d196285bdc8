"""The land raster, grown by a clearance."""

import math

import numpy as np

from seaway.cache.digest import code_digest
from seaway.cache.kernels import inner, kernel
from seaway.cache.store import cache_directory
from seaway.geo.coast import CELLS_PER_DEGREE, COLUMNS, ROWS, load_coast
from seaway.geo.spans import CELL_M, Bits, span_word
from seaway.io.files import atomic

_WORDS = COLUMNS // 64


@inner
def _stamp(grown: Bits, row: int, column: int, cells: float) -> None:
    """Set each cell that has any point within so many cells' heights of this one."""
    reach = math.ceil(cells)
    for other in range(max(row - reach, 0), min(row + reach + 1, ROWS)):
        down = max(abs(other - row) - 1, 0)
        poleward = max(abs(row + 0.5 - ROWS / 2), abs(other + 0.5 - ROWS / 2)) + 0.5
        squeeze = max(math.cos(math.radians(poleward / CELLS_PER_DEGREE)), 0.01)
        across = math.ceil(math.sqrt(cells**2 - down**2) / squeeze)
        for word in range((column - across) // 64, (column + across) // 64 + 1):
            grown[other, word % _WORDS] |= span_word(column - across, column + across, word)


@kernel
def _grow(land: Bits, cells: float) -> Bits:
    grown, one, top = land.copy(), np.uint64(1), np.uint64(63)
    for row in range(1, ROWS - 1):
        for word in range(_WORDS):
            here = land[row, word]
            west = here << one | land[row, word - 1] >> top
            east = here >> one | land[row, (word + 1) % _WORDS] << top
            shore = here & ~(west & east & land[row - 1, word] & land[row + 1, word])
            for bit in range(64 if shore else 0):
                if shore >> np.uint64(bit) & one:
                    _stamp(grown, row, 64 * word + bit, cells)
    return grown


def grown_land(clearance_m: float) -> Bits:
    """Set wherever any part of a cell is nearer land than this. It is kept in the cache."""
    path = cache_directory() / "clearances" / f"{clearance_m:.0f}-{code_digest(__name__)}.npy"
    if not path.exists():
        with atomic(path) as draft, draft.open("wb") as file:
            np.save(file, _grow(load_coast().bits, math.ceil(clearance_m) / CELL_M))
    return np.asarray(np.load(path, mmap_mode="r"))
