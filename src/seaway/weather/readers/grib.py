"""GRIB, through cfgrib. A file gives a dataset for each grid and level that it holds."""

from importlib.util import find_spec
from pathlib import Path

import xarray as xr

from seaway.errors import InputError


def is_grib(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(128)
    return b"GRIB" in start and not start.startswith((b"CDF", b"\x89HDF"))


def open_grib(path: Path) -> list[xr.Dataset]:
    if find_spec("cfgrib") is None:
        raise InputError(f"{path} is GRIB, which needs an extra. Run `pip install cfgrib eccodes`.")
    import cfgrib
    from eccodes import GribInternalError

    try:
        # No index is written beside the user's file, and a damaged message is not skipped.
        options = {"indexpath": "", "errors": "raise"}
        return cfgrib.open_datasets(str(path), backend_kwargs=options, decode_timedelta=False)
    except (GribInternalError, EOFError, KeyError) as error:
        raise ValueError(str(error)) from None
