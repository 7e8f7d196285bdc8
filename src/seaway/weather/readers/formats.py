"""Open NetCDF, Zarr or GRIB as a set of variables, without reading their values."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from seaway.errors import InputError
from seaway.weather.readers.netcdf import check_length

# Only the time axis is decoded, later. HYCOM has a variable in "hours since analysis".
_RAW_TIMES: dict[str, Any] = {"decode_times": False, "decode_timedelta": False, "cache": False}
_POSITIONS = {"lat", "latitude", "lon", "longitude", "nav_lat", "nav_lon", "time", "valid_time"}


class Container(NamedTuple):
    variables: list[xr.DataArray]
    """In GRIB, two may share a name."""
    attrs: dict[Any, Any]


def _kind(path: Path) -> str:
    if path.is_dir():
        return "Zarr"
    with path.open("rb") as file:
        start = file.read(128)
    return "GRIB" if b"GRIB" in start and not start.startswith((b"CDF", b"\x89HDF")) else "NetCDF"


def _open_grib(path: Path) -> list[xr.Dataset]:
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


def _open(path: Path, kind: str) -> list[xr.Dataset]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if kind == "GRIB":
            return _open_grib(path)
        if kind == "Zarr":
            return [xr.open_dataset(path, engine="zarr", **_RAW_TIMES)]
        return [xr.open_dataset(path, engine="netcdf4", **_RAW_TIMES)]


@contextmanager
def open_container(path: Path) -> Iterator[Container]:
    kind = "weather"
    try:
        kind = _kind(path)
        datasets = _open(path, kind)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error).split(". ")[0]
        raise InputError(
            f"Cannot read {path} as {kind} ({cause}). Fetch it again, or leave it out of the glob."
        ) from None
    with ExitStack() as stack:
        variables: list[xr.DataArray] = []
        for dataset in map(stack.enter_context, datasets):
            positions = [name for name in dataset.data_vars if str(name).lower() in _POSITIONS]
            variables += dataset.set_coords(positions).data_vars.values()
        if kind == "NetCDF":
            check_length(path)
        yield Container(variables, dict(datasets[0].attrs) if datasets else {})
