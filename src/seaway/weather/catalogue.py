"""Which file holds which time step. Each file's header is read once, then remembered."""

import glob
import hashlib
import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from seaway.digest import code_digest
from seaway.errors import InputError
from seaway.files import cache_directory, read_json, write_json, write_text
from seaway.times import DAY
from seaway.weather.fields import NO_HINTS, Hints
from seaway.weather.timeline import Timeline


class Catalogue(NamedTuple):
    files: dict[int, Path]
    """By time step."""
    timeline: Timeline
    step_deg: float
    hints: Hints
    """What to read the files with."""


def _matching(patterns: Sequence[str], field: str) -> list[Path]:
    paths: set[Path] = set()
    for pattern in patterns:
        literal = Path(pattern).expanduser()
        # Path.glob takes no absolute pattern.
        matches = glob.glob(str(literal), recursive=True)  # noqa: PTH207
        if literal.is_dir():
            raise InputError(f"The {field} path '{pattern}' is a folder. Use '{literal / '*.nc'}'.")
        if not matches and not literal.exists():
            raise InputError(
                f"No file matches '{pattern}' for the {field} (from {Path.cwd()}). Check the path."
            )
        paths.update(map(Path, matches or [str(literal)]))
    return sorted(paths)


def _stamp(path: Path) -> str:
    """Differs after any write, even one that keeps the old modification time."""
    try:
        stat = path.stat()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the file.") from None
    return f"{path} {stat.st_size} {stat.st_mtime_ns} {stat.st_ctime_ns}"


def _header(path: Path, field: str, hints: Hints) -> dict[str, Any]:
    from seaway.weather.source import open_source, seconds_of

    with open_source(path, field, hints) as source:
        axes = [source[axis].values for axis in ("latitude", "longitude")]
        grid = [float(n) for axis in axes for n in (len(axis), axis.min(), axis.max())]
        return {"steps": seconds_of(source), "grid": grid, "daily": source.attrs["daily_means"]}


def scan(patterns: Sequence[str], field: str, hints: Hints = NO_HINTS) -> Catalogue:
    """Where files share a step, the last by name has it."""
    paths = _matching(patterns, field)
    key = repr((str(Path.cwd()), list(patterns), field, hints, code_digest(__name__)))
    memo = cache_directory() / "catalogues" / f"{hashlib.sha256(key.encode()).hexdigest()}.json"
    known = read_json(memo) if memo.exists() else {}
    headers = {}
    for path in paths:
        stamp = _stamp(path)
        headers[stamp] = known.get(stamp) or _header(path, field, hints)
    if headers != known:
        write_json(memo, headers)

    daily = {header["daily"] for header in headers.values()}
    if len(daily) > 1 and hints.daily_means is None:  # One file has kept the title that says so.
        return scan(patterns, field, hints._replace(daily_means=True))
    files = {}
    grid = next(iter(headers.values()))["grid"]
    for path, header in zip(paths, headers.values(), strict=True):
        if not np.allclose(header["grid"], grid, rtol=0, atol=1e-3):
            raise InputError(
                f"{path} and {paths[0]} are on different grids. "
                f"Narrow the glob for the {field} to one product and area."
            )
        files.update(dict.fromkeys(header["steps"], path))
    timeline = Timeline(files, reach=DAY // 2 if daily == {True} else 0)
    return Catalogue(files, timeline, (grid[2] - grid[1]) / (grid[0] - 1), hints)


@cache
def fingerprint(path: Path) -> str:
    """A digest of the file's content, which is read again only when the file has been written."""
    key = hashlib.sha256(os.fsencode(_stamp(path.resolve()))).hexdigest()
    memo = cache_directory() / "fingerprints" / key
    if not memo.exists():
        with path.open("rb") as file:
            write_text(memo, hashlib.file_digest(file, "sha256").hexdigest()[:32])
    return memo.read_text()
