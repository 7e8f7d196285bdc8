"""Open one NetCDF file as a field in the layout of a cube, without reading its values."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import xarray as xr

from seaway.errors import InputError
from seaway.times import DAY
from seaway.weather.fields import FIELDS, NO_HINTS, Hints, Variable
from seaway.weather.netcdf3 import check_length

_AXIS_NAMES = {
    "time": {"time", "valid_time"},
    "latitude": {"latitude", "lat"},
    "longitude": {"longitude", "lon"},
    "depth": {"depth"},
}


def _find_variable(file: xr.Dataset, wanted: Variable, path: Path) -> xr.DataArray:
    found = [
        variable
        for variable in file.data_vars.values()
        if variable.attrs.get("standard_name") == wanted.standard_name
    ]
    if len(found) != 1:
        named = [
            file[name] for name in (wanted.name, *wanted.other_names) if name in file.data_vars
        ]
        found = named[:1] or found
    if len(found) != 1:
        raise InputError(
            f"{path} has {len(found) or 'no'} variables with the standard name "
            f"{wanted.standard_name}, and none named {wanted.name}. It holds: "
            f"{', '.join(map(str, file.data_vars))}. Check the file, or rename the variable."
        )
    variable = found[0]
    if "_to_direction" in variable.attrs.get("standard_name", ""):
        raise InputError(
            f"{path}: {variable.name} is the direction that waves go to. Turn it by 180° and give "
            f"it the standard name {wanted.standard_name}."
        )
    return variable


def _unit_factor(variable: xr.DataArray, wanted: Variable, path: Path) -> float:
    # Copernicus's own names carry their units with them.
    known = variable.name in (wanted.name, *wanted.other_names)
    units = variable.attrs.get("units", wanted.units if known else "")
    spelling = "".join(letter for letter in str(units).lower() if letter not in " ._*^")
    if spelling not in wanted.known_units:
        raise InputError(
            f"{path}: {variable.name} has the unknown units '{units}'. "
            f"Convert it to {wanted.units} and set its units attribute."
        )
    return wanted.known_units[spelling]


def _find_axis(variable: xr.DataArray, axis: str) -> str | None:
    for name, coordinate in variable.coords.items():
        if str(name).lower() in _AXIS_NAMES[axis] or coordinate.attrs.get("standard_name") == axis:
            return str(name)
    return None


def _on_cube_axes(variable: xr.DataArray, path: Path) -> xr.DataArray:
    """The surface level, on the dimensions time, latitude and longitude."""
    label = f"{path}: {variable.name}"
    if (depth := _find_axis(variable, "depth")) in variable.dims:
        variable = variable.isel({depth: int(np.abs(variable[depth].values).argmin())})
    axes = {}
    for axis in ("time", "latitude", "longitude"):
        name = _find_axis(variable, axis)
        if name is None:
            raise InputError(f"{label} has no {axis} coordinate. Add one named '{axis}'.")
        if axis == "time" and variable[name].ndim == 0:
            variable = variable.expand_dims(name)
        if variable[name].ndim != 1 or variable[name].dims[0] in axes:
            raise InputError(
                f"{label} is not on a grid of time, latitude and longitude. Regrid it onto one."
            )
        axes[variable[name].dims[0]] = axis, variable[name].values
    for other in set(variable.dims) - set(axes):
        if variable.sizes[other] != 1:
            raise InputError(f"{label} has the extra dimension '{other}'. Select one level of it.")
        variable = variable.isel({other: 0})
    variable = variable.drop_vars(list(variable.coords))
    variable = variable.rename({dim: axis for dim, (axis, _) in axes.items()})
    variable = variable.assign_coords(dict(axes.values()))
    if variable["time"].dtype.kind != "M" or np.isnat(variable["time"].values).any():
        raise InputError(
            f"{label} has times that cannot be read. Give them units such as "
            "'hours since 1950-01-01' and the standard calendar."
        )
    lats, lons = variable["latitude"].values, variable["longitude"].values
    if not ((np.abs(lats) <= 90.001).all() and (np.abs(lons) <= 720).all()):
        raise InputError(f"{label} has coordinates that are not degrees. Mend them.")
    if min(variable.sizes["latitude"], variable.sizes["longitude"]) < 2 or not variable.size:
        raise InputError(f"{label} needs a time step and 2 × 2 nodes. Fetch a larger area.")
    return variable


def _centred(source: xr.Dataset, hints: Hints) -> xr.Dataset:
    """Copernicus stamps a daily mean at its day's start, and says what it is only in the title."""
    titled = "daily mean" in str(source.attrs.get("title", "")).lower()
    daily_means = titled if hints.daily_means is None else hints.daily_means
    if daily_means and not any(seconds % DAY for seconds in seconds_of(source)):
        source = source.assign_coords(time=source["time"] + np.timedelta64(12, "h"))
    at_noon = all(seconds % DAY == DAY // 2 for seconds in seconds_of(source))
    return source.assign_attrs(daily_means=daily_means and at_noon)


@contextmanager
def open_source(path: Path, field: str, hints: Hints = NO_HINTS) -> Iterator[xr.Dataset]:
    """Yield the field's variables under Copernicus's names, with axes in the file's own order.

    Each variable's attribute `factor` converts it to the cube's units. The dataset's attribute
    `daily_means` says whether its steps are that, and then they are stamped at noon.
    """
    try:
        file = xr.open_dataset(path, engine="netcdf4", decode_timedelta=False, cache=False)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error).split(". ")[0]
        raise InputError(
            f"Cannot read {path} as NetCDF ({cause}). Fetch it again, or leave it out of the glob."
        ) from None
    with file:
        check_length(path)
        variables = {}
        for wanted in FIELDS[field].variables:
            variable = _find_variable(file, wanted, path)
            factor = _unit_factor(variable, wanted, path)
            variables[wanted.name] = _on_cube_axes(variable, path).assign_attrs(factor=factor)
        try:
            xr.align(*variables.values(), join="exact", copy=False)
        except ValueError:
            raise InputError(
                f"{path}: {' and '.join(variables)} are on different grids. Regrid one."
            ) from None
        yield _centred(xr.Dataset(variables, attrs=file.attrs), hints)


def seconds_of(dataset: xr.Dataset) -> list[int]:
    """The time stamps, rounded: files that count in days or hours hold them inexactly."""
    milliseconds = dataset["time"].values.astype("datetime64[ms]").astype(np.int64)
    return [int(stamp) for stamp in (milliseconds + 500) // 1000]
