"""What every part of a config shares: it knows its keys, and takes one value for a list."""

import difflib
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from seaway.errors import InputError


def listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _distinct(values: list) -> list:
    return list(dict.fromkeys(values))


Listed = BeforeValidator(listed)
Distinct = AfterValidator(_distinct)
EmptyIfBlank = BeforeValidator(lambda given: given or {})
NotEmpty = Field(min_length=1)


def _check_keys(known: list[str], given: Any) -> Any:
    for key in given if isinstance(given, Mapping) else ():
        if key not in known:
            near = difflib.get_close_matches(str(key), known, n=1)
            fix = f"Did you mean '{near[0]}'?" if near else f"Use {', '.join(known)}."
            raise InputError(f"'{key}' is not a known key. {fix}")
    return given


def keys_of(kind: type) -> BeforeValidator:
    """For a section that is one of the Python API's dataclasses, which checks its own values."""
    return BeforeValidator(
        lambda given: _check_keys([spec.name for spec in fields(kind)], given or {})
    )


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        return _check_keys(list(cls.model_fields), given)
