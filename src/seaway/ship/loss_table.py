"""A user's own table of speed lost to waves."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from seaway.errors import InputError, errors_at
from seaway.io.tables import numbers_in, read_columns

LossRows = tuple[tuple[float, ...], ...]
"""Sorted rows of knots (0 for every speed), height, angle and loss in percent."""

_RANGES = {
    "knots": (0, 100),
    "wave_height_m": (0, 30),
    "angle_deg": (0, 180),
    "loss_percent": (0, 90),
}


def checked_rows(given: Iterable[Sequence[float]], source: object) -> LossRows:
    """They must make a whole grid, from head seas to following ones."""
    rows = tuple(sorted({tuple(map(float, row)) for row in given}))
    speeds, heights, angles = ({row[k] for row in rows} for k in range(3))
    if not {0, 180} <= angles or max(heights) == 0:
        raise InputError(f"{source} needs waves above 0 m, at the angles 0 (head seas) and 180.")
    places = [row[:3] for row in rows]
    for place in ((s, h, a) for s in speeds for h in heights for a in angles):
        if places.count(place) != 1:
            at = f"{place[1]:g} m and {place[2]:g}°" + (f" at {place[0]:g} kn" if place[0] else "")
            raise InputError(f"{source} has {places.count(place)} losses for {at}. Give one.")
    if any(row[3] for row in rows if row[1] == 0):
        raise InputError(
            f"{source} has a loss in waves of 0 m. Losses count from the calm-water speed."
        )
    return rows


def read_loss_table(path: Path) -> LossRows:
    cells = read_columns(path, list(_RANGES)[1:], optional=["knots"])
    by_speed = any(row[-1] for _, row in cells)
    rows = []
    for line, (*others, knots) in cells:
        texts = [knots if by_speed else "0", *others]
        with errors_at(f"{path}, line {line}"):
            rows.append(numbers_in(_RANGES, [text.rstrip("%°") for text in texts]))
    return checked_rows(rows, path)
