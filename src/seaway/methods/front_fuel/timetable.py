"""A track with a time at each waypoint, improved by turns across the track and in time.

Either step is the same dynamic programme. Each waypoint has a row of places or of times to choose
from, and a leg's energy depends on its two ends alone. It needs no derivative, so land, the
engine's range and storms are no trouble to it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seaway.cache.kernels import kernel
from seaway.geo.grid import Mask
from seaway.geo.open_water import METHOD_MARGIN_M, OpenWater, leg_open
from seaway.geo.sphere import Floats, load_point
from seaway.geo.tracks import Track, as_track, leg_lengths_m, length_m, point_table, sailed_m
from seaway.io.times import HOUR
from seaway.objectives.fuel import SPARE_SECONDS
from seaway.routing.lattice import lanes_along
from seaway.routing.voyage import Voyage
from seaway.sailing.powered import EnergyModel
from seaway.sailing.route import Plan
from seaway.sailing.timetabled import kw_on_leg, timed_legs
from seaway.ship.power import SPEEDS

_CLOSED_KWH = 1e9


class Timetable(NamedTuple):
    track: Track
    seconds: Floats
    """After the earliest departure."""
    kwh: float = np.inf

    def along(self, track: Track) -> "Timetable":
        """Another track, whose waypoints are reached as far through the voyage as this one's."""
        known, wanted = (sailed_m(way) / length_m(way) for way in (self.track, track))
        return Timetable(track, np.interp(wanted, known, self.seconds))


class _Choices(NamedTuple):
    points: Floats
    seconds: Floats
    """By waypoint and choice. NaN is no choice."""
    closed: Mask
    reach: int
    """How far apart the choices at a leg's two ends may lie."""
    tests_land: bool


@kernel
def _cheapest(
    model: EnergyModel, water: OpenWater, choices: _Choices, piece_m: float
) -> tuple[NDArray[np.int64], float]:
    rows, count = choices.seconds.shape
    kwh, previous = np.full((rows, count), np.inf), np.zeros((rows, count), np.int64)
    curve = np.empty(SPEEDS, np.float32)
    for k in range(count):
        kwh[0, k] = _CLOSED_KWH * choices.closed[0, k] if choices.seconds[0, k] >= 0 else np.inf
    for row in range(1, rows):
        for head in range(count):
            b, end = load_point(choices.points[row], head), choices.seconds[row, head]
            fine = _CLOSED_KWH * choices.closed[row, head]
            for tail in range(max(head - choices.reach, 0), min(head + choices.reach + 1, count)):
                a, start = load_point(choices.points[row - 1], tail), choices.seconds[row - 1, tail]
                total = kwh[row - 1, tail] + fine
                if total < kwh[row, head] and end > start:
                    kw = kw_on_leg(model, a, b, start, end, piece_m, curve)[1]
                    total += kw * (end - start) / HOUR
                    if total < kwh[row, head] and (
                        not choices.tests_land or leg_open(water, a, b, METHOD_MARGIN_M)
                    ):
                        kwh[row, head], previous[row, head] = total, tail
    chosen = np.empty(rows, np.int64)
    chosen[-1] = kwh[-1].argmin()
    for row in range(rows - 1, 0, -1):
        chosen[row - 1] = previous[row, chosen[row]]
    return chosen, kwh[-1, chosen[-1]]


class Improver:
    def __init__(self, voyage: Voyage) -> None:
        self._voyage, self._fuel, self._limit = voyage, voyage.fuel, voyage.referee.moving_limit()
        self.piece_m = voyage.simulator.piece_m(voyage.passage)

    def _best(self, now: Timetable, choices: _Choices, piece_m: float) -> Timetable:
        if self._limit:
            closed = self._limit(
                as_track(choices.points[..., :2]), np.nan_to_num(choices.seconds).ravel()
            )
            choices = choices._replace(closed=closed.reshape(choices.seconds.shape))
        chosen, kwh = _cheapest(self._fuel.model, self._voyage.water, choices, piece_m)
        if not np.isfinite(kwh):
            return now
        rows = np.arange(len(chosen))
        return Timetable(
            as_track(choices.points[rows, chosen, :2]), choices.seconds[rows, chosen], kwh
        )

    def across(
        self, now: Timetable, share: float, lanes: int, reach: int, piece_m: float
    ) -> Timetable:
        """With lanes this share of a leg apart, and each waypoint reached when it is now."""
        points = lanes_along(
            now.track, share * float(np.quantile(leg_lengths_m(now.track), 0.8)), lanes
        )
        seconds = np.repeat(now.seconds[:, None], 2 * lanes + 1, axis=1)
        return self._best(now, _Choices(points, seconds, seconds < 0, reach, True), piece_m)

    def in_time(
        self, now: Timetable, share: float, steps: int, reach: int, piece_m: float
    ) -> Timetable:
        """With times this share of a leg's apart. The start and the arrival move too."""
        step = share * float(np.quantile(np.diff(now.seconds), 0.8))
        latest = max(self._fuel.allowed_seconds - SPARE_SECONDS, now.seconds[-1])
        seconds = now.seconds[:, None] + step * np.arange(-steps, steps + 1)
        seconds[seconds <= -step], seconds[seconds >= latest + step] = np.nan, np.nan
        seconds = seconds.clip(0.0, latest)
        if not self._fuel.may_wait:
            seconds[0, np.arange(2 * steps + 1) != steps] = np.nan
        points = np.repeat(point_table(now.track)[:, None], 2 * steps + 1, axis=1)
        return self._best(now, _Choices(points, seconds, seconds < 0, reach, False), piece_m)

    def powers(self, timetable: Timetable) -> Floats:
        """Those that keep to it, as far as the engine has them."""
        points, seconds, table = point_table(timetable.track), timetable.seconds, self._fuel.table
        legs = points[:-1], points[1:], seconds[:-1], seconds[1:]
        return timed_legs(self._fuel.model, *legs, 1e9)[0].clip(table.min_kw, table.max_kw)

    def plan(self, timetable: Timetable) -> Plan:
        """With its powers shifted together, if that is needed to arrive on time."""
        plan = Plan(timetable.track, self.powers(timetable), float(np.ceil(timetable.seconds[0])))
        sailed = self._fuel.on_time(plan)
        return sailed.plan if sailed else plan
