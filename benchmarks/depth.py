"""The time and memory of an ocean crossing with a global depth file, against one without.

The file is synthetic, with the size and layout of GEBCO's: 86,400 × 43,200 nodes of int16, 7.5 GB.
Its sea deepens by 8 m for each cell of the land raster from the shore.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import netCDF4
import numpy as np
from scipy.ndimage import distance_transform_cdt

from seaway.cache.store import cache_directory
from seaway.geo.coast import ROWS, load_coast

VOYAGE = ["route", "--from", "DEHAM", "--to", "USNYC", "--speed", "12"]
BAND, HALO = 600, 40
PER_VOYAGE = "passages", "shallows", "depth_files", "canal_notes"
"""The parts of the cache that a first run lacks."""


def write_world(path: Path) -> None:
    with netCDF4.Dataset(path, "w") as file:
        for name, count, first, units in (
            ("lat", 43200, -90, "north"),
            ("lon", 86400, -180, "east"),
        ):
            file.createDimension(name, count)
            axis = file.createVariable(name, "f8", (name,))
            axis[:], axis.units = first + (np.arange(count) + 0.5) / 240, f"degrees_{units}"
        heights = file.createVariable("elevation", "i2", ("lat", "lon"), fill_value=False)
        for top in range(0, ROWS, BAND):
            start = max(top - HALO, 0)
            words = load_coast().bits[start : top + BAND + HALO]
            sea = np.unpackbits(words.view(np.uint8), axis=1, bitorder="little") == 0
            cells = distance_transform_cdt(sea)[top - start :][:BAND].astype(np.uint32)
            band = (4 - 8 * np.minimum(cells, HALO).astype(np.int16))[::-1]
            heights[2 * (ROWS - top - BAND) : 2 * (ROWS - top)] = band.repeat(2, 0).repeat(2, 1)


def measure(options: list[str], cache: Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    started, env = time.perf_counter(), os.environ | {"SEAWAY_CACHE": str(cache)}
    words = [sys.executable, "-m", "seaway", *VOYAGE, *options]
    process = subprocess.Popen(words, env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, words
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def main() -> None:
    if sys.argv[1:]:  # In a process of its own, since a child starts with its parent's memory.
        return write_world(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as folder:
        world, cache = Path(folder, "world.nc"), Path(folder, "cache")
        subprocess.run([sys.executable, __file__, world], check=True)
        cache.mkdir()
        for name in ("kernels", "coast-1"):
            (cache / name).symlink_to(cache_directory() / name)
        cases = [], ["--draught", "12", "--depth", str(world)]
        measure(cases[1], cache)  # To compile.
        runs = np.empty((5, 2, 2, 2))
        for run, case in np.ndindex(5, 2):
            for name in PER_VOYAGE:
                shutil.rmtree(cache / name, ignore_errors=True)
            runs[run, :, case] = [measure(cases[case], cache) for _ in range(2)]
    for label, (plain, deep) in zip(("First run", "Again"), np.median(runs, axis=0), strict=True):
        for unit, without, given in zip(("s", "MB"), plain, deep, strict=True):
            print(f"{label}: {given:.1f} {unit} against {without:.1f}, {given / without:.2f} times")


if __name__ == "__main__":
    main()
