"""The fairway: the sea that is left when canals are opened, and zones and a clearance closed.

Each of these edits a copy of the land raster, so the one land test serves them all.
"""

import hashlib
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seaway.cache.digest import code_digest
from seaway.constraints.canals import CANALS
from seaway.constraints.clearance import grown_land
from seaway.constraints.no_go import read_zones
from seaway.geo.coast import Coast, coast_of, load_coast
from seaway.geo.open_water import open_water
from seaway.geo.positions import Position
from seaway.geo.quadtree import in_pocket
from seaway.geo.spans import Bits, as_bits, disc, line, polygon, widened
from seaway.geo.sphere import format_position
from seaway.io.tables import read_user_bytes

_MAX_APPROACH_M = 400_000.0


class Fairway(NamedTuple):
    land: Coast
    """With the canals cut through it."""
    zoned: Coast
    """The land and the no-go zones."""
    blocked: Coast
    """Those and the clearance: all that a route must keep off."""
    canals: tuple[str, ...] = ()
    key: str = ""
    """Tells it from any other fairway. The plain sea's is empty."""
    notes: tuple[str, ...] = ()


@lru_cache(maxsize=1)
def land_with(canals: tuple[str, ...]) -> Coast:
    """A canal is three cells wide, so that a track can turn in it."""
    if not canals:
        return load_coast()
    cut = as_bits(np.vstack([widened(line(CANALS[name]), 1) for name in canals]))
    return coast_of(load_coast().bits & ~cut)


def _with_clearance(
    land: Coast, clearance_m: float, canals: Sequence[str], stops: Sequence[Position]
) -> tuple[Bits, list[str]]:
    """A ship must reach its ports, so the clearance is waived near them, as far out as it takes."""
    grown, least_m = grown_land(clearance_m), 1.5 * clearance_m + 2000.0
    places = [*stops, *(CANALS[name][end] for name in canals for end in (0, -1))]
    radii = dict.fromkeys(places, least_m)
    while True:
        waived = [disc(place, radius) for place, radius in radii.items()]
        bits = land.bits | (grown & ~as_bits(np.vstack(waived)))
        water = open_water(coast=coast_of(bits))
        shut_in = [
            p for p, radius in radii.items() if radius < _MAX_APPROACH_M and in_pocket(water, p)
        ]
        if not shut_in:
            break
        radii |= {place: 1.5 * radii[place] for place in shut_in}
    if canals:  # Only now, or a mouth that is shut in would find its way out through the canal.
        cut = as_bits(np.vstack([widened(line(CANALS[name]), 1) for name in canals]))
        bits &= ~cut
    return bits, [
        f"The clearance is waived within {radius / 1000:.0f} km of {format_position(place)}."
        for place, radius in radii.items()
        if place in stops or radius > least_m
    ]


@lru_cache(maxsize=1)
def _fairway(
    key: str, no_go: tuple[Path, ...], clearance_m: float, canals: tuple[str, ...], stops: tuple
) -> Fairway:
    land = zoned = land_with(canals)
    if no_go:
        zones = [polygon(rings) for path in no_go for rings in read_zones(path)]
        zoned = coast_of(land.bits | as_bits(np.vstack(zones)))
    if not clearance_m:
        return Fairway(land, zoned, zoned, canals, key)
    bits, notes = _with_clearance(land, clearance_m, canals, stops)
    return Fairway(land, zoned, coast_of(bits | zoned.bits), canals, key, tuple(notes))


def fairway_for(
    no_go: Sequence[Path] = (),
    clearance_m: float = 0.0,
    canals: Sequence[str] = (),
    stops: Sequence[Position] = (),
) -> Fairway:
    """`stops` are the voyage's ends and the points that it passes through."""
    if not (no_go or clearance_m or canals):
        return Fairway(land := load_coast(), land, land)
    stops = tuple(sorted(stops)) if clearance_m else ()
    key = hashlib.sha256(
        repr((float(clearance_m), list(canals), stops, code_digest(__name__))).encode()
    )
    for path in no_go:
        key.update(read_user_bytes(path))
    return _fairway(key.hexdigest()[:16], tuple(no_go), clearance_m, tuple(canals), stops)
