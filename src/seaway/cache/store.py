"""Results that are slow to work out, kept in the cache for every later process."""

import hashlib
from collections.abc import Callable
from typing import Any

from seaway.io.files import cache_directory, read_json, write_json


def cached_json(kind: str, key: object, work_out: Callable[[], Any]) -> Any:
    """The result as JSON gives it back. The `repr` of `key` must hold all that decides it."""
    path = cache_directory() / kind / f"{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}.json"
    if not path.exists():
        write_json(path, work_out())
    return read_json(path)
