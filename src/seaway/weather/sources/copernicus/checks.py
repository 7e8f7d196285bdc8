"""Is a download whole?

The toolbox only warns of a range that is partly outside its data, and can turn a chunk that it
failed to fetch into fill values.
"""

from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.ndimage import binary_erosion

from seaway.errors import InputError
from seaway.geo.coast import is_land
from seaway.io.times import format_time
from seaway.weather.axes import crop_axis
from seaway.weather.readers.field_dataset import open_source, seconds_of
from seaway.weather.sources.copernicus.datasets import DATASETS, Subset
from seaway.weather.variables import Hints

_COAST_CELLS = 4
"""A model's coast is not the raster's. This far out, both have sea."""
_ICE_FREE_DEG = 37.0
_ICE_ALLOWANCE = 10.0
"""Where ice may be, this many times the share allowed may go missing from one step to another."""


def _check_coverage(source: xr.Dataset, subset: Subset) -> None:
    times = set(seconds_of(source))
    for seconds in subset.steps:
        if seconds not in times:
            raise InputError(f"it has no step for {format_time(seconds)}")
    step, box = DATASETS[subset.dataset].step_deg, subset.box
    for axis, low, high in (("latitude", *box[:2]), ("longitude", *box[2:])):
        crop = crop_axis(source[axis], low, high, 0, periodic=axis == "longitude")
        if np.isfinite(crop.share).sum() < (high - low) / step - 1.5:
            raise InputError(f"its {axis}s do not cover {low:g}° to {high:g}°")


def _share(missing: NDArray[np.bool_], among: NDArray[np.bool_]) -> float:
    return float((missing & among).sum() / max(among.sum(), 1))


def _check_values(source: xr.Dataset, field: str, most: float) -> None:
    lats, lons = source["latitude"].values[:, None], source["longitude"].values[None, :]
    open_sea = binary_erosion(~is_land(lats, lons), iterations=_COAST_CELLS, border_value=1)
    # Wave models have no values under ice. Current models do, but for Antarctica's shelves.
    ice_free = np.abs(lats) < _ICE_FREE_DEG if field == "waves" else lats > -60.0
    for name, variable in source.data_vars.items():
        polar = []
        for index, seconds in enumerate(seconds_of(source)):
            missing = variable.isel(time=index).transpose("latitude", "longitude").isnull().values
            polar.append(_share(missing, open_sea & ~ice_free))
            share = 1.0 if missing.all() else _share(missing, open_sea & ice_free)
            if share > most:
                raise InputError(
                    f"{name} is missing for {share:.1%} of the open sea at {format_time(seconds)}"
                )
        if np.ptp(polar) > _ICE_ALLOWANCE * most:
            raise InputError(f"{name} comes and goes over {np.ptp(polar):.1%} of the polar sea")


def check_subset(path: Path, subset: Subset, max_missing_share: float) -> None:
    """Raise an `InputError` that says what is wrong, as the rest of a sentence."""
    dataset = DATASETS[subset.dataset]
    with open_source(path, dataset.field, Hints(dataset.daily_means)) as source:
        _check_coverage(source, subset)
        _check_values(source, dataset.field, max_missing_share)
