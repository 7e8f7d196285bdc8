"""The fuel objective's referee. It times a plan by its powers; `Referee` does the rest."""

import copy
import math
from typing import NamedTuple

import numpy as np

from seaway.errors import VoyageError
from seaway.geo.sphere import Floats, Track, as_track, densify, leg_lengths_m, point_table, sailed_m
from seaway.io.times import format_time
from seaway.routing.referee import DECIMALS, Referee
from seaway.sailing.powered import EnergyModel, sail_pieces
from seaway.sailing.route import Route
from seaway.ship.engine import Engine
from seaway.ship.power_models import power_model
from seaway.weather.sampler import CALM

SPARE_SECONDS = 10.0
"""Plans aim this much early, so that rounding cannot make them late."""


class Plan(NamedTuple):
    track: Track
    power_kw: Floats
    """Set on each leg."""
    wait: float = 0.0
    """Seconds from the earliest departure to the one chosen."""


class Sailed(NamedTuple):
    plan: Plan
    kwh: float
    points: Floats
    """The ends of its pieces, as a table, and when they are reached."""
    seconds: Floats


class _Timed(Referee):
    """Judges one plan, whose times it has been given."""

    def __init__(
        self, referee: Referee, pieces: Track, seconds: Floats, overpowered: float
    ) -> None:
        self.__dict__ = copy.copy(referee.__dict__)
        self._timing = sailed_m(pieces) / sailed_m(pieces)[-1], seconds
        self._overpowered = overpowered

    def sail_all(self, tracks: Floats) -> tuple[Floats, Floats]:
        metres = sailed_m(tracks[0])
        return np.interp(metres / metres[-1], *self._timing)[None], np.array([self._overpowered])

    def judge(self, track: Track) -> Route:
        route = super().judge(track)
        wait = route.seconds[0]
        return route._replace(seconds=route.seconds - wait, departure=route.departure + wait)


class FuelReferee:
    """For one engine and deadline. The referee's departure is the earliest allowed."""

    def __init__(self, referee: Referee, engine: Engine, deadline: float) -> None:
        self.referee, self.engine, self.deadline = referee, engine, deadline
        self.table, self.simulated = power_model(engine, referee.ship)
        wind = next((field.sampler for field in referee.fields if field.name == "wind"), CALM)
        self.model = EnergyModel(referee.model.currents, referee.model.waves, wind, self.table)
        self.window = deadline - referee.departure
        self.steady = all(field.window.steady for field in referee.fields)

    def in_pieces(self, plan: Plan) -> Plan:
        """With legs short enough to be sailed in one weather."""
        lengths = leg_lengths_m(plan.track)
        moving = lengths > 0.01
        track, lengths = as_track(plan.track[np.append(True, moving)]), lengths[moving]
        # The slack keeps a written route, whose legs are pieces already, from being split again.
        piece_m = self.referee.piece_m(track)
        piece_m *= 1.01 if lengths.max() < 1.01 * piece_m else 1.0
        counts = np.maximum(np.ceil(leg_lengths_m(track) / piece_m), 1).astype(np.int64)
        return Plan(densify(track, piece_m), np.repeat(plan.power_kw[moving], counts), plan.wait)

    def on_time(self, plan: Plan) -> Sailed | None:
        """The plan, or the same with all its powers raised or lowered by one amount so that it just
        makes the deadline, whichever is on time and takes less. None if full power is late."""
        from scipy.optimize import brentq

        low, high, goal = self.table.min_kw, self.table.max_kw, self.window - SPARE_SECONDS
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

    def as_written(self, plan: Plan) -> Plan:
        """Exactly as a route file would hold it."""
        track, power_kw, wait = self.in_pieces(plan)
        power_kw = (np.ceil(power_kw * 100 - 1e-6) / 100).clip(self.table.min_kw, self.table.max_kw)
        return Plan(as_track(track.round(DECIMALS)), power_kw, float(math.floor(wait)))

    def timed(self, plan: Plan) -> tuple[Referee, float]:
        """A referee that knows when this plan is where, and the plan's kilowatt-hours."""
        track, power_kw, wait = self.in_pieces(plan)
        seconds, kwh, overpowered = sail_pieces(self.model, point_table(track), power_kw, wait)
        return _Timed(self.referee, track, seconds, overpowered), kwh

    def judge(self, plan: Plan) -> Route:
        """Raises the `VoyageError` that says why a plan is not valid."""
        low, high = self.table.min_kw, self.table.max_kw
        for leg in np.flatnonzero(~((plan.power_kw >= low) & (plan.power_kw <= high))):
            raise VoyageError(
                "breaks_constraint",
                f"The leg from waypoint {leg + 1} has {plan.power_kw[leg]:g} kW, and the engine "
                f"gives {low:g} to {high:g}.",
            )
        earliest = self.referee.departure
        if plan.wait < 0:
            leaves = f"{format_time(earliest + plan.wait)}, before {format_time(earliest)}"
            raise VoyageError("breaks_constraint", f"The route leaves at {leaves}.")
        referee, kwh = self.timed(plan)
        route = referee.judge(plan.track)
        if (late := route.arrival - self.deadline) > 0:
            raise VoyageError(
                "breaks_constraint",
                f"The route arrives at {format_time(route.arrival)}, "
                f"{late / 3600:.2f} h after the deadline.",
            )
        return route._replace(power_kw=plan.power_kw, energy_kwh=kwh)

    def plan_of(self, route: Route) -> Plan:
        assert route.power_kw is not None
        return Plan(route.track, route.power_kw, route.departure - self.referee.departure)
