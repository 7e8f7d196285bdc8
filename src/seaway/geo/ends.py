"""The stops of a voyage: its ends and the points between, in water that is open to the sea."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from seaway.errors import InputError
from seaway.geo.coast import CELLS_PER_DEGREE, Coast, is_land
from seaway.geo.open_water import STAND_OFF_M, open_water, points_open
from seaway.geo.positions import Position
from seaway.geo.quadtree import in_pocket, rough_passage
from seaway.geo.sphere import METRES_PER_DEGREE
from seaway.geo.tracks import as_track, format_position, point_table, separation_m, unit_vectors

MAX_MOVE_M = 50_000.0
_MIN_VOYAGE_M = 100.0


def _nearest_open_water(position: Position, coast: Coast | None) -> Position | None:
    """The middle of the nearest cell that the sea reaches, or else the nearest of any water."""
    from scipy.ndimage import label

    reach = math.ceil(MAX_MOVE_M / METRES_PER_DEGREE * CELLS_PER_DEGREE)
    across = math.ceil(reach / max(math.cos(math.radians(position[0])), 0.05))
    steps = np.moveaxis(np.mgrid[-reach : reach + 1, -across : across + 1], 0, -1)
    centres = (np.floor(np.array(position) * CELLS_PER_DEGREE) + steps + 0.5) / CELLS_PER_DEGREE
    centres[..., 1] = (centres[..., 1] + 180.0) % 360.0 - 180.0
    sea = ~is_land(centres[..., 0], centres[..., 1], coast) & (np.abs(centres[..., 0]) < 90)
    basins, centres = label(sea)[0][sea], as_track(centres[sea])
    closeness = unit_vectors(centres) @ point_table(as_track(position))[0, 2:]
    order = np.argsort(-closeness, kind="stable")
    nearest_of_each = order[np.sort(np.unique(basins[order], return_index=True)[1])]
    near = [
        (lat, lon)
        for lat, lon in centres[nearest_of_each].round(6).tolist()
        if separation_m(position, (lat, lon)) <= MAX_MOVE_M
    ]
    water = open_water(coast=coast)
    return next((cell for cell in near if not in_pocket(water, cell)), near[0] if near else None)


def _is_afloat(position: Position, coast: Coast | None) -> bool:
    return bool(points_open(open_water(coast=coast), as_track(position), STAND_OFF_M)[0])


def afloat(position: Position, coast: Coast | None = None) -> Position:
    """The position itself, or the nearest open water if it touches land."""
    moved = position if _is_afloat(position, coast) else _nearest_open_water(position, coast)
    if moved is None:
        lat, lon = position
        hint = "Give a position at sea, latitude first."
        if abs(lon) <= 90 and not is_land(lon, lat):
            hint = f"If latitude and longitude are swapped, write {lon:g},{lat:g}, which is at sea."
        raise InputError(
            f"{lat:g},{lon:g} is on land, more than {MAX_MOVE_M / 1000:g} km from the sea "
            f"(lakes and the Caspian count as land). {hint}"
        )
    return moved


def in_open_sea(position: Position, coast: Coast | None = None) -> Position:
    """As `afloat`, and out of a closed basin if the sea is near."""
    position, water = afloat(position, coast), open_water(coast=coast)
    if not in_pocket(water, position):
        return position
    moved = _nearest_open_water(position, coast)
    return moved if moved and not in_pocket(water, moved) else position


def _in_one_basin(stops: Sequence[Position], coast: Coast | None) -> bool:
    water = open_water(coast=coast)
    return all(_is_afloat(stop, coast) and in_pocket(water, stop) for stop in stops) and all(
        rough_passage(water, stops[0], stop) is not None for stop in stops[1:]
    )


def move_stops_to_sea(
    given: Sequence[Position], coast: Coast | None = None
) -> tuple[list[Position], list[str]]:
    """The origin, any via points and the destination; and a sentence for each one moved."""
    if len(given) == 2 and separation_m(*given) < _MIN_VOYAGE_M:
        raise InputError(
            f"The voyage starts and ends at {format_position(given[0])}. Give two different places."
        )
    stops = [in_open_sea(position, coast) for position in given]
    if stops != list(given) and _in_one_basin(given, coast):
        stops = list(given)
    names = ["origin", *(f"via point {k}" for k in range(1, len(given) - 1)), "destination"]
    for (first, a), (second, b) in itertools.pairwise(zip(names, stops, strict=True)):
        if separation_m(a, b) < _MIN_VOYAGE_M:
            raise InputError(
                f"The {first} and the {second} are both at {format_position(a)}. "
                "Give two different places."
            )
    notes = [
        f"The {name} {'is in a closed basin' if _is_afloat(old, coast) else 'touches land'} and "
        f"was moved {separation_m(old, new) / 1000:.2f} km, to {format_position(new)}."
        for name, old, new in zip(names, given, stops, strict=True)
        if new != old
    ]
    return stops, notes
