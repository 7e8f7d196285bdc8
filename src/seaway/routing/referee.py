"""The referee: the one judge of whether a route is valid and how long it takes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from seaway.constraints.canals import CANALS
from seaway.constraints.registry import Rules, plain_rules
from seaway.errors import ClosedWaterError, HighSeasError
from seaway.geo.open_water import (
    STAND_OFF_M,
    OpenWater,
    all_open,
    legs_open,
    open_water,
    points_open,
    touches,
)
from seaway.geo.positions import Position
from seaway.geo.sphere import (
    METRES_PER_DEGREE,
    Floats,
    Track,
    as_track,
    densify,
    format_position,
    length_m,
    point_table,
)
from seaway.io.times import format_time
from seaway.sailing.legs import SpeedModel
from seaway.sailing.route import Route
from seaway.sailing.spacing import respace
from seaway.sailing.timing import piece_for, time_tracks
from seaway.ship.model import KNOT, Ship
from seaway.ship.motion import speed_table
from seaway.weather.field import Field
from seaway.weather.sampler import CALM, sample_many

WAYPOINT_SPACING_M = 6 * 1852.0
DECIMALS = 6

_MAX_PIECE_M = 12_000.0
_MAX_PIECE_CELLS = 1.3
_HEIGHT_TOLERANCE_M = 0.005


class Referee:
    """Judges routes for one ship, speed and departure, in these fields of weather."""

    def __init__(
        self,
        ship: Ship,
        knots: float,
        departure: float,
        fields: Sequence[Field],
        spacing_m: float = WAYPOINT_SPACING_M,
        rules: Rules | None = None,
    ) -> None:
        self.rules, self.ship, self._knots = rules or plain_rules(), ship, knots
        if canals := [densify(as_track(CANALS[name]), 500.0) for name in self.rules.fairway.canals]:
            fields = [field.open_along(np.vstack(canals)) for field in fields]
        self.departure, self.fields, self.spacing_m = departure, fields, spacing_m
        samplers = {field.name: field.sampler for field in fields}
        table = speed_table(ship, knots * KNOT)
        self.model = SpeedModel(samplers.get("currents", CALM), samplers.get("waves", CALM), table)
        self.step_seconds = spacing_m / table.calm_speed
        cells_m = [METRES_PER_DEGREE * min(f.grid.lat_step, f.grid.lon_step) for f in fields]
        self.max_piece_m = min([_MAX_PIECE_M, *(_MAX_PIECE_CELLS * cell for cell in cells_m)])
        self._waters: dict[tuple[frozenset[int], ...], OpenWater] = {}

    def stage(self, seconds: float) -> "Referee":
        """For a part of the voyage between via points, which starts so long after the departure."""
        if not self.rules.via:
            return self
        fields = [field.later(seconds) for field in self.fields]
        rules = self.rules._replace(via=())
        return Referee(
            self.ship, self._knots, self.departure + seconds, fields, self.spacing_m, rules
        )

    def water(self, masks: Sequence[NDArray[np.bool_]]) -> OpenWater:
        """The fairway, less the nodes that are set in a mask for each field."""
        closed = [(field.grid, mask) for field, mask in zip(self.fields, masks, strict=True)]
        return open_water(closed, self.rules.fairway.blocked)

    def piece_m(self, track: Track) -> float:
        """The longest stretch of this track that is sailed without a look at the weather."""
        return piece_for(length_m(track), self.max_piece_m)

    def water_during(self, start: float, end: float) -> OpenWater:
        """The water that is open throughout these seconds after the departure."""
        key = tuple(field.masks_during(start, end) for field in self.fields)
        if key not in self._waters:
            if len(self._waters) > 2:
                self._waters.clear()
            self._waters[key] = self.water([f.closed_during(start, end) for f in self.fields])
        return self._waters[key]

    def sail_all(self, tracks: Floats) -> tuple[Floats, Floats]:
        """Time (tracks, waypoints, 2) positions in one call, with no check of land or data.

        Gives each track's seconds to each waypoint, and its seconds overpowered.
        """
        return time_tracks(self.model, np.ascontiguousarray(tracks), self.max_piece_m)

    def sail(self, track: Track) -> Floats:
        """Seconds to each waypoint of one track."""
        return self.sail_all(track[None])[0][0]

    def respace(self, track: Track, water: OpenWater, steps: float = 1.0) -> Track:
        """The track with a waypoint every so many of the benchmark's time steps."""
        points = point_table(densify(track, steps * self.spacing_m))
        return respace(self.model, water, points, steps * self.step_seconds, self.piece_m(track))

    def as_written(self, track: Track, water: OpenWater) -> Track:
        """The track exactly as a route file would hold it."""
        return as_track(self.respace(track, water).round(DECIMALS))

    def judge(self, track: Track) -> Route:
        """Time a track as it stands, or raise the `VoyageError` that says why it is not valid."""
        (seconds,), (overpowered,) = self.sail_all(track[None])
        throughout = self.water_during(0.0, seconds[-1])
        if not all_open(throughout, point_table(track), 0.0):
            self.rules.check_fairway(track)
            self._check_closed_water(track, throughout)
        for field in self.fields:
            field.window.check(field.name, self.departure + seconds[-1])
        self.rules.check_via(track)
        if self.rules.max_wave_height_m and self.model.waves.components:
            self._check_waves(track, self.rules.max_wave_height_m)
        return Route(track, seconds, self.departure, length_m(track) / 1000.0, overpowered / 3600.0)

    def _check_waves(self, track: Track, limit_m: float) -> None:
        parts = densify(track, self.max_piece_m / 4)
        seconds = self.sail(parts)
        heights = sample_many(self.model.waves, parts, seconds)[:, 0]
        for k in np.flatnonzero(heights > limit_m + _HEIGHT_TOLERANCE_M):
            reason = (
                f"The route meets waves of {heights[k]:.2f} m at {format_position(parts[k])} "
                f"around {format_time(self.departure + seconds[k])}. The limit is {limit_m:g} m."
            )
            raise HighSeasError(reason, tuple(parts[k]), (seconds[k], seconds[k]), limit_m)

    def _check_closed_water(self, track: Track, throughout: OpenWater) -> None:
        """Water is judged when the ship is there: ice may form behind it, or clear ahead of it."""
        parts = densify(track, self.spacing_m)
        seconds = self.sail(parts)
        for k in np.flatnonzero(~legs_open(throughout, parts, 0.0)):
            water = self.water_during(seconds[k], seconds[k + 1])
            where = touches(water, parts[k : k + 1], parts[k + 1 : k + 2], 0.0)[0]
            if not np.isnan(where[0]):
                raise self._closed_at((where[0], where[1]), seconds[k], seconds[k + 1])

    def _closed_at(self, position: Position, start: float, end: float) -> ClosedWaterError:
        lacking = []
        for field in self.fields:
            water = open_water(
                [(field.grid, field.closed_during(start, end))], self.rules.fairway.land
            )
            if not points_open(water, as_track(position), STAND_OFF_M)[0]:
                lacking.append(field.name)
        reason = (
            f"The route passes {format_position(position)}, where the {' and '.join(lacking)} have "
            f"no data (ice, a hole or the files' edge) around {format_time(self.departure + end)}. "
            "Use files that cover it or, in a study, raise region_margin_km."
        )
        return ClosedWaterError(reason, position, (start, end))
