"""Fingerprints of Seaway's own code.

Neither Numba's cache nor Snakemake notices a change in an imported module. Both are therefore
keyed on a digest of the module and of all that it imports from this package.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r"^\s*from (seaway[\w.]*) import", re.MULTILINE)


@cache
def _source(module: str) -> str:
    path = Path(__file__).parents[2].joinpath(*module.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return file.read_text(encoding="utf-8")


@cache
def code_digest(*modules: str) -> str:
    """Changes when any of these modules changes, or one that they reach by `from seaway...`."""
    reached: set[str] = set()
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in reached:
            reached.add(module)
            waiting += _IMPORT.findall(_source(module))
    text = "".join(_source(module) for module in sorted(reached))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
