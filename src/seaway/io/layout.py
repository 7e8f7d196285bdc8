"""Where a study keeps its files, as patterns from its working directory."""

import re

SYNTHETIC = "results/synthetic/{field}/{region}/{week}.nc"
CUBE = "results/cubes/{field}/{region}/{week}.zarr"
TILE = "results/tiles/{field}/{region}/{week}.npy"
JOB = "{forcing}/{odp}/{departure}/{speed}/{method}"
ROUTES = "results/routes"
SWEEP_ROUTES = "results/astar_sweep"
SUMMARY = "results/summary.csv"
SWEEP_SUMMARY = "results/astar_sweep/summary.csv"
PAIRED_ROUTES = "results/paired_seeds"
PAIRED_SUMMARY = "results/paired_seeds/summary.csv"
MODELS = "results/models"
SIMULATED_LOG = "results/models/simulated_log.csv"
TABLE = "results/tables/{name}.csv"
FIGURE = "results/figures/{name}"
SCORES = "results/tables/submissions/{entrant}.csv"
MAP = "results/figures/routes/{forcing}/{odp}.png"
REPORT = "results/report.html"
ZERMELO_TABLE = "results/tables/zermelo/{problem}.csv"
ZERMELO_PLOT = "results/figures/zermelo/{problem}.png"


def path_label(name: str) -> str:
    """A user's name as one part of a path. What is no letter, digit, _ or - is percent-encoded."""
    return re.sub(r"[^\w-]", lambda odd: "".join(f"%{byte:02X}" for byte in odd[0].encode()), name)
