"""A variable whose time steps are read only when they are asked for."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.backends import BackendArray
from xarray.core import indexing  # As xarray's guide to writing a backend has it.


class _Steps(BackendArray):
    def __init__(self, read: Callable[[int], NDArray], shape: tuple[int, ...]) -> None:
        self._read, self.shape, self.dtype = read, shape, np.dtype(np.float32)

    def __getitem__(self, key: Any) -> Any:
        support = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._values)

    def _values(self, key: tuple) -> NDArray:
        steps = range(self.shape[0])[key[0]]
        if isinstance(steps, int):
            return np.array(self._read(steps)[key[1:]], self.dtype)
        shape = np.broadcast_to(0, self.shape)[key].shape
        return np.array([self._read(step)[key[1:]] for step in steps], self.dtype).reshape(shape)


def lazy_steps(
    read: Callable[[int], NDArray], dims: Sequence[str], shape: tuple[int, ...], attrs: dict
) -> xr.Variable:
    """`read` gives the values at one index of the first dimension."""
    return xr.Variable(dims, indexing.LazilyIndexedArray(_Steps(read, shape)), attrs)
