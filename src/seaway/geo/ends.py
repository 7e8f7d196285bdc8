"""The ends of a voyage: an origin and a destination that lie in open water."""

import math
from typing import NamedTuple

import numpy as np

from seaway.errors import InputError
from seaway.geo.coast import CELLS_PER_DEGREE
from seaway.geo.quadtree import in_pocket
from seaway.geo.sphere import Position, as_track, point_table, separation_m, spoken_position
from seaway.geo.waters import STAND_OFF_M, open_waters, points_open

_MAX_MOVE_M = 5000.0
_MIN_VOYAGE_M = 100.0


class Ends(NamedTuple):
    origin: Position
    destination: Position
    notes: tuple[str, ...]
    """A sentence for each end that had to be moved off the shore."""


def afloat(position: Position) -> Position:
    """The position itself, or the middle of the nearest sea cell if it touches the shore."""
    waters = open_waters()
    if points_open(waters, as_track(position), STAND_OFF_M)[0]:
        return position
    lat, lon = position
    reach = 8
    across = min(math.ceil(reach / max(math.cos(math.radians(lat)), 1e-3)), 360)
    up, east = np.mgrid[-reach : reach + 1, -across : across + 1].reshape(2, -1)
    cells = np.floor(np.array(position) * CELLS_PER_DEGREE) + np.column_stack([up, east])
    centres = (cells + 0.5) / CELLS_PER_DEGREE
    centres[:, 1] = (centres[:, 1] + 180.0) % 360.0 - 180.0
    centres = as_track(centres[np.abs(centres[:, 0]) < 90])
    centres = centres[points_open(waters, centres, STAND_OFF_M)]
    closeness = point_table(centres)[:, 2:] @ point_table(as_track(position))[0, 2:]
    by_distance = centres[np.argsort(-closeness, kind="stable")].round(6).tolist()
    near = [
        (lat, lon) for lat, lon in by_distance if separation_m(position, (lat, lon)) <= _MAX_MOVE_M
    ]
    if near:  # A dock or lagoon that the raster cuts off is the last choice.
        return next((cell for cell in near if not in_pocket(waters, cell)), near[0])
    raise InputError(
        f"{lat:g},{lon:g} is on land, more than {_MAX_MOVE_M / 1000:g} km from the sea. "
        "Give a position at sea, latitude first."
    )


def settle_ends(origin: Position, destination: Position) -> Ends:
    ends = afloat(origin), afloat(destination)
    if separation_m(*ends) < _MIN_VOYAGE_M:
        raise InputError(
            f"The voyage starts and ends at {spoken_position(origin)}. Give two different places."
        )
    notes = tuple(
        f"The {name} touches land and was moved {separation_m(given, moved) / 1000:.2f} km, "
        f"to {spoken_position(moved)}."
        for name, given, moved in zip(Ends._fields, (origin, destination), ends, strict=False)
        if moved != given
    )
    return Ends(*ends, notes)
