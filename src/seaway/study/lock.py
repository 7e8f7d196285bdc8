"""Tell the locks of a killed run from those of a live one.

Snakemake's locks are plain files, which outlive a kill. The system's lock ends with its process.
"""

import contextlib
import fcntl
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def clearing_stale(locks: Path) -> Iterator[None]:
    """Empty this folder if no other run is alive, and count as alive for as long as this lasts."""
    with contextlib.ExitStack() as stack:
        # Without locks, as on some cluster file systems, the folder is left to `--unlock`.
        with contextlib.suppress(OSError):
            alive = stack.enter_context(locks.with_name("seaway.lock").open("a+"))
            with contextlib.suppress(BlockingIOError):
                fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
                for stale in locks.glob("*.lock"):
                    stale.unlink()
            fcntl.flock(alive, fcntl.LOCK_SH)
        yield
