"""A researcher's own method: `module:function`, or an entry point in the group `seaway.methods`."""

import copy
import hashlib
import pkgutil
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import redirect_stdout
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import numpy as np

from seaway.errors import InputError, VoyageError
from seaway.methods.instance import Instance
from seaway.routing.submitted import checked_track, joined_to
from seaway.routing.voyage import Found, Voyage


def installed() -> dict[str, str]:
    return {point.name: point.value for point in entry_points(group="seaway.methods")}


def _one_line(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())


class Plugin:
    """Called as a built-in method is. What the function does wrong becomes a result's reason."""

    def __init__(self, target: str) -> None:
        if str(Path.cwd()) not in sys.path:
            sys.path.append(str(Path.cwd()))
        try:
            with redirect_stdout(sys.stderr):
                self._function: Callable[..., Any] = pkgutil.resolve_name(target)
        except Exception as error:
            raise InputError(
                f"Cannot load the method {target} ({_one_line(error)}). Its module must be "
                f"installed, or lie in {Path.cwd()}."
            ) from None
        if not callable(self._function):
            raise InputError(f"The method {target} is not a function. Name one.")
        self._target = target
        modules = {target.partition(":")[0], getattr(self._function, "__module__", "")}
        files = (getattr(sys.modules.get(name), "__file__", "") for name in modules)
        self._files = sorted(filter(None, files))

    @property
    def digest(self) -> str:
        """Of the file that the target names, and the one that defines the function."""
        code = b"".join(Path(file).read_bytes() for file in self._files)
        return hashlib.sha256(code).hexdigest()[:16]

    def __call__(self, voyage: Voyage, settings: Mapping[str, Any]) -> Found:
        instance = Instance(voyage)
        ends = instance.origin, instance.destination
        try:
            with redirect_stdout(sys.stderr):  # Standard output belongs to `--json`.
                waypoints = self._function(instance, copy.deepcopy(settings))
                waypoints = list(waypoints) if isinstance(waypoints, Iterator) else waypoints
        except (Exception, SystemExit) as error:
            lines = traceback.extract_tb(error.__traceback__)
            line = ([line for line in lines if line.filename in self._files] or lines)[-1]
            place = f"{Path(line.filename).name}, line {line.lineno}"
            reason = f"{self._target} raised {_one_line(error)} ({place})."
            raise VoyageError("method_failed", reason) from None
        if waypoints is None:
            raise VoyageError("no_route", f"{self._target} found no route.")
        try:
            track = checked_track(waypoints)
        except InputError as error:
            raise VoyageError("method_failed", f"{self._target} gave no track. {error}") from None
        joined = joined_to(track, *ends)
        voyage.referee.rules.check_fairway(track)
        is_baseline = np.array_equal(joined, voyage.passage)
        return Found(joined, ("The method returned the baseline.",) if is_baseline else ())
