"""Where a study keeps its files, as patterns from its working directory."""

import re
from typing import NamedTuple


class JobKey(NamedTuple):
    """The dimensions of a study. Each is a part of a route's path and a column of the summary."""

    forcing: str
    odp: str
    departure: str
    speed: str
    method: str


SYNTHETIC = "results/synthetic/{field}/{region}/{week}.nc"
CUBE = "results/cubes/{field}/{region}/{week}.zarr"
TILE = "results/tiles/{field}/{region}/{week}.npy"
JOB = "/".join(f"{{{name}}}" for name in JobKey._fields)
ROUTE = f"results/{{collection}}/{JOB}"
"""Without its extension. The collection is `routes`, or the name of an experiment."""
REPLAY = f"results/replays/{{forecast}}/{JOB}"
SUMMARY = "results/summary.csv"
EXPERIMENT_SUMMARY = "results/{collection}/summary.csv"
MODELS = "results/models"
FITTED = [f"{MODELS}/{name}" for name in ("fit.json", "neural.npz", "physics_informed.npz")]
COMPILED = "results/.compiled/{method}"
SIMULATED_LOG = "results/models/simulated_log.csv"
TABLE = "results/tables/{name}.csv"
FIGURE = "results/figures/{name}"
SCORES = "results/tables/submissions/{entrant}.csv"
MAP = "results/figures/routes/{forcing}/{odp}.png"
REPORT = "results/report.html"
EXPLORER = "results/explorer.html"
EXPLORER_PARTS = "results/explorer"
ZERMELO_TABLE = "results/tables/zermelo/{problem}.csv"
ZERMELO_PLOT = "results/figures/zermelo/{problem}.png"
RUN_LOCK = ".snakemake/seaway.lock"


def forecast_label(name: str, replan_hours: float, horizon_days: float) -> str:
    return f"{name}-{replan_hours:g}h-{horizon_days:g}d"


def path_label(name: str) -> str:
    """A user's name as one part of a path. What is no letter, digit, _ or - is percent-encoded."""
    return re.sub(r"[^\w-]", lambda odd: "".join(f"%{byte:02X}" for byte in odd[0].encode()), name)
