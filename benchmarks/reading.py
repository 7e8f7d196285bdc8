"""Time the reading of weather: python benchmarks/reading.py [ANOTHER_CHECKOUT]

Plain files are timed beside xarray alone, or beside the other checkout's Seaway. Each measurement
has a process of its own.
"""

import importlib
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyproj
import xarray as xr

from seaway.geo.grid import Region
from seaway.io.times import DAY
from seaway.weather.cube import crop_sources, write_cube
from seaway.weather.sources.files import FileSource
from seaway.weather.sources.synthetic.writer import write_synthetic
from seaway.weather.tile_builder import write_tile

SOURCE = Path(__file__).parents[1] / "src"
OCEAN, ARCTIC = Region(30, 60, -75, 0), Region(62, 80, -20, 40)
DAYS, REPEATS = 28, 3


def write_mesh(path: Path, steps: int) -> None:
    """250 × 250 nodes, 8 km apart on a polar stereographic projection."""
    projection = pyproj.Proj("+proj=stere +lat_0=90 +lat_ts=60 +lon_0=58")
    x, y = (middle + 8000.0 * np.arange(-125, 125) for middle in projection(10, 71))
    lon, lat = projection(*np.meshgrid(x, y), inverse=True)
    values = np.where(lat + lon / 3 < 68, np.nan, np.sin(3 * lat) * np.cos(lon)).astype("f4")
    coords = {"lat": (("y", "x"), lat), "lon": (("y", "x"), lon)}
    data = xr.Dataset(coords=coords | {"time": np.arange(steps).astype("datetime64[h]")})
    for axis in "xy":
        attrs = {"standard_name": f"sea_water_{axis}_velocity", "units": "m s-1"}
        data[f"along_{axis}"] = (
            ("time", "y", "x"),
            np.broadcast_to(values, (steps, 250, 250)),
            attrs,
        )
    data.to_netcdf(path)


def measure(task: str, pattern: str) -> None:
    """Print the CPU seconds of each stage, and the peak memory."""
    for module in ("netCDF4", "zarr", "dask.array", "scipy.ndimage", "scipy.spatial"):
        importlib.import_module(module)
    xr.backends.list_engines()
    region, marks = ARCTIC if task == "mesh" else OCEAN, [time.process_time()]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SEAWAY_CACHE"] = folder
        if task == "xarray":
            for path in sorted(Path(pattern).parent.glob(Path(pattern).name)):
                xr.load_dataset(path)
            marks.append(time.process_time())
        else:
            source = FileSource("currents", [pattern])
            marks.append(time.process_time())
            write_cube("currents", source.paths, region, Path(folder, "cube.zarr"), source.hints)
            marks.append(time.process_time())
            with crop_sources("currents", source.paths, region, source.hints) as cube:
                write_tile(cube, Path(folder, "tile.npy"), 3)
            marks.append(time.process_time())
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps([*np.diff(marks), megabytes]))


def best_of(*runs: tuple[Path, str, Path]) -> list[np.ndarray]:
    """Each run is a checkout's source, a task and its files. They take turns."""

    def once(source: Path, task: str, pattern: Path) -> list[float]:
        command = [sys.executable, __file__, "--measure", task, str(pattern)]
        env = os.environ | {"PYTHONPATH": str(source)}
        return json.loads(subprocess.check_output(command, env=env))

    rounds = [[once(*run) for run in runs] for _ in range(REPEATS)]
    return [np.min(figures, axis=0) for figures in zip(*rounds, strict=True)]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for day in range(DAYS):
            write_synthetic("currents", OCEAN, [day * DAY], 1, 1 / 12, folder / f"day{day:02}.nc")
        plain, other = folder / "day*.nc", sys.argv[1:]
        rival = (Path(other[0], "src"), "plain", plain) if other else (SOURCE, "xarray", plain)
        own, baseline = best_of((SOURCE, "plain", plain), rival)
        print(f"{DAYS} daily files of synthetic currents at 1/12°, in Copernicus's layout")
        for k, stage in enumerate(("headers", "to a cube", "to a tile")):
            ratio = own[k] / baseline[k if other else 0]
            print(f"  {stage:10}{own[k]:6.2f} s, {ratio:.2f} x {other[0] if other else 'xarray'}")
        counts = 8, 80
        for steps in counts:
            write_mesh(folder / f"mesh{steps}.nc", steps)
        few, many = best_of(*((SOURCE, "mesh", folder / f"mesh{steps}.nc") for steps in counts))
        print("A polar stereographic grid of 250 × 250 nodes, to a cube")
        for steps, figures in zip(counts, (few, many), strict=True):
            print(f"  {steps:4} steps{figures[1]:6.2f} s, {figures[-1]:.0f} MB")
        print(f"  {many[1] / few[1]:.1f} x the time, {many[-1] / few[-1]:.2f} x the memory")


if __name__ == "__main__":
    measure(*sys.argv[2:]) if sys.argv[1:2] == ["--measure"] else main()
