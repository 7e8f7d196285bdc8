"""NetCDF, and Zarr, which has the same model of data."""

import re
from pathlib import Path
from typing import Any

import xarray as xr

_COORDINATE_NAME = re.compile(r"(nav_|x)?(lat|lon|long|latitude|longitude)(_\w+)?|(valid_)?time")
_COORDINATE_KINDS = "latitude", "longitude", "realization", "forecast_reference_time"


def is_netcdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def _check_length(path: Path) -> None:
    """The library reads the missing end of a classic file as zeros, which would pass for a calm."""
    with path.open("rb") as file:
        if file.read(4) not in (b"CDF\x01", b"CDF\x02"):
            return
        from scipy.io import netcdf_file

        file.seek(0)
        try:
            # SciPy maps each variable at its declared place, and so fails where the file ends.
            netcdf_file(file, mmap=True).close()
        except (ValueError, TypeError, IndexError):
            raise ValueError("it is cut short") from None


def _is_coordinate(name: str, variable: xr.Variable) -> bool:
    """Many files fail to declare theirs."""
    return bool(
        _COORDINATE_NAME.fullmatch(name.lower())
        or str(variable.attrs.get("standard_name")) in _COORDINATE_KINDS
        or "grid_mapping_name" in variable.attrs
        or (name.lower() in ("depth", "realization", "member") and not variable.ndim)
    )


def with_coordinates(dataset: xr.Dataset) -> xr.Dataset:
    undeclared = [n for n in dataset.data_vars if _is_coordinate(str(n), dataset.variables[n])]
    return dataset.set_coords(undeclared)


def open_netcdf(path: Path) -> list[xr.Dataset]:
    if not path.is_dir():
        _check_length(path)
    engine = "zarr" if path.is_dir() else "netcdf4"
    # Only the time axis is decoded, later. HYCOM has a variable in "hours since analysis".
    raw: dict[str, Any] = {"decode_times": False, "decode_timedelta": False, "cache": False}
    dataset = xr.open_dataset(path, engine=engine, **raw)
    declared = with_coordinates(dataset)
    declared.set_close(dataset.close)
    return [declared]
