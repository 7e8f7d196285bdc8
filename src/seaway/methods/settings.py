"""A method's settings: a frozen dataclass whose fields state their default and range once."""

from dataclasses import dataclass, field, fields
from typing import Any

from seaway.errors import InputError


def setting(default: float, low: float, high: float) -> Any:
    """A setting whose default is an `int` takes whole numbers only."""
    return field(default=default, metadata={"range": (low, high)})


@dataclass(frozen=True)
class MethodSettings:
    def __post_init__(self) -> None:
        for spec in fields(self):
            value, kind, (low, high) = (
                getattr(self, spec.name),
                type(spec.default),
                spec.metadata["range"],
            )
            if type(value) not in (int, kind) or not low <= value <= high:
                number = "a whole number" if kind is int else "a number"
                raise InputError(
                    f"The setting {spec.name} is {value!r}. Give {number} from {low:g} to {high:g}."
                )
