"""A ship's sensor log: read a user's, or simulate one."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seaway.errors import InputError, errors_at
from seaway.geo.sphere import Floats
from seaway.io.files import write_text
from seaway.io.tables import numbers_in, read_columns, read_user_text
from seaway.io.times import DAY, HOUR, iso_time, parse_time
from seaway.ship.model import KNOT, Ship
from seaway.ship.power import State, state_of
from seaway.ship.power_formulas import (
    as_kw,
    hull_of,
    sea_trial_kw,
    wave_resistance,
    wind_resistance,
)

_RANGES = {
    "knots": (0, 40),
    "wind_ms": (0, 60),
    "wind_angle_deg": (-360, 360),
    "wave_height_m": (0, 30),
    "wave_angle_deg": (-360, 360),
    "power_kw": (0, 200_000),
}
_UNDER_WAY_KNOTS = 3.0
_SIMULATED = "Simulated by Seaway. No real ship sailed these voyages."


class SensorLog(NamedTuple):
    voyage: NDArray[np.int64]
    """Numbered in the order that they began."""
    state: State
    power_kw: Floats
    simulated: bool
    skipped: int
    """Rows with a blank, or of a ship that is not under way."""

    def part(self, rows: NDArray[np.bool_]) -> "SensorLog":
        state = State(*(column[rows] for column in self.state))
        return self._replace(voyage=self.voyage[rows], state=state, power_kw=self.power_kw[rows])


def read_log(path: Path) -> SensorLog:
    rows, begins, given = [], dict[str, int](), read_columns(path, ["voyage", "ts", *_RANGES])
    for line, (voyage, time, *cells) in given:
        if any(cell.lower() in ("", "nan", "na", "n/a", "null") for cell in (voyage, time, *cells)):
            continue
        with errors_at(f"{path}, line {line}"):
            seconds, numbers = parse_time(time), numbers_in(_RANGES, cells)
        if numbers[0] >= _UNDER_WAY_KNOTS and numbers[-1] > 0:
            begins[voyage] = min(seconds, begins.get(voyage, seconds))
            rows.append((voyage, numbers))
    if len(begins) < 3 or len(rows) < 200:
        raise InputError(
            f"{path} has {len(rows)} whole rows under way, on {len(begins)} voyages. A fit needs "
            "at least 200, on 3."
        )
    order = {voyage: k for k, voyage in enumerate(sorted(begins, key=begins.__getitem__))}
    knots, *weather, kw = np.array([numbers for _, numbers in rows]).T
    voyages = np.array([order[voyage] for voyage, _ in rows])
    simulated = read_user_text(path).startswith(_SIMULATED)
    state = state_of(knots * KNOT, *weather)
    return SensorLog(voyages, state, kw, simulated, skipped=len(given) - len(rows))


def _true_kw(state: State, years: Floats) -> Floats:
    """The simulated ship has what no formula here has: a hump in its wave-making, resistance from
    rolling and from the helm that holds it against a cross wind, and a hull that fouls."""
    hull = hull_of(Ship())
    hump = 1.08 + 0.25 / (1 + np.exp(-(state.speed / KNOT - 17) / 1.5))
    waves = wave_resistance(hull, state._replace(facing=np.ones_like(state.facing)))
    by_angle = 0.1 + 0.55 * ((1 + state.facing) / 2) ** 2 + 0.3 * (1 - state.facing**2)
    added = waves * by_angle * (0.5 + state.speed / 12) + 1.2 * wind_resistance(hull, state)
    added = added + 250 * state.cross_wind**2
    return np.asarray(sea_trial_kw(hull, state) * hump * (1 + 0.02 * years) + as_kw(added, state))


def _wandering(random: np.random.Generator, count: int, memory: float) -> Floats:
    """A standard normal series that forgets over about this many steps."""
    from scipy.signal import lfilter

    kept = math.exp(-1 / memory)
    shocks = random.normal(size=count) * np.append(1, np.full(count - 1, math.sqrt(1 - kept**2)))
    return np.asarray(lfilter([1.0], [1.0, -kept], shocks))


def write_simulated_log(path: Path, seed: int = 0, voyages: int = 40, hours: int = 200) -> None:
    """Hourly rows from the default ship, with noise on the power and on what was measured."""
    random, count = np.random.default_rng(seed), voyages * hours
    voyage = np.repeat(np.arange(voyages), hours)
    seconds = parse_time("2020-01-01") + 18 * DAY * voyage + HOUR * (np.arange(count) % hours)
    knots = (random.uniform(9, 19, voyages)[voyage] + _wandering(random, count, 12)).clip(6, 23)
    wind = 5.8 * np.hypot(_wandering(random, count, 20), _wandering(random, count, 20))
    height = (0.4 + 0.014 * wind**2) * np.exp(0.3 * _wandering(random, count, 30))
    wind_deg = np.cumsum(random.normal(0, 14, count))
    wave_deg = wind_deg + 30 * _wandering(random, count, 10)
    state = state_of(knots * KNOT, wind, wind_deg, height.clip(0, 12), wave_deg)
    kw = _true_kw(state, (seconds - seconds[0]) / (365 * DAY)).clip(150, None)

    def noisy(values: Floats, share: float) -> Floats:
        return values * np.exp(random.normal(0, share, count))

    columns = noisy(knots, 0.005), noisy(wind, 0.05), wind_deg % 360
    sea = noisy(state.wave_height, 0.08), wave_deg % 360
    rows = zip(*columns, *sea, noisy(kw, 0.03), strict=True)
    lines = [
        ",".join([f"V{number + 1:02}", iso_time(time), *(f"{value:.2f}" for value in row)])
        for number, time, row in zip(voyage, seconds.tolist(), rows, strict=True)
    ]
    write_text(path, "\n".join([_SIMULATED, ",".join(["voyage", "ts", *_RANGES]), *lines]) + "\n")
