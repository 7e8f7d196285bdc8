"""Catch classic NetCDF files that are cut short.

The NetCDF library reads the missing part of such a file as zeros, which would pass for calm sea.
"""

from pathlib import Path

from seaway.errors import InputError


def check_length(path: Path) -> None:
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
