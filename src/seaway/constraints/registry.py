"""The constraints of one voyage, from the user's options."""

import hashlib
import itertools
from collections.abc import Sequence
from functools import lru_cache, reduce
from pathlib import Path
from typing import cast

import numpy as np

from seaway.cache.digest import code_digest
from seaway.constraints.base import ClosedArea, Constraint, TimedTrack, cells_of
from seaway.constraints.clearance import Clearance
from seaway.constraints.data_coverage import DataCoverage
from seaway.constraints.deadline import Deadline
from seaway.constraints.land import Land, land_with
from seaway.constraints.no_go import NoGoZones
from seaway.constraints.options import Constraints
from seaway.constraints.via_points import ViaPoints
from seaway.constraints.wave_height import MaxWaveHeight
from seaway.errors import InputError
from seaway.geo.coast import Coast, coast_of
from seaway.geo.ends import move_stops_to_sea
from seaway.geo.grid import Mask
from seaway.geo.open_water import STAND_OFF_M, open_water, points_open
from seaway.geo.passage import sea_passage
from seaway.geo.ports import locate
from seaway.geo.positions import Position
from seaway.geo.tracks import Track, as_track, densify, format_position, join_tracks
from seaway.weather.field import Field

_POLAR_DEG = 72.0


def constraints_for(
    options: Constraints, stops: Sequence[Position], allowed_seconds: float | None = None
) -> "ConstraintSet":
    """`stops` are the origin, the via points and the destination, all in open water.

    The referee reports the first constraint of this list that a route breaks.
    """
    canals = tuple(options.canals)
    members = [
        Land(canals),
        options.no_go and NoGoZones.from_files([*map(Path, cast(Sequence[str], options.no_go))]),
        options.clearance_km and Clearance(1e3 * options.clearance_km, canals, (*sorted(stops),)),
        DataCoverage(),
        stops[2:] and ViaPoints(stops[1:-1]),
        options.max_wave_height_m and MaxWaveHeight(options.max_wave_height_m),
        allowed_seconds and Deadline(allowed_seconds),
    ]
    return ConstraintSet([member for member in members if isinstance(member, Constraint)])


@lru_cache(maxsize=1)
def _union(areas: tuple[ClosedArea, ...]) -> Coast:
    first, *others = (cells_of(area)[0] for area in areas)
    bits = reduce(np.bitwise_or, [other.bits for other in others], first.bits)
    return coast_of(bits) if others else first


class ConstraintSet:
    def __init__(self, members: Sequence[Constraint]) -> None:
        self.members = members
        self.via = next((m.places for m in members if isinstance(m, ViaPoints)), ())
        self._areas = tuple(member for member in members if isinstance(member, ClosedArea))
        self.raster = _union(self._areas)
        """The cells that are always closed."""
        self.notes = [note for area in self._areas for note in cells_of(area)[1]]

    @property
    def key(self) -> str:
        """Tells the raster from any other. That of the land alone is empty."""
        text = repr((self._areas, code_digest(__name__))).encode()
        return "" if self._areas == (Land(),) else hashlib.sha256(text).hexdigest()[:16]

    def for_segment(self) -> "ConstraintSet":
        return ConstraintSet([member for member in self.members if member.applies_to_segments])

    def closed_nodes(self, field: Field) -> Mask:
        return np.asarray(reduce(np.logical_or, [m.closed_nodes(field) for m in self.members]))

    def check(self, timed: TimedTrack) -> None:
        for member in self.members:
            if error := member.violation(timed):
                raise error

    def check_areas(self, track: Track) -> None:
        """The part of `check` that needs no weather."""
        for area in self._areas:
            if error := area.entered_by(track):
                raise error

    def passage(self, origin: Position, destination: Position) -> Track:
        """The shortest track through the via points, whatever the weather."""
        stops = itertools.pairwise([origin, *self.via, destination])
        return join_tracks([sea_passage(*ends, self.raster, self.key) for ends in stops])


def resolve_stops(
    places: Sequence[str | Position], options: Constraints
) -> tuple[list[Position], list[str]]:
    """Look up a voyage's places and move them into open water, with notes that say how."""
    located = [locate(place) for place in places]
    notes = [note for _, note in located if note]
    try:
        stops, moves = move_stops_to_sea([at for at, _ in located], land_with(options.canals))
    except InputError as error:
        raise InputError(" ".join([*notes, str(error)])) from None
    constraints = constraints_for(options, stops)
    water = open_water(coast=constraints.raster)
    for stop in as_track(stops)[~points_open(water, as_track(stops), STAND_OFF_M)]:
        raise InputError(f"{format_position(stop)} lies in a no-go zone. Move it, or the zone.")
    return stops, [*notes, *moves, *constraints.notes]


def polar_notes(passage: Track) -> list[str]:
    if np.abs(densify(passage, 100_000.0)[:, 0]).max() < _POLAR_DEG:
        return []
    return [
        f"The shortest way leads beyond latitude {_POLAR_DEG:g}°, where only missing weather "
        "stands for ice. A no-go zone or a via point keeps the route out."
    ]
