"""Ship weather routing. The names below are the whole public API; see docs/commands.md."""

from typing import TYPE_CHECKING, Any

from seaway.errors import InputError
from seaway.ship.model import Ship

if TYPE_CHECKING:
    from seaway.api import route, score
    from seaway.voyage.result import Result

__version__ = "0.1.0"
__all__ = ["InputError", "Result", "Ship", "route", "score"]


def __getattr__(name: str) -> Any:
    """Load NumPy and Numba on first use, so that commands and jobs start quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'seaway' has no attribute '{name}'")
    from seaway import api

    return getattr(api, name)
