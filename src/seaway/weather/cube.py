"""Cubes: a field cropped to a region and a block of time, on an even grid, as Zarr."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

import dask
import dask.array as da
import numpy as np
import xarray as xr
from numpy.typing import NDArray

from seaway.errors import InputError
from seaway.geo.grid import Region
from seaway.io.files import atomic
from seaway.io.limits import REGION_NODES, check_limit, check_version
from seaway.io.times import format_time
from seaway.weather.axes import Crop, crop_axis
from seaway.weather.readers.field_dataset import open_source, seconds_of
from seaway.weather.variables import FIELDS, HALO_CELLS, NO_HINTS, Hints, Variable

CUBE_FORMAT = 1

_DIMS = ("time", "latitude", "longitude")
_CHUNK_NODES = 1024


def _read_nodes(step: xr.DataArray, rows: NDArray[np.int64], columns: NDArray[np.int64]) -> NDArray:
    """Read by slices, since NetCDF is slow at lists. A crop across the file's seam takes two."""
    wanted = np.unique(columns)
    runs = np.split(wanted, np.flatnonzero(np.diff(wanted) > 16) + 1)
    band = step.isel(latitude=slice(rows.min(), rows.max() + 1))
    slabs = [band.isel(longitude=slice(run[0], run[-1] + 1)).load() for run in runs]
    values = np.hstack([slab.transpose(*_DIMS[1:]).values for slab in slabs])
    read = np.concatenate([np.arange(run[0], run[-1] + 1) for run in runs])
    return values[np.ix_(rows - rows.min(), np.searchsorted(read, columns))]


def _blend(values: NDArray, crop: Crop, is_angle: bool) -> NDArray:
    """Along axis 0, whose first half holds each node's `below` and its second half `above`."""
    below, above = np.split(values, 2)
    change = (above - below + 180.0) % 360.0 - 180.0 if is_angle else above - below
    return below + crop.share[:, None] * change


def _declared_invalid(step: xr.DataArray, stored: NDArray) -> NDArray[np.bool_]:
    """Outside the variable's valid range, or NetCDF's own mark of a value never written.

    It counts only for values that no sea has: such ranges often outlive a change of units.
    """
    attrs, packing = step.attrs, step.encoding
    limits = attrs.get("valid_range", (attrs.get("valid_min", -1e30), attrs.get("valid_max", 1e30)))
    limits = np.asarray(limits)
    if limits.dtype.kind in "iu":
        limits = limits * packing.get("scale_factor", 1.0) + packing.get("add_offset", 0.0)
    low, high = limits.astype(np.float64) if limits.dtype.kind in "iuf" else (-1e30, 1e30)
    return np.asarray((stored < low) | (stored > high))


def _read_chunk(step: xr.DataArray, wanted: Variable, crops: list[Crop], path: Path) -> NDArray:
    uneven = [bool(crop.share.any()) for crop in crops]
    rows, columns = (
        np.concatenate([crop.below, crop.above]) if blends else crop.below
        for crop, blends in zip(crops, uneven, strict=True)
    )
    try:
        stored = _read_nodes(step, rows, columns)
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{path} is damaged ({error}). Fetch it again.") from None
    values = stored * step.attrs["factor"]
    absurd = (values < wanted.limits[0]) | (values > wanted.limits[1])
    if absurd.any():
        for value in values[absurd & ~_declared_invalid(step, stored)][:1]:
            raise InputError(
                f"{path}: {step.attrs['given_name']} has the value {value:g} {wanted.units}, which "
                "no sea has. Check the variable's units and _FillValue attributes."
            )
        values[absurd] = np.nan
    if step.attrs["offset"]:
        values = (values + step.attrs["offset"]) % 360.0
    for crop, blends in zip(crops, uneven, strict=True):
        values = (_blend(values, crop, wanted.units == "degree") if blends else values).T
    return values[None].astype(np.float32)


