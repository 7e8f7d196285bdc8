"""Manifests: small files that hold the digest of a large one, for jobs to depend on.

A workflow engine compares small files by content, but large files and folders by date. Through its
manifest a cube or tile counts by content too, so that touching or copying it reruns nothing.
"""

from pathlib import Path

from seaway.cache.store import file_digest
from seaway.io.files import write_text

_RESULTS, _MANIFESTS = "results/", "results/.manifests/"


def manifest_of(path: str) -> str:
    """For a path under `results/`, or a pattern of such paths."""
    return f"{_MANIFESTS}{path.removeprefix(_RESULTS)}.sha256"


def write_manifest(path: Path, manifest: Path) -> None:
    write_text(manifest, file_digest(path))


def sources_manifest(cube: str, content: str) -> str:
    """The path of a small file with this account of a cube's source files, brought up to date.

    It carries a change to those files even to an engine that is told to look at dates alone.
    """
    path = Path(manifest_of(cube)).with_suffix(".sources")
    if not path.exists() or path.read_text(encoding="utf-8") != content:
        write_text(path, content)
    return str(path)


def refresh_manifests() -> None:
    """Follow the files that were changed or deleted by hand, so that the next run notices."""
    for manifest in Path(_MANIFESTS).rglob("*.sha256"):
        path = _RESULTS / manifest.relative_to(_MANIFESTS).with_suffix("")
        if not path.exists():
            manifest.unlink()
        elif manifest.read_text() != file_digest(path):
            write_manifest(path, manifest)
