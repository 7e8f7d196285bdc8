"""`bees`: CMA-ES over the control points of a Bézier curve (Bu 2024, section 3.3)."""

import math
import sys

import numpy as np
from cmaes import CMA

from seaway.geo.sphere import EARTH_RADIUS_M, Floats
from seaway.geo.tracks import Track, as_track, densify, length_m, point_table, sailed_m
from seaway.methods.bees.curves import LAND_PENALTY, costs, curve, frame_of, in_frame
from seaway.methods.corners import by_corners
from seaway.methods.settings import MethodSettings, setting
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan

_MAX_LEGS = 96
"""Over the whole voyage."""
_PIECES = 3.0
"""Curves are sailed in pieces this many times the referee's: they are too smooth to need less."""
_PROGRESS = 1e-4
"""The share of the whole voyage's time that a run must gain within the patience."""
_PATIENCE = 15
_SHORTEST_SHARE = 0.02
_RUNS = [(0.1, 0.0), (1.0, 0.0), (0.5, 0.7), (0.5, -0.7), (0.5, 0.35), (0.5, -0.35)]
"""Each run's step size as a share of sigma, and its start's bow to the left as a share of length.

Larger steps from one start settle in the same wide valley, so restarts begin to either side.
"""
_RUNS_BEFORE_SPLITTING = 2


class Settings(MethodSettings):
    control_points: int = setting(6, 1, 30)
    """The free ones of a curve."""
    population: int = setting(24, 4, 10_000)
    sigma: float = setting(0.2, 1e-4, 10)
    """The largest step size, as a share of the curve's length."""
    generations: int = setting(150, 1, 100_000)
    """The most in one run."""
    restarts: int = setting(3, 0, 1000)
    """Further runs for each curve."""
    seed: int = setting(0, 0, 2**31)


class _Fit:
    """The search for one curve, between the ends of one part of the baseline."""

    def __init__(self, voyage: Voyage, settings: Settings, so_far: Track, part: Track) -> None:
        self.voyage, self.settings, simulator = voyage, settings, voyage.simulator
        self.ends, self.frame = point_table(part[[0, -1]]), frame_of(part[[0, -1]])
        metres = length_m(part)
        self.scale = metres / EARTH_RADIUS_M
        self.start = self._nearest_curve(densify(part, metres / _MAX_LEGS))
        share = metres / (1000.0 * voyage.baseline.km)
        self.legs = max(math.ceil(min(metres / simulator.spacing_m, share * _MAX_LEGS)), 16)
        departure = float(simulator.sail(so_far)[-1])
        self.sampling = departure, self.legs, _PIECES * simulator.max_piece_m
        self.baseline_arrival = float(simulator.sail(np.vstack([so_far, part[1:]]))[-1])
        self.has_corners = len(part) > 2
        self.best, self.least = self.start, math.inf
        self.judge(np.zeros((1, 2 * settings.control_points)))

    def _nearest_curve(self, line: Track) -> Floats:
        """By least squares. For a baseline without corners, it is the straight line."""
        sailed = sailed_m(line)
        t, degree = sailed[:, None] / sailed[-1], self.settings.control_points + 1
        k = np.arange(degree + 1)
        basis = np.array([math.comb(degree, i) for i in k]) * t**k * (1 - t) ** (degree - k)
        target = in_frame(self.frame, line)
        free = np.linalg.lstsq(basis[:, 1:-1], target - basis[:, [0, -1]] @ target[[0, -1]])[0]
        return np.vstack([target[0], free, target[-1]])

    def judge(self, offsets: Floats) -> Floats:
        """The penalised cost of each candidate. The quickest that is off land is kept."""
        population = np.repeat(self.start[None], len(offsets), axis=0)
        population[:, 1:-1] += self.scale * offsets.reshape(len(offsets), -1, 2)
        model, water = self.voyage.simulator.model, self.voyage.water
        seconds, land_km = costs(model, water, self.frame, self.ends, population, self.sampling)
        afloat = np.where(land_km == 0.0, seconds, np.inf)
        if afloat.min() < self.least:
            self.best, self.least = population[afloat.argmin()], float(afloat.min())
        return seconds - self.sampling[0] + LAND_PENALTY * land_km

    def run(self, number: int) -> None:
        """One run of CMA-ES, until it stops gaining or plainly cannot catch up."""
        settings = self.settings
        sigma, bow = _RUNS[number % len(_RUNS)]
        seed = int(np.random.SeedSequence([settings.seed, number]).generate_state(1)[0])
        mean = np.tile([0.0, bow], settings.control_points)
        strategy = CMA(mean, sigma * settings.sigma, seed=seed, population_size=settings.population)
        history: list[float] = []
        while len(history) < settings.generations:
            offsets = np.array([strategy.ask() for _ in range(settings.population)])
            penalised = self.judge(offsets)
            strategy.tell(list(zip(offsets, penalised.tolist(), strict=True)))
            history.append(min([penalised.min(), *history[-1:]]))
            if len(history) > _PATIENCE:
                gained, behind = history[-1 - _PATIENCE] - history[-1], history[-1] - self.bar
                if gained < max(_PROGRESS * self.voyage.baseline.seconds[-1], 0.5 * behind):
                    break

    @property
    def bar(self) -> float:
        """The duration to beat."""
        return min(self.least, self.baseline_arrival) - self.sampling[0]

    def track(self) -> Track | None:
        """The best curve. One that clears the capes only by losing to the baseline is none."""
        if self.least > (self.baseline_arrival if self.has_corners else sys.float_info.max):
            return None
        found = curve(self.frame, self.ends, np.ascontiguousarray(self.best), self.legs)
        return as_track(found[:, :2])


def find_plan(voyage: Voyage, settings: Settings) -> Plan:
    def attempt(so_far: Track, part: Track) -> Track | None:
        fit = _Fit(voyage, settings, so_far, part)
        for number in range(settings.restarts + 1):
            if number == _RUNS_BEFORE_SPLITTING and fit.track() is None:
                break
            fit.run(number)
        return fit.track()

    return by_corners(voyage, attempt, _SHORTEST_SHARE * 1000.0 * voyage.baseline.km)
