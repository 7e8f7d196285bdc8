"""Ship weather routing. The names below are the whole public API; see docs/python.md."""

import importlib
from typing import TYPE_CHECKING, Any

from seaway.constraints.options import Constraints
from seaway.errors import InputError
from seaway.ship.model import Engine, Ship
from seaway.version import __version__ as __version__

if TYPE_CHECKING:
    from seaway.analysis.saved_study import SavedStudy, open_study
    from seaway.api import replay, route, score
    from seaway.methods.instance import Instance
    from seaway.solver.result import Result

__all__ = [
    "Constraints",
    "Engine",
    "InputError",
    "Instance",
    "Result",
    "SavedStudy",
    "Ship",
    "open_study",
    "replay",
    "route",
    "score",
]
_LAZY = {
    "Instance": "seaway.methods.instance",
    "Result": "seaway.solver.result",
    "SavedStudy": "seaway.analysis.saved_study",
    "open_study": "seaway.analysis.saved_study",
    "replay": "seaway.api",
    "route": "seaway.api",
    "score": "seaway.api",
}


def __getattr__(name: str) -> Any:
    """Load NumPy and Numba on first use, so that commands and jobs start quickly."""
    if name not in _LAZY:
        raise AttributeError(f"module 'seaway' has no attribute '{name}'")
    return getattr(importlib.import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    """For a notebook's completion, which would miss the names that are loaded late."""
    return sorted({*globals(), *__all__})
