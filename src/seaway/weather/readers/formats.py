"""Open a file of any known format as a set of variables, without reading their values."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from seaway.errors import InputError
from seaway.weather.readers.grib import is_grib, open_grib
from seaway.weather.readers.netcdf import open_netcdf

_FORMATS: dict[str, tuple[Callable[[Path], bool], Callable[[Path], list[xr.Dataset]]]] = {
    "Zarr": (Path.is_dir, open_netcdf),
    "GRIB": (is_grib, open_grib),
    "NetCDF": (Path.exists, open_netcdf),
}
"""How each is recognised, in the order in which they are tried, and how it is opened."""
_POSITIONS = {"lat", "latitude", "lon", "longitude", "nav_lat", "nav_lon", "time", "valid_time"}


class Container(NamedTuple):
    variables: list[xr.DataArray]
    """In GRIB, two may share a name."""
    attrs: dict[Any, Any]


@contextmanager
def open_container(path: Path) -> Iterator[Container]:
    kind = "weather"
    try:
        kind = next((name for name, (fits, _) in _FORMATS.items() if fits(path)), "NetCDF")
        with warnings.catch_warnings(action="ignore"):
            datasets = _FORMATS[kind][1](path)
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
        yield Container(variables, dict(datasets[0].attrs) if datasets else {})
