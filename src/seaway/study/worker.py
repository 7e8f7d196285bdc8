"""A process that runs one job after another: `python -m seaway.study.worker`.

It reads pickled requests from standard input and ends when that closes, as it does when the run
that started it ends or is killed. Each answer is the error that ended the job or None, and the
megabytes that the process still holds.
"""

import contextlib
import gc
import os
import pickle
import pkgutil
import re
import signal
import sys
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from seaway.errors import InputError
from seaway.io.files import disk_full
from seaway.methods.registry import BASELINE

_TIDY_ABOVE_MB = 400
_LOAD_REFEREE = "seaway.study.route_job:compile_method", (BASELINE,)


@contextlib.contextmanager
def _logged(log: Path) -> Iterator[None]:
    """Redirect the descriptors themselves, so that what C libraries print is kept too."""
    streams = sys.stdout, sys.stderr
    with log.open("w") as file:
        for stream in streams:
            os.dup2(file.fileno(), stream.fileno())
    try:
        yield
    finally:
        for stream in streams:
            with contextlib.suppress(OSError):
                stream.flush()


def _memory_mb(kind: str) -> int:
    """Linux alone tells. Elsewhere this is 0."""
    with contextlib.suppress(OSError, IndexError):
        return int(re.findall(rf"{kind}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) >> 10
    return 0


def _take_peak_memory() -> str:
    """The most held since the last call, mapped files included."""
    peak = _memory_mb("VmHWM")
    with contextlib.suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
    return f", with at most {peak} MB" if peak else ""


def _run(log: Path, function: str, arguments: tuple[Any, ...]) -> Exception | None:
    started = time.perf_counter()
    _take_peak_memory()
    try:
        with _logged(log):
            try:
                pkgutil.resolve_name(function)(*arguments)
            except InputError as error:
                return error
            except Exception as error:
                traceback.print_exc()
                return RuntimeError(f"{error!r}. The traceback is in {log}.")
            print(f"Done in {time.perf_counter() - started:.2f} s{_take_peak_memory()}.")
    except OSError:  # Snakemake has just made the log's folder, so it is one that we may write to.
        return disk_full(log)
    return None


def ending(code: int) -> RuntimeError:
    """The error of a job whose process ended with this exit code, and gave no answer."""
    how = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
    return RuntimeError(f"The job's process {how}. It may have run out of memory.")


def _run_in_copy(log: Path, function: str, arguments: tuple[Any, ...]) -> Exception | None:
    """In a fork, which finds the referee loaded, and takes with it all that the job leaves."""
    if error := _run(log, *_LOAD_REFEREE):
        return error
    import numpy as np

    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            np.random.seed()  # Or every job would draw the same numbers.
            with os.fdopen(writing, "wb") as answer:
                pickle.dump(_run(log, function, arguments), answer)
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writing)
    with os.fdopen(reading, "rb") as answer:
        try:
            error = pickle.load(answer)
        except EOFError:
            return ending(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    os.waitpid(child, 0)
    return error


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(20_000)  # The default costs an eighth of the time to import and compile.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.register_at_fork(after_in_child=answers.close)  # No copy may hide this one's death.
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            alone, *job = pickle.load(requests)
            error = _run_in_copy(*job) if alone else _run(*job)
            if _memory_mb("RssAnon") > _TIDY_ABOVE_MB:
                gc.collect()
            answers.write(pickle.dumps((error, _memory_mb("RssAnon"))))


if __name__ == "__main__":
    serve()
    # Unloading NumPy, Numba and the rest would take longer than many a job.
    os._exit(0)
