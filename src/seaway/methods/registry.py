"""The methods by name. A method's module is imported only when it is used."""

import importlib
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any, NamedTuple

from seaway.digest import code_digest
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
_PLUGINS = "seaway.methods.plugins"


class Method(NamedTuple):
    find_track: Callable[[Any, Any], Any]
    settings: Any

    @property
    def settings_dict(self) -> dict[str, Any]:
        return dict(self.settings) if isinstance(self.settings, Mapping) else asdict(self.settings)


def _plugin(name: str) -> Any:
    # Not `from ... import`, which would make every method's digest depend on the plug-ins' code.
    plugins = importlib.import_module(_PLUGINS)
    if ":" in name:
        return plugins.Plugin(name)
    installed = plugins.installed()
    if name not in installed:
        raise InputError(
            f"'{name}' is not a method. Use one of {', '.join([*METHODS, *installed])}, "
            "or your own module:function."
        )
    return plugins.Plugin(installed[name])


def method_digest(name: str) -> str:
    """Changes when the method's code does."""
    if name in METHODS:
        return code_digest(METHODS[name])
    return code_digest(_PLUGINS) + _plugin(name).digest


def load_method(name: str, settings: Mapping[str, Any] | None = None) -> Method:
    if name not in METHODS:
        return Method(_plugin(name), dict(settings or {}))
    module = importlib.import_module(METHODS[name])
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
