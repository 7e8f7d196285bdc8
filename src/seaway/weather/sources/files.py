"""A user's own files: which one holds which time step. Their headers are cached."""

import glob
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from seaway.cache.digest import code_digest
from seaway.cache.store import cache_path, file_stamp
from seaway.errors import InputError
from seaway.io.files import read_json, write_json
from seaway.io.times import DAY
from seaway.weather.sources.source import Source
from seaway.weather.timeline import Timeline, could_be_daily_means, noon_of
from seaway.weather.variables import NO_HINTS, Hints


def _is_zarr(folder: Path) -> bool:
    return any((folder / name).exists() for name in ("zarr.json", ".zgroup"))


def matching(patterns: Sequence[str], field: str) -> list[Path]:
    paths: set[Path] = set()
    for pattern in patterns:
        literal = Path(pattern).expanduser()
        # Path.glob takes no absolute pattern.
        matches = glob.glob(str(literal), recursive=True)  # noqa: PTH207
        if literal.is_dir() and not _is_zarr(literal):
            raise InputError(f"The {field} path '{pattern}' is a folder. Use '{literal / '*.nc'}'.")
        if not matches and not literal.exists():
            raise InputError(
                f"No file matches '{pattern}' for the {field} (from {Path.cwd()}). Check the path."
            )
        paths.update([literal] if literal.exists() else map(Path, matches))
    return sorted(paths)


def _header(path: Path, field: str, hints: Hints) -> dict[str, Any]:
    from seaway.weather.axes import extent
    from seaway.weather.readers.field_dataset import open_source, says_daily_means, seconds_of

    with open_source(path, field, hints._replace(daily_means=False)) as source:
        axes = [extent(source[axis], axis == "longitude") for axis in ("latitude", "longitude")]
        grid = [axis[key] for axis in axes for key in ("nodes", "first", "last")]
        return {"steps": seconds_of(source), "grid": grid, "titled": says_daily_means(source)}


def _scan(
    patterns: Sequence[str], field: str, hints: Hints
) -> tuple[dict[int, Path], float, Hints]:
    """The file of each step (the last by name), the grid's step, and what to read them with."""
    paths = matching(patterns, field)
    key = str(Path.cwd()), list(patterns), field, hints, code_digest(__name__)
    memo = cache_path("headers", key)
    known = read_json(memo) if memo.exists() else {}
    headers = {}
    for path in paths:
        stamp = file_stamp(path)
        headers[stamp] = known.get(stamp) or _header(path, field, hints)
    if headers != known:
        write_json(memo, headers)

    files = {}
    grid = next(iter(headers.values()))["grid"]
    for path, header in zip(paths, headers.values(), strict=True):
        if not np.allclose(header["grid"], grid, rtol=0, atol=1e-3):
            raise InputError(
                f"{path} and {paths[0]} are on different grids. "
                f"Narrow the glob for the {field} to one product and area."
            )
        files.update(dict.fromkeys(header["steps"], path))
    if hints.daily_means is None:
        titled = any(header["titled"] for header in headers.values())
        hints = hints._replace(daily_means=titled and could_be_daily_means(files))
    if hints.daily_means:
        if not could_be_daily_means(files):
            raise InputError(
                f"The {field} are given as daily means, but their steps are not one a day at 00:00 "
                "or 12:00. Drop that setting."
            )
        files = {noon_of(seconds): path for seconds, path in files.items()}
    return files, (grid[2] - grid[1]) / (grid[0] - 1), hints


class FileSource(Source):
    def __init__(self, name: str, patterns: Sequence[str], hints: Hints = NO_HINTS) -> None:
        self.paths, step_deg, hints = _scan(patterns, name, hints)
        timeline = Timeline(self.paths, reach=DAY // 2 if hints.daily_means else 0)
        super().__init__(name, timeline, step_deg, hints)

    def files(self, region: str, week: str) -> dict[int, str]:
        return {seconds: str(self.paths[seconds]) for seconds in self.weeks[week]}
