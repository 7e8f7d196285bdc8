"""Run jobs in processes that stay alive between them.

Importing Numba or xarray takes about a second, which is longer than most jobs. A study has
thousands of jobs, so each process pays that once.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
from pathlib import Path
from typing import Any

from seaway.study.worker import ending

_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_MOST_KEPT_MB = 450
"""A worker that holds more after a job is ended, so that no job inherits another's memory."""


class _Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "seaway.study.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD,
        )

    def ask(self, *request: Any) -> tuple[Exception | None, int]:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (EOFError, BrokenPipeError):
            return ending(self._process.wait()), 0

    def retire(self) -> None:
        with contextlib.suppress(BrokenPipeError):
            self._process.communicate()


_idle = {alone: queue.LifoQueue[_Worker]() for alone in (False, True)}
"""Those that fork run no job themselves: the threads that Dask or Zarr leave make a fork unsafe."""


def run_job(log: Path, function: str, *arguments: Any, alone: bool = False) -> None:
    """Call `module:function` in a worker, with its output in `log`, and raise what it raises.

    Any number of threads may call this at once. `alone` gives the job a process of its own, for
    code that might keep state from one job to the next.
    """
    try:
        worker = _idle[alone].get_nowait()
    except queue.Empty:
        worker = _Worker()
    error, kept_mb = worker.ask(alone, log, function, arguments)
    if error or kept_mb > _MOST_KEPT_MB:
        worker.retire()
    else:
        _idle[alone].put(worker)
    if error:
        with contextlib.suppress(OSError), log.open("a") as file:
            print(f"Error: {error}", file=file)
        raise error
