"""Learn a ship's power from its sensor log, and test each model on the voyages that came later."""

import warnings
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import nnls

from seaway.errors import InputError
from seaway.geo.sphere import Floats
from seaway.io.files import write_json
from seaway.ship.model import Ship
from seaway.ship.power import PowerTable, State, bake, power_kw
from seaway.ship.power_models import STEERAGE_SPEED, PowerModel, formula_table, write_model
from seaway.ship.sensor_log import SensorLog, read_log

_HELD_OUT_SHARE = 0.2
_SPEED_KNEES = 3.0, 5.0, 7.0, 8.0, 9.0, 10.0, 11.0


def _terms(state: State) -> Floats:
    """Powers of physical forms. None falls as the speed, the head wind or the waves rise.

    A following wind pushes, which no term may do. So drag counts from the strongest following wind
    that the speed could feel, as a share of the calm-water power.
    """
    speed, head, cross, height, facing = state
    hulls = [speed**3, *(np.maximum(speed - knee, 0.0) ** 3 for knee in _SPEED_KNEES)]
    angles = [np.maximum(1 - 2 * np.abs(facing - at), 0.0) for at in (-1, -0.5, 0, 0.5, 1)]
    forces = [angle * height**power for angle in angles for power in (1, 2)]
    forces += [np.maximum(head - knee, 0.0) ** 2 for knee in (0, 5, 10)]
    forces += [np.tanh(head / scale) + 1 for scale in (5, 15)]
    forces += [np.maximum(head, 0.0), np.maximum(head, 0.0) * cross, cross, cross**2]
    return np.column_stack([*hulls, *(f * speed**power for f in forces for power in (1, 2))])


def _physics_informed(log: SensorLog) -> Callable[[State], Floats]:
    """Least relative squares, with weights that cannot be negative."""
    terms = _terms(log.state) / log.power_kw[:, None]
    scales = np.linalg.norm(terms, axis=0) + 1e-12
    weights = nnls(terms / scales, np.ones(len(terms)), maxiter=10_000)[0] / scales
    parts = 16  # To bound the memory of the terms for a whole table.
    return lambda state: np.concatenate(
        [_terms(State(*part.T)) @ weights for part in np.array_split(np.column_stack(state), parts)]
    )


def _neural(log: SensorLog) -> Callable[[State], Floats]:
    """It learns the logarithm of the power over the speed cubed, and holds that beyond the log."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPRegressor

    seen = np.column_stack(log.state)
    low, high, spread = seen.min(axis=0), seen.max(axis=0), seen.std(axis=0) + 1e-9
    target = np.log(log.power_kw / log.state.speed**3)

    def scaled(state: State) -> Floats:
        return np.asarray((np.column_stack(state).clip(low, high) - seen.mean(axis=0)) / spread)

    network = MLPRegressor(
        hidden_layer_sizes=(24, 24),
        activation="tanh",
        solver="lbfgs",
        alpha=0.05,
        max_iter=400,
        random_state=0,
    )
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        network.fit(scaled(log.state), target - target.mean())
    return lambda state: np.exp(network.predict(scaled(state)) + target.mean()) * state.speed**3


LEARNERS = {"neural": _neural, "physics_informed": _physics_informed}


def fit(log_path: Path, ship: Ship, folder: Path) -> dict[str, Any]:
    """Write each learned model and `fit.json`, which is also returned."""
    if find_spec("sklearn") is None:
        raise InputError("Fitting power models needs an extra. Run `pip install scikit-learn`.")
    log = read_log(log_path)
    voyages = int(log.voyage.max()) + 1
    later = log.voyage >= voyages - max(round(_HELD_OUT_SHARE * voyages), 1)
    training, held_out = log.part(~later), log.part(later)
    limits = float(np.percentile(training.power_kw, 0.5)), float(training.power_kw.max())
    tables = {name: formula_table(name, ship) for name in ("sea_trial", "corrected")}
    for name, learner in LEARNERS.items():
        tables[name] = PowerTable(bake(learner(training)), *limits, STEERAGE_SPEED)
        write_model(PowerModel(tables[name], log.simulated), folder / f"{name}.npz")
    errors = {
        name: float(100 * np.abs(power_kw(table, held_out.state) / held_out.power_kw - 1).mean())
        for name, table in tables.items()
    }
    outcome = {
        "log": str(log_path),
        "simulated": log.simulated,
        "rows": len(training.voyage),
        "voyages": len(set(training.voyage)),
        "held_out_rows": len(held_out.voyage),
        "held_out_voyages": len(set(held_out.voyage)),
        "skipped_rows": log.skipped,
        "mape_percent": errors,
    }
    write_json(folder / "fit.json", outcome)
    return outcome
