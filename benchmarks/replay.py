"""`make bench-replay`: regret in real weather, and what a replay costs against single voyages.

It needs GlobCurrent's 2002 off South Africa and two runs of GFS over Biscay, in $SEAWAY_OCEAN.
"""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

import seaway

NATAL, CAPE = (-30.5, 31.0), (-34.0, 18.2)
BISCAY = (49.0, -12.0), (43.6, -2.5)


def timed(call: Callable[..., seaway.Result], *ends: Any, **terms: Any) -> dict[str, Any]:
    started = time.process_time()
    return call(*ends, **terms).to_dict() | {"seconds": time.process_time() - started}


def agulhas(currents: Path) -> None:
    rows = []
    warm_up = {"speed": 6, "currents": currents, "depart": "2002-01-06", "forecast": "persistence"}
    seaway.replay(NATAL, CAPE, **warm_up)
    for day in pd.date_range("2002-01-06", "2002-12-22", freq="14D"):
        terms: dict[str, Any] = {"speed": 6, "currents": currents, "depart": day.date()}
        single = {
            m: timed(seaway.route, NATAL, CAPE, method=m, **terms) for m in ("astar_fms", "front")
        }
        for method, own in single.items():
            row = timed(seaway.replay, NATAL, CAPE, method=method, forecast="persistence", **terms)
            cost = (row["seconds"] - single["front"]["seconds"]) / own["seconds"]
            rows.append(row | {"method": method, "voyages_a_plan": cost / (row["replans"] + 1)})
    figures = ["gain_percent", "regret_percent", "voyages_a_plan"]
    table = pd.DataFrame(rows).groupby("method")[figures].agg(["count", "mean", "max"])
    print("Natal to the Cape at 6 kn by persistence, every 14 days of 2002")
    print(table.round(3).to_string(), flush=True)


def biscay(runs: Path) -> None:
    terms: dict[str, Any] = {"depart": "2026-03-05T12:00", "arrive_by": "2026-03-07", "wind": runs}
    terms |= {"objective": "fuel", "engine": seaway.Engine(model="swopp3_sails")}
    rows = {
        (name, method): seaway.replay(*BISCAY, method=method, forecast=forecast, **terms).to_dict()
        for name, forecast in (("GFS", runs), ("persistence", "persistence"))
        for method in ("wrm_rs", "front")
    }
    figures = ["status", "energy_kwh", "gain_percent", "regret_percent", "late_hours", "replans"]
    print("\nAcross Biscay in 36 h with the SWOPP3 ship under sail")
    print(pd.DataFrame.from_dict(rows, orient="index")[figures].round(3).to_string())


def main() -> None:
    ocean = Path(os.environ["SEAWAY_OCEAN"])
    agulhas(ocean / "agulhas" / "*.nc")
    biscay(ocean / "grib" / "gfs_wind_*.grb2")


if __name__ == "__main__":
    main()
