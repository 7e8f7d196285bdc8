"""Which file holds which time step. Each file's header is read once, then remembered."""

import glob
import hashlib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from seaway.cache.digest import code_digest
from seaway.errors import InputError
from seaway.io.files import cache_directory, read_json, write_json, write_text
from seaway.io.times import DAY
from seaway.weather.timeline import Timeline, could_be_daily_means, noon_of
from seaway.weather.variables import NO_HINTS, Hints


class FileIndex(NamedTuple):
    files: dict[int, Path]
    """By time step."""
    timeline: Timeline
    step_deg: float
    hints: Hints
    """What to read the files with."""


def _is_zarr(folder: Path) -> bool:
    return any((folder / name).exists() for name in ("zarr.json", ".zgroup"))


def _parts(path: Path) -> list[Path]:
    """The file itself, or those of a Zarr store."""
    return sorted(part for part in path.rglob("*") if part.is_file()) if path.is_dir() else [path]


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


def _stamp(path: Path) -> str:
    """Differs after any write, even one that keeps the old modification time."""
    try:
        stats = [part.stat() for part in _parts(path)]
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the file.") from None
    size = sum(stat.st_size for stat in stats)
    changes = (
        max((getattr(s, key) for s in stats), default=0) for key in ("st_mtime_ns", "st_ctime_ns")
    )
    return "{} {} {} {}".format(path, size, *changes)


def _header(path: Path, field: str, hints: Hints) -> dict[str, Any]:
    from seaway.weather.axes import extent
    from seaway.weather.readers.field_dataset import open_source, says_daily_means, seconds_of

    with open_source(path, field, hints._replace(daily_means=False)) as source:
        axes = [extent(source[axis], axis == "longitude") for axis in ("latitude", "longitude")]
        grid = [axis[key] for axis in axes for key in ("nodes", "first", "last")]
        return {"steps": seconds_of(source), "grid": grid, "titled": says_daily_means(source)}


def scan(patterns: Sequence[str], field: str, hints: Hints = NO_HINTS) -> FileIndex:
    """Where files share a step, the last by name has it."""
    paths = matching(patterns, field)
    key = repr((str(Path.cwd()), list(patterns), field, hints, code_digest(__name__)))
    memo = cache_directory() / "catalogues" / f"{hashlib.sha256(key.encode()).hexdigest()}.json"
    known = read_json(memo) if memo.exists() else {}
    headers = {}
    for path in paths:
        stamp = _stamp(path)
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
    timeline = Timeline(files, reach=DAY // 2 if hints.daily_means else 0)
    return FileIndex(files, timeline, (grid[2] - grid[1]) / (grid[0] - 1), hints)


def file_digest(path: Path) -> str:
    """A digest of the file's content, which is read again only when the file has been written."""
    key = hashlib.sha256(os.fsencode(_stamp(path.resolve()))).hexdigest()
    memo = cache_directory() / "fingerprints" / key
    if not memo.exists():
        digest = hashlib.sha256()
        for part in _parts(path):
            digest.update(b"" if part == path else str(part.relative_to(path)).encode())
            with part.open("rb") as file:
                hashlib.file_digest(file, lambda: digest)
        write_text(memo, digest.hexdigest()[:32])
    return memo.read_text()
