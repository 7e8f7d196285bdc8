"""NetCDF, and Zarr, which has the same model of data."""

from pathlib import Path
from typing import Any

import xarray as xr

from seaway.errors import InputError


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
            raise InputError(f"{path} is cut short. Fetch it again.") from None


def open_netcdf(path: Path) -> list[xr.Dataset]:
    if not path.is_dir():
        _check_length(path)
    engine = "zarr" if path.is_dir() else "netcdf4"
    # Only the time axis is decoded, later. HYCOM has a variable in "hours since analysis".
    raw: dict[str, Any] = {"decode_times": False, "decode_timedelta": False, "cache": False}
    return [xr.open_dataset(path, engine=engine, **raw)]
