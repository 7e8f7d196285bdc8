"""The least fuel by a deadline, for a ship that sets the power of each leg and may start late."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from seaway.constraints.base import MovingLimit
from seaway.errors import DeadlineError, VoyageError
from seaway.geo.open_water import OpenWater
from seaway.geo.sphere import Floats
from seaway.geo.tracks import (
    Track,
    as_track,
    densify,
    leg_lengths_m,
    length_m,
    point_table,
    sailed_m,
)
from seaway.io.times import HOUR, format_time
from seaway.objectives.base import Objective
from seaway.sailing.powered import EnergyModel, sail_pieces
from seaway.sailing.route import Plan, Route
from seaway.sailing.simulator import DECIMALS, Simulator
from seaway.ship.model import Engine
from seaway.ship.power_models import power_model

SPARE_SECONDS = 10.0
"""Plans aim this much early, so that rounding cannot make them late."""
_POWERS, _STARTS = 16, 16
"""How many of each are tried for the best constant power."""


class Sailed(NamedTuple):
    plan: Plan
    kwh: float
    points: Floats
    """The ends of its pieces, as a table, and when they are reached."""
    seconds: Floats


class LeastFuel(Objective):
    """The simulator's departure is the earliest start allowed."""

    allowed_seconds: float

    def __init__(
        self, simulator: Simulator, engine: Engine, allowed_seconds: float, is_whole: bool = True
    ) -> None:
        self.simulator, self._engine, self.allowed_seconds = simulator, engine, allowed_seconds
        self.table, simulated = power_model(engine, simulator.ship)
        self.notes = ["The power model was fitted to a simulated log."] * simulated
        currents, waves, wind = map(simulator.sampler, ("currents", "waves", "wind"))
        self.model = EnergyModel(currents, waves, wind, self.table)
        self.steady = all(field.window.steady for field in simulator.fields)
        self.is_whole = is_whole
        """False for a segment between via points or a plan made at sea, whose start is fixed."""
        self.may_wait = is_whole and not self.steady
        """Whether a later start is possible, and could gain anything."""

    def for_segment(self, simulator: Simulator, allowed_seconds: float | None) -> Objective:
        assert allowed_seconds is not None
        return LeastFuel(simulator, self._engine, allowed_seconds, is_whole=False)

    def in_pieces(self, plan: Plan) -> Plan:
        """With legs short enough to be sailed in one weather."""
        lengths = leg_lengths_m(plan.track)
        moving = lengths > 0.01
        track, lengths = as_track(plan.track[np.append(True, moving)]), lengths[moving]
        # The slack keeps a written route, whose legs are pieces already, from being split again.
        piece_m = self.simulator.piece_m(track)
        piece_m *= 1.01 if lengths.max() < 1.01 * piece_m else 1.0
        counts = np.maximum(np.ceil(leg_lengths_m(track) / piece_m), 1).astype(np.int64)
        return Plan(densify(track, piece_m), np.repeat(plan.power_kw[moving], counts), plan.wait)

    def on_time(self, plan: Plan) -> Sailed | None:
        """The plan, or the same with all its powers raised or lowered by one amount so that it just
        makes the deadline, whichever is on time and takes less. None if full power is late."""
        from scipy.optimize import brentq

        low, high, goal = self.table.min_kw, self.table.max_kw, self.allowed_seconds - SPARE_SECONDS
        pieces, tried = self.in_pieces(plan), list[Sailed]()
        points = point_table(pieces.track)

        def lateness(shift: float) -> float:
            powers = (pieces.power_kw + shift).clip(low, high)
            seconds, kwh, _ = sail_pieces(self.model, points, powers, plan.wait)
            if seconds[-1] <= goal:
                shifted = plan._replace(power_kw=(plan.power_kw + shift).clip(low, high))
                tried.append(Sailed(shifted, kwh, points, seconds))
            return float(seconds[-1] - goal + 1.0)

        late = lateness(0.0) > 0
        farthest = high - plan.power_kw.min() if late else low - plan.power_kw.max()
        if (lateness(farthest) > 0) != late:
            brentq(lateness, 0.0, farthest, xtol=1e-3)
        return min(tried, key=lambda sailed: sailed.kwh, default=None)

    def at_full_power(self, track: Track) -> Route:
        return self.sail(Plan(track, np.full(len(track) - 1, self.table.max_kw)))

    def _quickest_seconds(self, track: Track) -> float:
        """Raises `no_route` if even that is late."""
        departure, quickest = self.simulator.departure, self.at_full_power(track).seconds[-1]
        for field in self.simulator.fields:
            field.window.check(field.name, departure + self.allowed_seconds)
        if quickest > self.allowed_seconds - SPARE_SECONDS:
            earliest = 60 * math.ceil((departure + quickest + 2 * SPARE_SECONDS) / 60)
            raise DeadlineError(
                "no_route",
                f"The deadline, {format_time(departure + self.allowed_seconds)}, cannot be met. At "
                f"full power over {length_m(track) / 1000:,.0f} km the earliest arrival is "
                f"{format_time(earliest)}.",
            )
        return float(quickest)

    def _at_constant_powers(self, track: Track, starts: Floats) -> Iterator[Sailed]:
        """Those on time. In changing weather an early arrival can pay, so that is tried too."""
        low, high, legs = self.table.min_kw, self.table.max_kw, len(track) - 1
        just_in_time = (self.on_time(Plan(track, np.full(legs, high), wait)) for wait in starts)
        yield from filter(None, just_in_time)
        points = point_table(self.in_pieces(Plan(track, np.zeros(legs))).track)
        for kw, wait in itertools.product(np.geomspace(low, high, _POWERS), starts):
            seconds, kwh, _ = sail_pieces(self.model, points, np.full(len(points) - 1, kw), wait)
            if seconds[-1] <= self.allowed_seconds - SPARE_SECONDS:
                yield Sailed(Plan(track, np.full(legs, kw), wait), kwh, points, seconds)

    def constant_power(self, track: Track, limit: MovingLimit | None = None) -> Plan:
        """The best one and the best start, within any limit. Raises `no_route` if there is none."""
        latest = self.allowed_seconds - self._quickest_seconds(track)
        starts = np.linspace(0.0, latest, _STARTS if self.may_wait else 1)
        if limit is None:
            return min(self._at_constant_powers(track, starts.round()), key=lambda s: s.kwh).plan
        points = densify(track, self.simulator.max_piece_m / 4)

        def keeps_to_it(sailed: Sailed) -> bool:
            times = np.interp(sailed_m(points), sailed_m(sailed.points[:, :2]), sailed.seconds)
            return not limit(points, times).any()

        # The best start is often the very end of a storm, so it is looked for ever more finely.
        valid: list[Sailed] = []
        for rounds in range(1, 5 if self.may_wait else 2):
            tried = sorted(self._at_constant_powers(track, starts.round()), key=lambda s: s.kwh)
            valid += itertools.islice(filter(keeps_to_it, tried), 1)
            if not valid:
                raise VoyageError("no_route", "No start and constant power keep to the limits.")
            best, step = min(valid, key=lambda s: s.kwh).plan, latest / 15 / 7 ** (rounds - 1)
            starts = (best.wait + step * np.linspace(-1.0, 1.0, 15)).clip(0.0, latest)
        return best

    def check_powers(self, plan: Plan) -> None:
        low, high, power_kw = self.table.min_kw, self.table.max_kw, plan.power_kw
        for leg in np.flatnonzero(~((power_kw >= low) & (power_kw <= high))):
            raise VoyageError(
                "breaks_constraint",
                f"The leg from waypoint {leg + 1} has {power_kw[leg]:g} kW, and the engine "
                f"gives {low:g} to {high:g}.",
            )

    def as_written(self, plan: Plan, water: OpenWater) -> Plan:
        plan = self.in_pieces(plan if len(plan.power_kw) else self.constant_power(plan.track))
        power_kw = np.ceil(plan.power_kw * 100 - 1e-6) / 100
        power_kw = power_kw.clip(self.table.min_kw, self.table.max_kw)
        return Plan(as_track(plan.track.round(DECIMALS)), power_kw, float(math.floor(plan.wait)))

    def _sail(self, plan: Plan, track: Track) -> tuple[Floats, float, float]:
        """Seconds to each point of a track along the plan, kWh, and seconds overpowered."""
        pieces = self.in_pieces(plan)
        points = point_table(pieces.track)
        seconds, kwh, overpowered = sail_pieces(self.model, points, pieces.power_kw, plan.wait)
        wanted, known = (metres / metres[-1] for metres in map(sailed_m, (track, pieces.track)))
        return np.interp(wanted, known, seconds), kwh, overpowered

    def sail(self, plan: Plan) -> Route:
        self.check_powers(plan)
        seconds, kwh, overpowered = self._sail(plan, plan.track)
        start, km = self.simulator.departure + plan.wait, length_m(plan.track) / 1000.0
        at_sea = seconds - plan.wait
        return Route(plan.track, at_sea, start, km, overpowered / HOUR, plan.power_kw, kwh)

    def seconds_along(self, route: Route, track: Track) -> Floats:
        wait = route.departure - self.simulator.departure
        return self._sail(Plan(route.track, route.power_kw, wait), track)[0]
