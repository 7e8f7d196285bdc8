"""A user's `xarray.Dataset`, in the form in which the readers open a file."""

import uuid
import weakref
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import xarray as xr

from seaway.weather.readers.netcdf import with_coordinates

_SECOND = np.timedelta64(1, "s")
_NAMES: dict[int, str] = {}
"""A name that is never used again for each dataset that is alive, by its `id`."""


def _as_numbers(variable: xr.Variable) -> xr.Variable:
    """Undo what xarray makes of times and durations, and read no field's values for that."""
    if variable.dtype.kind == "m":
        lazy = variable.chunk({variable.dims[0]: 1}) if variable.ndim > 2 else variable
        attrs = variable.attrs | {"units": "seconds"}
        return xr.Variable(variable.dims, lazy.data / _SECOND, attrs)
    if variable.dtype.kind == "M":
        seconds = (variable.values - np.datetime64(0, "s")) / _SECOND
        attrs = variable.attrs | {"units": "seconds since 1970-01-01", "calendar": "standard"}
        return xr.Variable(variable.dims, seconds, attrs)
    return xr.coders.CFDatetimeCoder().encode(variable) if variable.dtype == object else variable


def _as_opened(variable: xr.Variable) -> xr.Variable:
    links = {k: variable.encoding[k] for k in ("bounds", "grid_mapping") if k in variable.encoding}
    opened = _as_numbers(variable).copy(deep=False)
    opened.attrs |= links
    # Values that were changed after unpacking may lie beyond what the packed type could hold.
    # The type is kept only for a declared valid range, which xarray does not apply.
    if not any(str(key).startswith("valid_") for key in opened.attrs):
        opened.encoding.pop("dtype", None)
    return opened


@dataclass(frozen=True, order=True)
class InMemory:
    """Stands where a file's path does. The user's dataset is neither changed nor closed."""

    label: str
    given: xr.Dataset = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.label

    @cached_property
    def dataset(self) -> xr.Dataset:
        stacked = [dim for dim, index in self.given.indexes.items() if index.nlevels > 1]
        plain = self.given.reset_index([dim for dim in stacked if dim in self.given.dims])
        unpacked = xr.decode_cf(plain, decode_times=False, decode_timedelta=False)
        for name in unpacked.variables:
            unpacked[name] = _as_opened(unpacked.variables[name])
        return with_coordinates(unpacked)

    @cached_property
    def stamp(self) -> str:
        """Differs after any change to the dataset, also one made in place."""
        from dask.base import tokenize

        if (key := id(self.given)) not in _NAMES:
            _NAMES[key] = uuid.uuid4().hex
            weakref.finalize(self.given, _NAMES.pop, key)
        # Values that are not loaded count by their file's name alone, hence the dataset's own.
        return f"{_NAMES[key]} {tokenize(self.given)}"
