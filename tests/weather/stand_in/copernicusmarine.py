"""Stands in for the Copernicus Marine toolbox, with its habits. It makes synthetic data.

Calls are noted in `calls.jsonl`, in the working directory. A file `fault` there names a mishap.
"""

import json
import logging
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from scipy.ndimage import binary_erosion

from seaway.geo.coast import is_land


class InvalidUsernameOrPassword(Exception):
    pass


def _axis(low, high):
    return (np.arange(np.ceil(low * 12), np.floor(high * 12) + 1) / 12).astype("f4")


def subset(*, username, password, output_directory, output_filename, overwrite=False, **request):
    with Path("calls.jsonl").open("a") as calls:
        print(json.dumps(request, default=str), file=calls)
    fault = Path("fault").read_text() if Path("fault").exists() else ""
    logging.getLogger("copernicusmarine").warning(f"Signing in as {username}")
    if fault == "password":
        raise InvalidUsernameOrPassword(f"{username}:{password} was refused")
    start, end = (request[f"{k}_datetime"].replace(tzinfo=None) for k in ("start", "end"))
    if fault == f"{start:%Y-%m-%d}":
        raise ConnectionError("reset by peer")
    currents = "uo" in request["variables"]
    times = pd.date_range(start, end, freq="24h" if currents else "3h")
    times = times[times >= "2022-11-01T03:00"]  # Where the analysis of the waves begins.
    lats, lons = (
        _axis(request[f"minimum_{k}itude"], request[f"maximum_{k}itude"]) for k in ("lat", "long")
    )
    land = binary_erosion(is_land(lats[:, None], lons))
    # The east current is a hundredth of the day of the month, in m/s.
    first = 0.01 * times.day.to_numpy()[:, None, None] if currents else 2.0
    shape = (len(times), len(lats), len(lons))
    values = [np.where(land, np.nan, np.full(shape, v)).astype("f4") for v in (first, 0.0, 8.0)]
    if fault == "chunk":
        values[1][-1, :20, :20] = np.nan
    data = xr.Dataset(
        {
            name: (("time", "latitude", "longitude"), part)
            for name, part in zip(request["variables"], values, strict=False)
        },
        {"time": times, "latitude": lats, "longitude": lons},
        {"source": "A stand-in"},
    )
    data = data.expand_dims(depth=[0.494025], axis=1) if currents else data
    cuts = {"days": {"time": slice(-1)}, "east": {"longitude": slice(-6)}}
    path = Path(output_directory) / output_filename
    if path.exists() and not overwrite:
        path = path.with_stem(f"{path.stem}_(1)")
    data.isel(cuts.get(fault, {})).to_netcdf(path)
    if fault == "short":
        path.write_bytes(path.read_bytes()[:-5000])
