"""`bees`: CMA-ES over the control points of a Bézier curve (Bu 2024, section 3.3)."""

import math
from dataclasses import dataclass

import numpy as np
from cmaes import CMA

from seaway.geo.sphere import (
    EARTH_RADIUS_M,
    Floats,
    Track,
    as_track,
    densify,
    leg_lengths_m,
    length_m,
    point_table,
)
from seaway.methods.bees.curves import LAND_PENALTY, costs, curve, frame_of, in_frame
from seaway.methods.corners import by_corners
from seaway.methods.registry import check_range
from seaway.voyage.voyage import Found, Voyage

_MAX_LEGS = 96
_PIECES = 3.0
"""Curves are sailed in pieces this many times the referee's: they are too smooth to need less."""
_PROGRESS = 1e-4
_PATIENCE = 15
_SHORTEST_SHARE = 0.02


@dataclass(frozen=True)
class Settings:
    control_points: int = 6
    """The free ones of a curve."""
    population: int = 24
    sigma: float = 0.2
    """The first run's step size, as a share of the curve's length."""
    generations: int = 150
    """The most in one run."""
    restarts: int = 2
    """Further runs for each curve, with step sizes alternately smaller and larger."""
    seed: int = 0

    def __post_init__(self) -> None:
        check_range(self, "control_points", int, 1, 30)
        check_range(self, "population", int, 4, 10_000)
        check_range(self, "sigma", float, 1e-4, 10)
        check_range(self, "generations", int, 1, 100_000)
        check_range(self, "restarts", int, 0, 1000)
        check_range(self, "seed", int, 0, 2**31)


class _Fit:
    """The search for one curve, between the ends of one part of the baseline."""

    def __init__(self, voyage: Voyage, settings: Settings, so_far: Track, part: Track) -> None:
        self.voyage, self.settings, referee = voyage, settings, voyage.referee
        self.ends, self.frame = point_table(part[[0, -1]]), frame_of(part[[0, -1]])
        metres = length_m(part)
        self.scale = metres / EARTH_RADIUS_M
        self.start = self._nearest_curve(densify(part, metres / _MAX_LEGS))
        self.legs = min(max(math.ceil(metres / referee.spacing_m), 16), _MAX_LEGS)
        self.sampling = float(referee.sail(so_far)[-1]), self.legs, _PIECES * referee.max_piece_m
        self.best, self.least = self.start, math.inf
        self.judge(np.zeros((1, 2 * settings.control_points)))

    def _nearest_curve(self, line: Track) -> Floats:
        """By least squares. For a baseline without corners, it is the straight line."""
        sailed = np.concatenate([[0.0], np.cumsum(leg_lengths_m(line))])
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
        sea, waters = self.voyage.referee.sea, self.voyage.waters
        seconds, land_km = costs(sea, waters, self.frame, self.ends, population, self.sampling)
        afloat = np.where(land_km == 0.0, seconds, np.inf)
        if afloat.min() < self.least:
            self.best, self.least = population[afloat.argmin()], float(afloat.min())
        return seconds - self.sampling[0] + LAND_PENALTY * land_km

    def run(self, number: int) -> None:
        settings = self.settings
        sigma = settings.sigma * (1.0, 0.1, 2.0)[number % 3]
        seed = int(np.random.SeedSequence([settings.seed, number]).generate_state(1)[0])
        mean = np.zeros(2 * settings.control_points)
        strategy = CMA(mean, sigma, seed=seed, population_size=settings.population)
        history: list[float] = []
        while len(history) < settings.generations:
            offsets = np.array([strategy.ask() for _ in range(settings.population)])
            penalised = self.judge(offsets)
            strategy.tell(list(zip(offsets, penalised.tolist(), strict=True)))
            history.append(min([penalised.min(), *history[-1:]]))
            if len(history) > _PATIENCE and history[-1] > history[-_PATIENCE] * (1.0 - _PROGRESS):
                break

    def track(self) -> Track | None:
        found = curve(self.frame, self.ends, np.ascontiguousarray(self.best), self.legs)
        return as_track(found[:, :2]) if math.isfinite(self.least) else None


def find_track(voyage: Voyage, settings: Settings) -> Found:
    def arrival(so_far: Track, track: Track) -> float:
        return float(voyage.referee.sail(np.vstack([so_far, track[1:]]))[-1])

    def attempt(so_far: Track, part: Track) -> Track | None:
        fit = _Fit(voyage, settings, so_far, part)
        for number in range(settings.restarts + 1):
            fit.run(number)
        track = fit.track()
        # A curve that clears the capes only by losing to the baseline has not threaded them.
        if track is None or (len(part) > 2 and arrival(so_far, track) > arrival(so_far, part)):
            return None
        return track

    return by_corners(voyage, attempt, _SHORTEST_SHARE * 1000.0 * voyage.baseline.km)
