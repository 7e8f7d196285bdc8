"""What a fuel route's file says beyond its track: when it leaves, and each leg's power."""

import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seaway.errors import InputError
from seaway.io.tables import parse_large_number, read_columns
from seaway.io.times import parse_time


def read_start_and_powers(path: Path) -> tuple[int | None, NDArray[np.float64]]:
    """The first time stamp, if any, is a choice as the powers are. No other is read."""
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path} cannot hold the legs' powers. Give the route as .csv.")
    rows = read_columns(path, ["lat", "lon", "power_kw"], optional=["ts"])
    powers = [parse_large_number(cells[2]) for _, cells in rows[:-1]]
    for (line, cells), kw in zip(rows, powers, strict=False):
        if math.isnan(kw):
            raise InputError(
                f"{path}, line {line}: power_kw is '{cells[2]}'. Give the kW of the leg that "
                "starts there, without thousands' marks."
            )
    line, (*_, start) = rows[0]
    try:
        return parse_time(start) if start else None, np.array(powers)
    except InputError as error:
        raise InputError(f"{path}, line {line}: {error}") from None
