"""The methods by name. A method's module is imported only when it is used."""

import importlib
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any, Literal, NamedTuple

from seaway.cache.digest import code_digest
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
FUEL_METHODS = {
    BASELINE: "seaway.methods.fuel.constant",
    "shortest_adjusted": "seaway.methods.fuel.adjusted",
    "fuel_astar": "seaway.methods.fuel.astar",
    "fuel_annealing": "seaway.methods.fuel.annealing",
    "wrm": "seaway.methods.wrm.single",
    "wrm_rs": "seaway.methods.wrm.diversified",
}
"""These have `find_plan(voyage, fuel_referee, settings)` instead."""
BUILT_IN = FUEL_METHODS | METHODS
Objective = Literal["time", "fuel"]
DEFAULT_METHOD = "astar_fms"
DEFAULT_METHODS = {"time": DEFAULT_METHOD, "fuel": "wrm_rs"}
_PLUGINS = "seaway.methods.plugins"


class Method(NamedTuple):
    find_track: Callable[..., Any]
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


def method_digest(name: str, objective: str = "time") -> str:
    """Changes when the method's code does."""
    if objective == "fuel":
        return code_digest(FUEL_METHODS[name], "seaway.study.fuel_job")
    if name in METHODS:
        return code_digest(METHODS[name])
    return code_digest(_PLUGINS) + _plugin(name).digest


def check_objective(name: str, objective: str) -> None:
    if objective == "fuel" and name not in FUEL_METHODS:
        raise InputError(f"'{name}' is not a method for least fuel. Use {', '.join(FUEL_METHODS)}.")
    if objective == "time" and name in FUEL_METHODS and name not in METHODS:
        raise InputError(f"'{name}' is a method for least fuel. Set the objective to fuel.")


def load_method(
    name: str, settings: Mapping[str, Any] | None = None, objective: str = "time"
) -> Method:
    check_objective(name, objective)
    if name not in BUILT_IN:
        return Method(_plugin(name), dict(settings or {}))
    module = importlib.import_module((FUEL_METHODS if objective == "fuel" else METHODS)[name])
    known = list(module.Settings.__dataclass_fields__)
    for key in set(settings or {}) - set(known):
        raise InputError(
            f"'{key}' is not a setting of {name}. It has: {', '.join(known) or 'none'}."
        )
    return Method(
        module.find_plan if objective == "fuel" else module.find_track,
        module.Settings(**settings or {}),
    )


def check_range(settings: object, name: str, kind: type, low: float, high: float) -> None:
    """For `Settings.__post_init__`. A whole number will do where `kind` is float."""
    value = getattr(settings, name)
    if type(value) not in (int, kind) or not low <= value <= high:
        number = "a whole number" if kind is int else "a number"
        raise InputError(
            f"The setting {name} is {value!r}. Give {number} from {low:g} to {high:g}."
        )
