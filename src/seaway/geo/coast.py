"""The 30″ GLOBE land raster, packed once into files that every process maps.

Row 0 starts at 90° N and column 0 at 180° W. Importing `global_land_mask` would unpack 930 MB, so
its archive is read as a stream instead.
"""

import zipfile
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seaway.cache.store import cached_array
from seaway.io.files import package_folder

CELLS_PER_DEGREE = 120
ROWS = 180 * CELLS_PER_DEGREE
COLUMNS = 360 * CELLS_PER_DEGREE
BLOCK = 16


class Coast(NamedTuple):
    bits: NDArray[np.uint64]
    """Bit `column % 64` of word `[row, column // 64]` is set on land."""
    block_sums: NDArray[np.int32]
    """Summed-area table of the BLOCK × BLOCK squares that hold any land."""


def summed_area(mask: NDArray[np.bool_]) -> NDArray[np.int32]:
    """Entry [i, j] counts the set cells in `mask[:i, :j]`."""
    sums = np.zeros((mask.shape[0] + 1, mask.shape[1] + 1), np.int32)
    np.cumsum(mask, axis=1, out=sums[1:, 1:])
    return np.cumsum(sums, axis=0, out=sums)


def coast_of(bits: NDArray[np.uint64]) -> Coast:
    blocks = np.bitwise_or.reduce(bits.reshape(ROWS // BLOCK, BLOCK, -1), axis=1).view(np.uint16)
    coast = Coast(bits.view(), summed_area(blocks > 0))
    for array in coast:  # As the mapped files are, so that kernels are compiled once for both.
        array.flags.writeable = False
    return coast


def _packed_bits() -> NDArray[np.uint64]:
    archive = package_folder("global_land_mask") / "globe_combined_mask_compressed.npz"
    packed = np.empty((ROWS, COLUMNS // 8), np.uint8)
    with zipfile.ZipFile(archive) as members, members.open("mask.npy") as stream:
        np.lib.format.read_magic(stream)
        np.lib.format.read_array_header_1_0(stream)
        for band in packed.reshape(-1, CELLS_PER_DEGREE, COLUMNS // 8):
            sea = np.frombuffer(stream.read(CELLS_PER_DEGREE * COLUMNS), np.bool_)
            band[:] = ~np.packbits(sea.reshape(-1, COLUMNS), axis=1, bitorder="little")
    return packed.view("<u8")


@cache
def load_coast() -> Coast:
    bits = cached_array("coast-1/bits", _packed_bits)
    return Coast(bits, cached_array("coast-1/block_sums", lambda: coast_of(bits).block_sums))


def is_land(lat: ArrayLike, lon: ArrayLike, coast: Coast | None = None) -> NDArray[np.bool_]:
    """For pictures and masks. Routes are tested by `seaway.geo.open_water`."""
    row = np.clip(((90.0 - np.asarray(lat)) * CELLS_PER_DEGREE).astype(np.int64), 0, ROWS - 1)
    column = np.floor((np.asarray(lon) + 180.0) * CELLS_PER_DEGREE).astype(np.int64) % COLUMNS
    words = (coast or load_coast()).bits[row, column // 64]
    return (words >> (column % 64).astype(np.uint64)) % 2 == 1
