"""Compile a method's kernels before they are needed, by sailing one calm voyage."""

import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import cast

from seaway.cache.kernels import is_cached
from seaway.geo.passage import sea_passage
from seaway.geo.ports import BUILT_IN_PORTS
from seaway.geo.positions import Position
from seaway.geo.region import region_around
from seaway.io.times import DAY
from seaway.methods.registry import BASELINE, BUILT_IN, ObjectiveName, load_method
from seaway.solver.job import Job
from seaway.solver.solve import solve
from seaway.weather.sampler import CALM, sample_many

_NOTICE = (
    "Packing the coast, and compiling the search and the referee. This happens once, and takes "
    "about half a minute."
)
_NOTICE_SECONDS = 3.0
"""Bad input is refused sooner, and then its message stands alone."""
_ROUND_A_CAPE = BUILT_IN_PORTS["PABLB"], BUILT_IN_PORTS["PECLL"]
_IN_OPEN_SEA = (-20.0, -100.0), (-25.0, -120.0)


@cache
def load_kernels(
    method: str, objective: ObjectiveName, ends: tuple[Position, Position] = _ROUND_A_CAPE
) -> None:
    """This leaves them in the cache and in this process."""
    method = method if method in BUILT_IN else BASELINE
    quick = "effort" in load_method(method, {}, objective).settings_dict
    passage = sea_passage(*ends)
    job = Job(origin=ends[0], destination=ends[1], departure=0, knots=12.0, method=method)
    job = replace(job, region=region_around([passage]), settings={"effort": 0.01} if quick else {})
    solve(replace(job, objective=objective, allowed_seconds=7 * DAY))
    sample_many(CALM, passage, passage[:, 0].copy())


@contextmanager
def compiling_meanwhile(method: str, objective: str) -> Iterator[None]:
    """On the first use, a second process compiles the method while this one finds the passage."""
    if is_cached("seaway.sailing.timing"):
        yield
        return
    notice = threading.Timer(_NOTICE_SECONDS, print, [_NOTICE], {"file": sys.stderr})
    notice.start()
    # What fails there is done again here when it is needed, and then says why.
    words = [sys.executable, "-P", "-m", __name__, method, objective]
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as other:
        try:
            yield
        finally:
            notice.cancel()
            other.terminate()


if __name__ == "__main__":
    import gc

    gc.disable()
    load_kernels(sys.argv[1], cast(ObjectiveName, sys.argv[2]), _IN_OPEN_SEA)
