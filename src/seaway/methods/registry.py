"""The methods by name. A method's module is imported only when it is used."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import asdict, fields
from functools import cache
from typing import Any, Literal, NamedTuple, get_type_hints

from seaway.cache.digest import code_digest
from seaway.errors import InputError

ObjectiveName = Literal["time", "fuel"]
GivenMethod = str | Callable[..., Any]
"""A method's name, `module:function`, or a user's own function."""
BASELINE = "shortest"
METHODS = {
    "time": {
        BASELINE: "shortest:find_plan",
        "astar": "astar:find_plan",
        "astar_fms": "astar_fms:find_plan",
        "hybrid": "hybrid:find_plan",
        "bees": "bees:find_plan",
        "bees_fms": "bees_fms:find_plan",
        "front": "front:find_plan",
    },
    "fuel": {
        BASELINE: "shortest:find_plan",
        "shortest_adjusted": "wrm:shortest_adjusted",
        "fuel_astar": "fixed_speed:fuel_astar",
        "fuel_annealing": "fixed_speed:fuel_annealing",
        "wrm": "wrm:wrm",
        "wrm_rs": "wrm:wrm_rs",
        "front": "front_fuel:find_plan",
    },
}
"""By objective: a function `(voyage, settings) -> Plan` in this package, which annotates
`settings` with its subclass of `MethodSettings`."""
BUILT_IN = {name for methods in METHODS.values() for name in methods}
METHOD_MODULES = {
    f"{__package__}.{t.partition(':')[0]}" for m in METHODS.values() for t in m.values()
}
REFERENCE = "front"
"""The method that others are measured against, under either objective."""
DEFAULT_METHODS = {"time": "astar_fms", "fuel": "wrm_rs"}
_PLUGINS = f"{__package__}.plugins"
"""Loaded by name, so that the built-in methods' results do not depend on its code."""


class Method(NamedTuple):
    find_plan: Callable[..., Any]
    settings: Any

    @property
    def settings_dict(self) -> dict[str, Any]:
        return dict(self.settings) if isinstance(self.settings, Mapping) else asdict(self.settings)


def name_of(method: GivenMethod) -> str:
    if isinstance(method, str):
        return method
    function = getattr(method, "func", method)  # Of a `functools.partial`.
    return getattr(function, "__name__", type(function).__name__)


def _target(name: str, objective: str) -> str:
    if name not in METHODS[objective]:
        other = next(other for other in METHODS if name in METHODS[other])
        raise InputError(
            f"'{name}' is a method for least {other}, and not a method for least {objective}. "
            f"Set the objective to {other}, or use one of {', '.join(METHODS[objective])}."
        )
    return f"{__package__}.{METHODS[objective][name]}"


def _plugin(name: GivenMethod, objective: str) -> Any:
    return importlib.import_module(_PLUGINS).Plugin(name, objective)


def load_method(
    name: GivenMethod, settings: Mapping[str, Any] | None = None, objective: str = "time"
) -> Method:
    """A built-in method, or a user's own. Raises `InputError` for a bad name or setting."""
    if not isinstance(name, str) or name not in BUILT_IN:
        return Method(_plugin(name, objective), dict(settings or {}))
    function = pkgutil.resolve_name(_target(name, objective))
    kind = get_type_hints(function)["settings"]
    known = [spec.name for spec in fields(kind)]
    for key in set(settings or {}) - set(known):
        raise InputError(
            f"'{key}' is not a setting of {name}. It has: {', '.join(known) or 'none'}."
        )
    return Method(function, kind(**settings or {}))


@cache
def method_digest(name: str, objective: str) -> str:
    """Changes when the method's code does."""
    if name in BUILT_IN:
        return code_digest(_target(name, objective).partition(":")[0])
    return code_digest(_PLUGINS) + str(_plugin(name, objective).digest)
