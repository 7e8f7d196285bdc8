"""A field that the user gives as an `xarray.Dataset`."""

from collections.abc import Sequence
from typing import Any

import xarray as xr

from seaway.errors import InputError
from seaway.weather.readers.in_memory import InMemory
from seaway.weather.sources.files import FileSource, read_headers
from seaway.weather.timeline import Window
from seaway.weather.variables import Hints

_SMALL_BYTES = 200_000_000


class DatasetSource(FileSource):
    def __init__(self, name: str, dataset: Any, hints: Hints) -> None:
        if not isinstance(dataset, xr.Dataset):
            raise InputError(
                f"The {name} are given as {type(dataset).__name__}. Give one xarray.Dataset with "
                "all their variables and times. xarray.merge and xarray.concat make one."
            )
        self._held = InMemory(f"The dataset of the {name}", dataset)
        super().__init__(name, (), hints, read_headers(self._held, name, hints))

    def fetch(self, times: Any) -> dict[int, list[Any]]:
        return {seconds: [self._held] for seconds in times}

    def steps_for(self, window: Window) -> Sequence[int]:
        """A small dataset is prepared whole, and so once for all departures and speeds."""
        is_small = self._held.given.nbytes <= _SMALL_BYTES
        return self.timeline.steps if is_small else super().steps_for(window)
