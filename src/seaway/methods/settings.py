"""A method's settings. Each subclass becomes a frozen dataclass, and checks its own ranges."""

from dataclasses import dataclass, field, fields
from typing import Any, dataclass_transform

from seaway.io.limits import check_number


def setting(default: float, low: float, high: float) -> Any:
    """A setting whose default is an `int` takes whole numbers only."""
    return field(default=default, metadata={"range": (low, high)})


@dataclass_transform(frozen_default=True)
@dataclass(frozen=True)
class MethodSettings:
    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)

    def __post_init__(self) -> None:
        for spec in fields(self):
            value, (low, high) = getattr(self, spec.name), spec.metadata["range"]
            check_number(f"The setting {spec.name}", value, low, high, type(spec.default) is int)
