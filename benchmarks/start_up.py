"""`make bench-start`: what `seaway route` spends around its search, and on its very first run.

python benchmarks/start_up.py [ANOTHER_CHECKOUT]
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from seaway.geo.grid import Region
from seaway.io.times import DAY
from seaway.weather.sources.synthetic.writer import write_synthetic

REPEATS = 5


def timed(words: list[str], env: dict[str, str]) -> tuple[float, bytes]:
    started = time.perf_counter()
    done = subprocess.run([sys.executable, *words], env=env, capture_output=True, check=True)
    return time.perf_counter() - started, done.stdout


def main() -> None:
    checkouts = [Path(__file__).parents[1], *map(Path, sys.argv[1:])]
    with tempfile.TemporaryDirectory() as folder:
        currents, days = Path(folder, "currents.nc"), range(0, 26 * DAY, DAY)
        write_synthetic("currents", Region(30, 78, -90, 25), days, 1, 0.25, currents)
        route = ["-m", "seaway", "route", "--from", "DEHAM", "--to", "USNYC", "--speed", "12"]
        route += ["--currents", str(currents), "--json"]
        for k, checkout in enumerate(checkouts):
            env = os.environ | {
                "SEAWAY_CACHE": f"{folder}/{k}",
                "PYTHONPATH": str(checkout / "src"),
            }
            first, around, imports = timed(route, env)[0], [], []
            for _ in range(REPEATS):
                seconds, printed = timed(route, env)
                around.append(seconds - json.loads(printed)["compute_seconds"])
                imports.append(timed(["-c", "import numba, xarray, netCDF4"], env)[0])
            overhead, baseline = statistics.median(around), statistics.median(imports)
            print(
                f"{checkout}: the first run takes {first:.1f} s. Later ones spend {overhead:.2f} s "
                f"around the search, {overhead / baseline:.2f} times the imports' {baseline:.2f} s."
            )


if __name__ == "__main__":
    main()
