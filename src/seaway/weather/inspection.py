"""What weather files hold, in the words of `seaway inspect`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from seaway.errors import InputError
from seaway.geo.coast import is_land
from seaway.io.times import DAY, HOUR, format_time, iso_time
from seaway.weather.axes import extent
from seaway.weather.readers.field_dataset import field_in, seconds_of
from seaway.weather.readers.formats import open_container
from seaway.weather.sources.files import matching
from seaway.weather.timeline import Timeline
from seaway.weather.variables import FIELDS, Hints


def _product(source: xr.Dataset) -> dict[str, Any]:
    """What all files of one product have in common."""
    variables = [
        {
            "name": v.attrs["given_name"],
            "units": str(v.attrs.get("units", "")),
            "turned": bool(v.attrs["offset"]),
        }
        for v in source.data_vars.values()
    ]
    axes = {axis: extent(source[axis], axis == "longitude") for axis in ("latitude", "longitude")}
    return {"variables": variables, **axes, "daily_means": source.attrs["daily_means"]}


def _missing_share(source: xr.Dataset) -> float:
    first = next(iter(source.data_vars.values())).isel(time=0).transpose("latitude", "longitude")
    sea = ~is_land(first["latitude"].values[:, None], first["longitude"].values)
    return round(float(first.isnull().values[sea].sum() / max(sea.sum(), 1)), 4)


def _times(steps: list[int], daily_means: bool) -> dict[str, Any]:
    timeline = Timeline(steps, DAY // 2 if daily_means else 0)
    intervals = np.diff(timeline.steps)
    return {
        "first": iso_time(timeline.steps[0]),
        "last": iso_time(timeline.steps[-1]),
        "steps": len(timeline.steps),
        "step_hours": float(np.median(intervals)) / HOUR if len(intervals) else None,
        "repeated_steps": len(steps) - len(timeline.steps),
        "gaps": [[format_time(end) for end in gap] for gap in timeline.gaps],
    }


def _fields(path: Path, hints: dict[str, Hints]) -> Iterator[tuple[str, xr.Dataset | str]]:
    """Each field, or why the file does not have it."""
    try:
        with open_container(path) as container:
            for field in FIELDS:
                try:
                    yield field, field_in(container, field, hints.get(field, Hints()), path)
                except InputError as error:
                    yield field, str(error)
    except InputError as error:
        yield "", str(error)


def inspect(patterns: Sequence[str], hints: dict[str, Hints]) -> dict[str, list]:
    """An entry under `found` for each product, and under `unusable` for each other file."""
    found: dict[str, dict[str, Any]] = {}
    unusable = []
    for path in matching(patterns, "weather"):
        reasons = []
        for field, source in _fields(path, hints):
            if isinstance(source, str):
                reasons.append(source)
                continue
            product = {"field": field, **_product(source)}
            if repr(product) not in found:
                missing = _missing_share(source)
                found[repr(product)] = product | {"files": [], "times": [], "sea_missing": missing}
            found[repr(product)]["files"].append(str(path))
            found[repr(product)]["times"] += seconds_of(source)
        if not any(str(path) in entry["files"][-1:] for entry in found.values()):
            unusable.append({"file": str(path), "reasons": list(dict.fromkeys(reasons))})
    for entry in found.values():
        entry["times"] = _times(entry["times"], entry["daily_means"])
    return {"found": list(found.values()), "unusable": unusable}


def describe(entry: dict[str, Any]) -> str:
    files, times = entry["files"], entry["times"]
    variables = [
        f"{v['name']} ({v['units'] or 'no units given'}{', where the waves go to' * v['turned']})"
        for v in entry["variables"]
    ]
    span = f"{times['first']}, one step, taken as steady"
    if times["step_hours"]:
        span = "{first} to {last}, {steps} steps, every {step_hours:g} h".format(**times)
    if times["repeated_steps"]:
        span += f"; {times['repeated_steps']} repeated, of which the later file by name wins"
    lines = {
        "variables": " and ".join(variables),
        **{
            axis: "{first:g} to {last:g}, {nodes} nodes, every {step:g}°".format(**entry[axis])
            for axis in ("latitude", "longitude")
        },
        "time": span + ("; daily means, centred on noon" if entry["daily_means"] else ""),
        "gaps": "; ".join(" to ".join(gap) for gap in times["gaps"]) or "none",
        "missing": f"{entry['sea_missing']:.1%} of the nodes at sea, at the first step",
    }
    more = f" and {len(files) - 1} more" if len(files) > 1 else ""
    rows = (f"  {label:11}{text}" for label, text in lines.items())
    return "\n".join([f"{entry['field'].title()} in {files[0]}{more}", *rows])
