"""The rules of one voyage: its constraints, made ready for the referee and the methods."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np

from seaway.constraints.options import Constraints
from seaway.errors import InputError, VoyageError
from seaway.geo.ends import move_stops_to_sea
from seaway.geo.fairway import Fairway, fairway_for, land_with
from seaway.geo.open_water import STAND_OFF_M, open_water, points_open, touches
from seaway.geo.passage import sea_passage
from seaway.geo.ports import locate
from seaway.geo.positions import Position
from seaway.geo.sphere import EARTH_RADIUS_M, Track, as_track, densify, format_position, point_table

VIA_TOLERANCE_M = 1000.0
_POLAR_DEG = 72.0


class Rules(NamedTuple):
    fairway: Fairway
    via: tuple[Position, ...] = ()
    max_wave_height_m: float | None = None

    def check_fairway(self, track: Track) -> None:
        """Raise `crosses_land` or `breaks_constraint`, saying where, if a leg leaves it."""
        fairway = self.fairway
        for coast, deed in (
            (fairway.land, "touches land"),
            (fairway.zoned, "enters a no-go zone"),
            (fairway.blocked, "comes within the clearance of the coast"),
        ):
            found = touches(open_water(coast=coast), track[:-1], track[1:], 0.0)
            for leg in np.flatnonzero(~np.isnan(found[:, 0])):
                raise VoyageError(
                    "crosses_land" if coast is fairway.land else "breaks_constraint",
                    f"The leg from waypoint {leg + 1} to {leg + 2} {deed} at "
                    f"{format_position(found[leg])}.",
                )

    def check_via(self, track: Track) -> None:
        if not self.via:
            return
        ahead = point_table(densify(track, VIA_TOLERANCE_M / 5))[:, 2:]
        for number, place in enumerate(self.via, 1):
            metres = EARTH_RADIUS_M * np.linalg.norm(
                ahead - point_table(as_track(place))[0, 2:], axis=1
            )
            if metres.min() > VIA_TOLERANCE_M:
                turn = ", after the one before" if number > 1 else ""
                raise VoyageError(
                    "breaks_constraint",
                    f"The route misses via point {number}, {format_position(place)}, by "
                    f"{metres.min() / 1000:.1f} km{turn}.",
                )
            ahead = ahead[np.argmax(metres <= VIA_TOLERANCE_M) :]

    def passage(self, origin: Position, destination: Position) -> Track:
        """The shortest track through the via points, whatever the weather."""
        stops = itertools.pairwise([origin, *self.via, destination])
        parts = [sea_passage(*ends, self.fairway.blocked, self.fairway.key) for ends in stops]
        return as_track(np.vstack([parts[0], *(part[1:] for part in parts[1:])]))


def rules_for(constraints: Constraints, stops: Sequence[Position]) -> Rules:
    """`stops` are settled: the origin, the via points and the destination."""
    no_go = [Path(path) for path in cast(Sequence[str], constraints.no_go)]
    fairway = fairway_for(no_go, 1000.0 * constraints.clearance_km, constraints.canals, stops)
    return Rules(fairway, tuple(stops[1:-1]), constraints.max_wave_height_m)


def plain_rules() -> Rules:
    return Rules(fairway_for())


class Itinerary(NamedTuple):
    stops: list[Position]
    rules: Rules
    notes: list[str]
    """What the user should know of how the places were understood."""


def settle(
    origin: str | Position, destination: str | Position, constraints: Constraints
) -> Itinerary:
    """Find the places, and move them into open water. Raises `InputError` for one that won't do."""
    places = [locate(place) for place in (origin, *constraints.via, destination)]
    found = [note for _, note in places if note]
    try:
        stops, moves = move_stops_to_sea(
            [at for at, _ in places], land_with(tuple(constraints.canals))
        )
    except InputError as error:
        raise InputError(" ".join([*found, str(error)])) from None
    rules = rules_for(constraints, stops)
    zoned = open_water(coast=rules.fairway.zoned)
    for k in np.flatnonzero(~points_open(zoned, as_track(stops), STAND_OFF_M)):
        raise InputError(
            f"{format_position(stops[k])} lies in a no-go zone. Move the place, or the zone."
        )
    return Itinerary(stops, rules, [*found, *moves, *rules.fairway.notes])


def polar_notes(passage: Track) -> list[str]:
    if np.abs(densify(passage, 100_000.0)[:, 0]).max() < _POLAR_DEG:
        return []
    return [
        f"The shortest way leads beyond latitude {_POLAR_DEG:g}°, where only missing weather "
        "stands for ice. A no-go zone or a via point keeps the route out."
    ]
