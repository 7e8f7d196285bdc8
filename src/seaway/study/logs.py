"""What a job tells its log."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from seaway.errors import InputError


@contextmanager
def reported(log: str | None = None) -> Iterator[None]:
    """Send the rest of this process's output to `log`, and end it plainly on bad input."""
    if log is not None:
        with Path(log).open("w") as file:
            for stream in (sys.stdout, sys.stderr):
                os.dup2(file.fileno(), stream.fileno())
    started = time.perf_counter()
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
    print(f"Done in {time.perf_counter() - started:.2f} s.")
