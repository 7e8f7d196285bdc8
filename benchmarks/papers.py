"""`make bench-papers`: every method on the voyage that both Bu and Precioso et al. report.

It needs the real currents of the Hybrid Search paper, in $SEAWAY_OCEAN.
"""

import os
from pathlib import Path

import seaway
from seaway.methods.registry import METHODS

CHARLESTON, AZORES = (32.7, -79.7), (38.5, -29.5)


def main() -> None:
    currents = Path(os.environ["SEAWAY_OCEAN"]) / "hybrid_search" / "charleston_azores.nc"
    for method in METHODS["time"]:
        result = seaway.route(CHARLESTON, AZORES, speed="3m/s", currents=currents, method=method)
        print(f"{method:10} {result.hours:6.1f} h, gain {result.gain_percent:z5.2f} %")


if __name__ == "__main__":
    main()
