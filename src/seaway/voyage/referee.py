"""The referee: the one judge of whether a route is valid and how long it takes."""

from collections.abc import Sequence

import numpy as np

from seaway.errors import ClosedWaterError, VoyageError
from seaway.geo.sphere import (
    METRES_PER_DEGREE,
    Floats,
    Position,
    Track,
    as_track,
    densify,
    length_m,
    point_table,
    spoken_position,
)
from seaway.geo.waters import (
    STAND_OFF_M,
    Waters,
    all_open,
    legs_open,
    open_waters,
    points_open,
    touches,
)
from seaway.ship.model import KNOT, Ship
from seaway.ship.motion import speed_table
from seaway.times import spoken_time
from seaway.voyage.legs import Sea
from seaway.voyage.route import Route
from seaway.voyage.spacing import respace
from seaway.voyage.timing import piece_for, time_tracks
from seaway.weather.field import Field
from seaway.weather.sampler import CALM

WAYPOINT_SPACING_M = 6 * 1852.0
DECIMALS = 6

_MAX_PIECE_M = 12_000.0
_MAX_PIECE_CELLS = 1.3


def check_land(track: Track) -> None:
    """Raise `crosses_land`, saying where, if any leg touches a land cell."""
    found = touches(open_waters(), track[:-1], track[1:], 0.0)
    for leg in np.flatnonzero(~np.isnan(found[:, 0])):
        raise VoyageError(
            "crosses_land",
            f"The leg from waypoint {leg + 1} to {leg + 2} touches land at "
            f"{spoken_position(found[leg])}.",
        )


class Referee:
    """Judges routes for one ship, speed and departure, in these fields of weather."""

    def __init__(
        self,
        ship: Ship,
        knots: float,
        departure: int,
        fields: Sequence[Field],
        spacing_m: float = WAYPOINT_SPACING_M,
    ) -> None:
        self.departure, self.fields, self.spacing_m = departure, fields, spacing_m
        samplers = {field.name: field.sampler for field in fields}
        table = speed_table(ship, knots * KNOT)
        self.sea = Sea(samplers.get("currents", CALM), samplers.get("waves", CALM), table)
        self.step_seconds = spacing_m / table.calm_speed
        cells_m = [METRES_PER_DEGREE * min(f.grid.lat_step, f.grid.lon_step) for f in fields]
        self.max_piece_m = min([_MAX_PIECE_M, *(_MAX_PIECE_CELLS * cell for cell in cells_m)])
        self._waters: dict[tuple[frozenset[int], ...], Waters] = {}

    def piece_m(self, track: Track) -> float:
        """The longest stretch of this track that is sailed without a look at the weather."""
        return piece_for(length_m(track), self.max_piece_m)

    def _waters_during(self, start: float, end: float) -> Waters:
        """The water that is open throughout these seconds after the departure."""
        key = tuple(field.masks_during(start, end) for field in self.fields)
        if key not in self._waters:
            if len(self._waters) > 2:
                self._waters.clear()
            closed = [(field.grid, field.closed_during(start, end)) for field in self.fields]
            self._waters[key] = open_waters(closed)
        return self._waters[key]

    def sail_all(self, tracks: Floats) -> tuple[Floats, Floats]:
        """Time (tracks, waypoints, 2) positions in one call, with no check of land or data.

        Gives each track's seconds to each waypoint, and its seconds overpowered.
        """
        return time_tracks(self.sea, np.ascontiguousarray(tracks), self.max_piece_m)

    def sail(self, track: Track) -> Floats:
        """Seconds to each waypoint of one track."""
        return self.sail_all(track[None])[0][0]

    def respace(self, track: Track, waters: Waters, steps: float = 1.0) -> Track:
        """The track with a waypoint every so many of the benchmark's time steps."""
        points = point_table(densify(track, steps * self.spacing_m))
        return respace(self.sea, waters, points, steps * self.step_seconds, self.piece_m(track))

    def as_written(self, track: Track, waters: Waters) -> Track:
        """The track exactly as a route file would hold it."""
        return as_track(self.respace(track, waters).round(DECIMALS))

    def judge(self, track: Track) -> Route:
        """Time a track as it stands, or raise the `VoyageError` that says why it is not valid."""
        (seconds,), (overpowered,) = self.sail_all(track[None])
        throughout = self._waters_during(0.0, seconds[-1])
        if not all_open(throughout, point_table(track), 0.0):
            check_land(track)
            self._check_closed_water(track, throughout)
        for field in self.fields:
            field.window.check(field.name, self.departure + seconds[-1])
        return Route(track, seconds, self.departure, length_m(track) / 1000.0, overpowered / 3600.0)

    def _check_closed_water(self, track: Track, throughout: Waters) -> None:
        """Water is judged when the ship is there: ice may form behind it, or clear ahead of it."""
        parts = densify(track, self.spacing_m)
        seconds = self.sail(parts)
        for k in np.flatnonzero(~legs_open(throughout, parts, 0.0)):
            waters = self._waters_during(seconds[k], seconds[k + 1])
            where = touches(waters, parts[k : k + 1], parts[k + 1 : k + 2], 0.0)[0]
            if not np.isnan(where[0]):
                raise self._closed_at((where[0], where[1]), seconds[k], seconds[k + 1])

    def _closed_at(self, position: Position, start: float, end: float) -> ClosedWaterError:
        lacking = []
        for field in self.fields:
            waters = open_waters([(field.grid, field.closed_during(start, end))])
            if not points_open(waters, as_track(position), STAND_OFF_M)[0]:
                lacking.append(field.name)
        reason = (
            f"The route passes {spoken_position(position)}, where the {' and '.join(lacking)} have "
            f"no data (ice, a hole or the files' edge) around {spoken_time(self.departure + end)}. "
            "Use files that cover it."
        )
        return ClosedWaterError(reason, position, (start, end))
