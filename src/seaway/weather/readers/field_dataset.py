"""Open one file as a field in the layout of a cube, without reading its values."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import xarray as xr

from seaway.errors import InputError
from seaway.weather.readers.coordinates import on_cube_axes
from seaway.weather.readers.formats import Container, open_container
from seaway.weather.readers.variable_lookup import field_variables
from seaway.weather.timeline import could_be_daily_means, noon_of
from seaway.weather.variables import FIELDS, NO_HINTS, Hints


def says_daily_means(source: xr.Dataset) -> bool:
    """Copernicus says so only in the title."""
    return "daily mean" in str(source.attrs.get("title", "")).lower()


def _centred(source: xr.Dataset, hints: Hints) -> xr.Dataset:
    stamps = seconds_of(source)
    daily_means = hints.daily_means
    if daily_means is None:
        daily_means = says_daily_means(source) and could_be_daily_means(stamps)
    if daily_means:
        source = source.assign_coords(time=np.array(list(map(noon_of, stamps)), "datetime64[s]"))
    return source.assign_attrs(daily_means=daily_means)


def field_in(container: Container, field: str, hints: Hints, path: Path) -> xr.Dataset:
    """The field's variables under Copernicus's names, with axes in the file's own order.

    Their values are as stored: see `field_variables`. The dataset's attribute `daily_means` says
    whether its steps are that, and then they are stamped at noon.
    """
    found = field_variables(container.variables, field, hints, path)
    variables = {
        name: on_cube_axes(given, f"{path}: {given.name}", FIELDS[field].level_m)
        for name, given in found.items()
    }
    try:
        xr.align(*variables.values(), join="exact", copy=False)
    except ValueError:
        names = " and ".join(str(given.name) for given in found.values())
        raise InputError(f"{path}: {names} are on different grids. Regrid one.") from None
    return _centred(xr.Dataset(variables, attrs=container.attrs), hints)


@contextmanager
def open_source(path: Path, field: str, hints: Hints = NO_HINTS) -> Iterator[xr.Dataset]:
    with open_container(path) as container:
        yield field_in(container, field, hints, path)


def seconds_of(dataset: xr.Dataset) -> list[int]:
    """The time stamps, rounded: files that count in days or hours hold them inexactly."""
    milliseconds = dataset["time"].values.astype("datetime64[ms]").astype(np.int64)
    return [int(stamp) for stamp in (milliseconds + 500) // 1000]
