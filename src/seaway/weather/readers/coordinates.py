"""Put a file's variable on the axes time, latitude and longitude, at the sea's surface."""

import re
import warnings
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from seaway.errors import InputError

# In order of trust: a forecast's `time` is when it was made, if it has a `valid_time` too.
_NAMES = {
    "time": ["valid_time", "time", "ocean_time", "time_counter"],
    "latitude": ["latitude", "lat", "nav_lat"],
    "longitude": ["longitude", "lon", "nav_lon"],
}
_UNITS = {
    "time": r"\w+ since \d.*",
    "latitude": "degrees?_?n(orth)?",
    "longitude": "degrees?_?e(ast)?",
}
_VERTICAL = re.compile(r"depth\w*|z|zlev|lev|level|elevation|height\w*|altitude")
_METRES = re.compile(r"m|cm|met(er|re)s?")
_DEEPEST_M = 100
_LEADS = "step", "lead_time", "leadtime", "forecast_period"


def _find_axis(variable: xr.DataArray, axis: str) -> xr.DataArray | None:
    def rank(coordinate: xr.DataArray) -> int:
        name, attrs, names = str(coordinate.name).lower(), coordinate.attrs, _NAMES[axis]
        if attrs.get("standard_name") in ("forecast_reference_time", f"grid_{axis}"):
            return 30 if name in names and axis == "time" else 99
        if name in names or attrs.get("standard_name") == axis:
            return names.index(name) if name in names else 10
        return 20 if re.fullmatch(_UNITS[axis], str(attrs.get("units", "")).lower()) else 99

    best = min(variable.coords.values(), key=rank, default=None)
    return best if best is not None and rank(best) < 99 else None


def _decoded(time: xr.DataArray, label: str) -> xr.DataArray:
    try:
        with warnings.catch_warnings(action="ignore"):  # Of a date as odd as GrADS's 1-1-1.
            values = xr.coders.CFDatetimeCoder().decode(time.variable).values
    except (ValueError, OverflowError):
        values = time.values
    if values.dtype.kind != "M" or np.isnat(values).any():
        given = ", ".join(
            f"{key} '{time.attrs[key]}'" for key in ("units", "calendar") if key in time.attrs
        )
        raise InputError(
            f"{label} has times that cannot be read ({given or 'no units'}). Give them units such "
            "as 'hours since 1950-01-01' and the standard calendar."
        )
    return xr.DataArray(values, dims=time.dims)


def _valid_times(variable: xr.DataArray, time: xr.DataArray, label: str) -> xr.DataArray:
    """A forecast may give only when it was made, and how far ahead each step looks."""
    times, kind = _decoded(time, label), time.attrs.get("standard_name")
    coordinates = list(variable.coords.values())
    made = [c for c in coordinates if "reference" in f"{c.name} {c.attrs.get('standard_name')}"]
    if time.name == "valid_time" or kind == "time" or any(c.name != time.name for c in made):
        return times
    for lead in coordinates:
        if lead.name in _LEADS or lead.attrs.get("standard_name") == "forecast_period":
            # Times that already move with the lead are the valid ones.
            if lead.dims == time.dims and len(np.unique(times)) > 1 and not made:
                return times
            unit = str(lead.attrs.get("units", "")).removesuffix("s")
            seconds = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}.get(unit)
            if seconds is None or (lead.size == 1 and lead.values.any() and not made):
                raise InputError(
                    f"{label} has a '{lead.name}', which its times may or may not include. "
                    "Add a coordinate valid_time."
                )
            ahead = np.rint(lead.values * seconds).astype("timedelta64[s]")
            return times + xr.DataArray(ahead, dims=lead.dims)
    return times


def _separable(coordinate: xr.DataArray, label: str) -> xr.DataArray:
    """A two-dimensional coordinate that varies along one dimension only is an ordinary axis."""
    for dim in coordinate.dims if coordinate.ndim == 2 else ():
        if (np.ptp(coordinate.values, axis=coordinate.get_axis_num(dim)) < 1e-6).all():
            return coordinate.isel({dim: 0})
    if coordinate.ndim != 1:
        raise InputError(
            f"{label} is not on a grid of latitude and longitude, but a curvilinear one or a "
            "single line. Regrid it onto one."
        )
    return coordinate


def _at_surface(variable: xr.DataArray, dim: Any, label: str, level_m: float) -> xr.DataArray:
    if variable.sizes[dim] == 1:
        return variable.isel({dim: 0})
    attrs = variable[dim].attrs
    said = f"{dim} {attrs.get('standard_name', '')} {attrs.get('long_name', '')}".lower()
    # Levels that are merely numbered may count from the sea bed.
    in_metres = _METRES.fullmatch(str(attrs.get("units", "")).lower())
    vertical = "depth" in said or (
        in_metres and (_VERTICAL.fullmatch(str(dim).lower()) or "positive" in attrs)
    )
    if not vertical or dim not in variable.coords or re.search("floor|bottom|bed", said):
        raise InputError(f"{label} has the extra dimension '{dim}'. Select one level of it.")
    levels = np.abs(variable[dim].values)
    if levels.min() > _DEEPEST_M:
        raise InputError(
            f"{label} has no {dim} nearer the surface than {levels.min():g}. Fetch the top level."
        )
    return variable.isel({dim: int(np.abs(levels - level_m).argmin())})


def on_cube_axes(variable: xr.DataArray, label: str, level_m: float) -> xr.DataArray:
    """The axes stay in the file's own order. `label` names the variable in an error."""
    axes: dict[Any, tuple[str, NDArray]] = {}
    for axis in _NAMES:
        found = _find_axis(variable, axis)
        if found is None:
            raise InputError(f"{label} has no {axis} coordinate. Add one named '{axis}'.")
        if axis == "time":
            found = _valid_times(variable, found, label).squeeze()
        else:
            found = _separable(found, label)
        if re.search("west|south|rad", str(found.attrs.get("units", "")).lower()):
            raise InputError(
                f"{label} has its {axis} in {found.attrs['units']}. Use degrees north and east."
            )
        if found.ndim > 1:
            raise InputError(f"{label} holds several runs of a forecast. Give each its own file.")
        if found.ndim == 0:
            variable, found = variable.expand_dims("_step"), found.expand_dims("_step")
        if found.dims[0] in axes:
            raise InputError(f"{label} is not on a grid, but a list of points. Regrid it onto one.")
        axes[found.dims[0]] = axis, found.values
    for other in [dim for dim in variable.dims if dim not in axes]:
        variable = _at_surface(variable, other, label, level_m)
    variable = variable.drop_vars(list(variable.coords))
    variable = variable.rename({dim: axis for dim, (axis, _) in axes.items()})
    variable = variable.assign_coords(dict(axes.values()))
    lats, lons = variable["latitude"].values, variable["longitude"].values
    if not ((np.abs(lats) <= 90.001).all() and (np.abs(lons) <= 720).all()):
        raise InputError(f"{label} has coordinates that are not degrees. Fix them.")
    if min(len(set(lats)), len(set(lons % 360))) < 2 or not variable.size:
        raise InputError(f"{label} needs a time step and 2 × 2 nodes. Fetch a larger area.")
    return variable
