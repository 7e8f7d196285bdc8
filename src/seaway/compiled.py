"""Decorators for compiled code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from seaway.digest import code_digest
from seaway.files import cache_directory

F = TypeVar("F", bound=Callable[..., Any])

# Infinity stays meaningful: it is the cost of a node that a search has not reached.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "nsz", "arcp"}}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the machine code in Seaway's cache."""
    users_directory = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_directory() / "kernels" / code_digest(function.__module__))
    try:
        return cast(F, numba.njit(cache=True, no_cfunc_wrapper=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = users_directory


def inner(function: F) -> F:
    """Compile a function for kernels to call. It cannot allocate, and so counts no references."""
    return cast(F, register_jitable(_nrt=False, no_cfunc_wrapper=True, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """As `inner`, for a function so small or so hot that the call would cost more than the work."""
    options = {"_nrt": False, "no_cfunc_wrapper": True, "forceinline": True, **_OPTIONS}
    return cast(F, register_jitable(**options)(function))
