"""Synthetic weather from formulas, and other things that tests set up."""

import subprocess
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import xarray as xr

import reference

START = "2023-01-01"
# A stretch of the North Pacific with no land in it.
WEST, EAST, NORTH = (35.0, -150.0), (35.0, -144.0), (39.0, -150.0)
LATS, LONS = np.arange(28, 46.01, 0.25), np.arange(-158, -135.99, 0.25)


def _dataset(parts, units, hours, lats, lons):
    t, lat, lon = np.meshgrid(np.asarray(hours, float), lats, lons, indexing="ij")
    times = np.datetime64(START, "s") + (np.asarray(hours) * 3600).astype("timedelta64[s]")
    variables = {
        name: (
            ("time", "latitude", "longitude"),
            np.zeros(t.shape) + (part(t, lat, lon) if callable(part) else part),
            {"units": unit},
        )
        for (name, part), unit in zip(parts.items(), units, strict=True)
    }
    return xr.Dataset(variables, {"time": times, "latitude": lats, "longitude": lons})


def currents(east=0.0, north=0.0, hours=(0,), lats=LATS, lons=LONS):
    """Each part is a number, or a function of hours, latitude and longitude."""
    return _dataset({"uo": east, "vo": north}, ["m s-1"] * 2, hours, lats, lons)


def waves(height, coming_from, hours=(0,), lats=LATS, lons=LONS):
    return _dataset({"VHM0": height, "VMDR": coming_from}, ["m", "degree"], hours, lats, lons)


def ripples(seed, size, mean=0.0, degrees=1.5, hours=30.0):
    """A seeded field that varies over about these distances and times."""
    random = np.random.default_rng(seed)
    modes = random.normal(0, 1, (6, 4)) * [3 / hours, 3 / degrees, 3 / degrees, 10]
    return lambda t, lat, lon: (
        mean + size / 3 * sum(np.sin(a * t + b * lat + c * lon + d) for a, b, c, d in modes)
    )


def saved(dataset, path, **options):
    dataset.to_netcdf(path, **options)
    return path


@cache
def _globe():
    folder = Path(find_spec("global_land_mask").origin).parent
    return np.packbits(np.load(folder / "globe_combined_mask_compressed.npz")["mask"], axis=1)


def on_land(positions):
    """The published raster, read without Seaway."""
    lat, lon = np.asarray(positions).T[:2]
    row, column = ((90 - lat) * 120).astype(int), ((lon + 180) * 120).astype(int) % 43200
    return (_globe()[row, column // 8] >> (7 - column % 8)) & 1 == 0


def stays_at_sea(track, metres=25.0):
    return not on_land(reference.split(track, metres)).any()


def command(*arguments, **options):
    """Run `seaway` as a user would."""
    words = [sys.executable, "-m", "seaway", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, **options)
