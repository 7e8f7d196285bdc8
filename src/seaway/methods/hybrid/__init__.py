"""`hybrid`: Hybrid Search (Precioso et al. 2024). Shots of Zermelo's equations, then FMS."""

import math
from typing import NamedTuple

import numpy as np

from seaway.geo.tracks import Track, as_track, point_table, separation_m
from seaway.methods import fms
from seaway.methods.corners import by_corners
from seaway.methods.hybrid.chains import quickest_chain
from seaway.methods.hybrid.shooting import ShotLimits, shoot
from seaway.methods.settings import setting
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan

_MAX_ROUNDS = 100
_MAX_DURATION_SHARE = 2.0
"""Shots end at this many times the baseline's duration."""


class Settings(fms.Settings):
    shots: int = setting(21, 2, 1000)
    cone_deg: float = setting(180.0, 1, 360)
    """The width of the exploring cone, centred on the bearing of the goal."""
    refinement: float = setting(0.2, 0.001, 1)
    """The width of the refining cone, as a share of that."""
    deviation_deg: float = setting(90.0, 1, 360)
    """A shot stops when its heading leaves a cone of this width around the goal's bearing."""
    step_seconds: float = setting(600.0, 1, 86_400)
    check_seconds: float = setting(7200.0, 1, 864_000)
    goal_km: float = setting(10.0, 0.01, 1000)
    cells: int = setting(90, 0, 1000)
    """Seaway's own: the cells along the voyage, each of which keeps its quickest shot. With 0 only
    the shot that ends nearest the goal goes on, as the paper has it."""


class _Shot(NamedTuple):
    track: Track
    seconds: float
    to_go_m: float
    arrives: bool
    off_bearing: float


class _Search:
    def __init__(self, voyage: Voyage, settings: Settings) -> None:
        self.voyage, self.settings = voyage, settings
        self.limits = ShotLimits(
            step_seconds=float(settings.step_seconds),
            steps_a_check=max(round(settings.check_seconds / settings.step_seconds), 1),
            goal_m=1000.0 * settings.goal_km,
            max_deviation=math.radians(settings.deviation_deg) / 2.0,
            probe_m=0.1 * voyage.simulator.max_piece_m,
            max_seconds=_MAX_DURATION_SHARE * voyage.baseline.seconds[-1] + settings.check_seconds,
        )

    def _winner(self, ends: Track, seconds: float, centre: float, width: float) -> _Shot:
        """The first shot of a cone to arrive, or else the one that stops nearest the goal."""
        model, water = self.voyage.simulator.model, self.voyage.water
        points, shots, speed = point_table(ends), [], model.ship.calm_speed
        for angle in centre + width * np.linspace(-0.5, 0.5, self.settings.shots):
            path, to_go_m, arrives = shoot(model, water, points, seconds, angle, self.limits)
            then = seconds + (len(path) - 1) * self.limits.step_seconds
            shots.append(_Shot(path[:, :2], then, to_go_m, arrives, angle))
        if arrived := [shot for shot in shots if shot.arrives]:
            return min(arrived, key=lambda shot: shot.seconds + shot.to_go_m / speed)
        return min(shots, key=lambda shot: shot.to_go_m)

    def attempt(self, so_far: Track, part: Track) -> Track | None:
        """Explore and refine by turns until a shot arrives, or until none gets any nearer."""
        seconds, goal = float(self.voyage.simulator.sail(so_far)[-1]), part[-1]
        pieces, cone = [part[:1]], math.radians(self.settings.cone_deg)
        narrow_cone = self.settings.refinement * cone
        for _ in range(_MAX_ROUNDS):
            ends = as_track([pieces[-1][-1], goal])
            shot = self._winner(ends, seconds, 0.0, cone)
            if not shot.arrives:
                shot = self._winner(ends, seconds, shot.off_bearing, narrow_cone)
            if shot.arrives:
                return as_track(np.vstack([*pieces, shot.track[1:], goal]))
            if shot.to_go_m > separation_m(*ends) - 0.1 * self.limits.goal_m:
                return None
            pieces.append(shot.track[1:])
            seconds = shot.seconds
        return None


def find_plan(voyage: Voyage, settings: Settings) -> Plan:
    plans = []
    if settings.cells:
        cone = math.radians(settings.cone_deg) * np.linspace(-0.5, 0.5, settings.shots)
        plans.append(Plan(quickest_chain(voyage, cone, settings.cells)))
    # With no land in the way, the paper's long shots may find a way that the short ones miss.
    if not settings.cells or len(voyage.passage) == 2:
        search = _Search(voyage, settings)
        plans.append(by_corners(voyage, search.attempt, search.limits.goal_m))
    polished = [fms.polished(voyage, plan, settings) for plan in plans]
    return min(polished, key=lambda plan: voyage.seconds(plan.track))
