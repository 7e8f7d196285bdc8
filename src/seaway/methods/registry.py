"""The methods by name. A method's module is imported only when it is used."""

import importlib
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from seaway.errors import InputError

BASELINE = "shortest"
METHODS = {
    BASELINE: "seaway.methods.shortest",
    "astar": "seaway.methods.astar",
    "astar_fms": "seaway.methods.astar_fms",
    "hybrid": "seaway.methods.hybrid",
    "bees": "seaway.methods.bees",
    "bees_fms": "seaway.methods.bees_fms",
    "front": "seaway.methods.front",
}
"""Each module has a dataclass `Settings` and a function `find_track(voyage, settings)`."""
DEFAULT_METHOD = "astar_fms"


class Method(NamedTuple):
    find_track: Callable[[Any, Any], Any]
    settings: Any


def module_of(name: str) -> str:
    if name not in METHODS:
        raise InputError(f"'{name}' is not a method. Use one of {', '.join(METHODS)}.")
    return METHODS[name]


def load_method(name: str, settings: Mapping[str, Any] | None = None) -> Method:
    module = importlib.import_module(module_of(name))
    known = list(module.Settings.__dataclass_fields__)
    for key in set(settings or {}) - set(known):
        raise InputError(
            f"'{key}' is not a setting of {name}. It has: {', '.join(known) or 'none'}."
        )
    return Method(module.find_track, module.Settings(**settings or {}))


def check_range(settings: object, name: str, kind: type, low: float, high: float) -> None:
    """For `Settings.__post_init__`. A whole number will do where `kind` is float."""
    value = getattr(settings, name)
    if type(value) not in (int, kind) or not low <= value <= high:
        number = "a whole number" if kind is int else "a number"
        raise InputError(
            f"The setting {name} is {value!r}. Give {number} from {low:g} to {high:g}."
        )