def _crops(source: xr.Dataset, region: Region) -> tuple[Crop, Crop]:
    return (
        crop_axis(source["latitude"], region.south, region.north, HALO_CELLS, periodic=False),
        crop_axis(source["longitude"], region.west, region.east, HALO_CELLS, periodic=True),
    )


def _lazy_chunk(step: xr.DataArray, wanted: Variable, crops: list[Crop], path: Path) -> da.Array:
    # A closure, since dask would take the named tuples apart if they were arguments.
    read = dask.delayed(lambda: _read_chunk(step, wanted, crops, path), pure=False)
    return da.from_delayed(read(), (1, *(len(crop.nodes) for crop in crops)), np.float32)


def _lazy_step(step: xr.DataArray, wanted: Variable, lat: Crop, lon: Crop, path: Path) -> da.Array:
    if not len(lat.nodes) or not len(lon.nodes):
        return da.zeros((1, len(lat.nodes), len(lon.nodes)), dtype=np.float32)
    rows, columns = lat.in_pieces(_CHUNK_NODES), lon.in_pieces(_CHUNK_NODES)
    return da.block([[_lazy_chunk(step, wanted, [y, x], path) for x in columns] for y in rows])


@contextmanager
def crop_sources(
    field: str, files: Mapping[int, Path], region: Region, hints: Hints = NO_HINTS
) -> Iterator[xr.Dataset]:
    """Yield the cube of these time steps as dask arrays, read from the files a chunk at a time.

    Its grid is empty if the files lie outside the region.
    """
    kinds = FIELDS[field].variables
    steps: dict[int, list[da.Array]] = {}
    credits, synthetic = set(), False
    with ExitStack() as stack:
        for path in sorted(set(files.values())):
            source = stack.enter_context(open_source(path, field, hints))
            lat, lon = _crops(source, region)
            what = f"{path} has {{}} nodes in this voyage's region"
            fix = "Use a coarser product, or crop the files."
            check_limit(len(lat.nodes) * len(lon.nodes), REGION_NODES, what, fix)
            credits.add(str(source.attrs.get("source", source.attrs.get("institution", ""))))
            synthetic |= bool(source.attrs.get("seaway_synthetic"))
            for index, seconds in enumerate(seconds_of(source)):
                if files.get(seconds) == path:
                    step = source.isel(time=index)
                    steps[seconds] = [_lazy_step(step[v.name], v, lat, lon, path) for v in kinds]
        times = sorted(files)
        for seconds in set(times) - set(steps):
            raise InputError(
                f"{files[seconds]} has no step for {format_time(seconds)}. If it changed during "
                "the run, run again. If it is a download, delete it."
            )
        stack.enter_context(dask.config.set(scheduler="synchronous"))
        variables = {}
        for k, kind in enumerate(kinds):
            attrs = {"standard_name": kind.standard_name, "units": kind.units}
            variables[kind.name] = _DIMS, da.concatenate([steps[t][k] for t in times]), attrs
        yield xr.Dataset(
            variables,
            coords={
                "time": np.array(times, "datetime64[s]").astype("datetime64[ns]"),
                "latitude": ("latitude", lat.nodes, {"units": "degrees_north"}),
                "longitude": ("longitude", lon.nodes, {"units": "degrees_east"}),
            },
            attrs={
                "seaway_format": CUBE_FORMAT,
                "seaway_field": field,
                "seaway_region": list(region),
                "seaway_synthetic": int(synthetic),
                "source": "; ".join(sorted(credits - {""})),
            },
        )


def write_cube(
    field: str, files: Mapping[int, Path], region: Region, path: Path, hints: Hints = NO_HINTS
) -> None:
    with crop_sources(field, files, region, hints) as cube, atomic(path) as draft:
        # Zarr's format 2 is the one whose consolidated metadata every reader knows.
        cube.to_zarr(draft, zarr_format=2, consolidated=True)


def open_cube(path: Path) -> xr.Dataset:
    cube = xr.open_zarr(path, chunks=None)
    check_version(path, "cube", cube.attrs.get("seaway_format"), CUBE_FORMAT)
    return cube
