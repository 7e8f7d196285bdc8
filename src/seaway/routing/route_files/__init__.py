"""Route files, in the format that their extension names."""

from collections.abc import Callable
from pathlib import Path

from seaway.errors import InputError
from seaway.geo.sphere import Floats
from seaway.io.files import write_text
from seaway.io.limits import WAYPOINTS, check_limit
from seaway.routing.route_files.geojson import as_geojson, read_geojson
from seaway.routing.route_files.gpx import as_gpx, read_gpx
from seaway.routing.route_files.record import Record, clean_record
from seaway.routing.route_files.reports import (
    Report,
    Selection,
    check_one_track,
    positions_of,
    selected,
    several_tracks,
)
from seaway.routing.route_files.rtz import as_rtz, read_rtz
from seaway.routing.route_files.table import as_csv, read_csv
from seaway.sailing.route import NO_ROUTE, Route

_FORMATS: dict[str, tuple[Callable[[Path, bool], list[Report]], Callable[[Route, str], str]]] = {
    ".csv": (read_csv, as_csv),
    ".geojson": (read_geojson, as_geojson),
    ".json": (read_geojson, as_geojson),
    ".gpx": (read_gpx, as_gpx),
    ".rtz": (read_rtz, as_rtz),
}
_READERS = {suffix: read for suffix, (read, _) in _FORMATS.items()}
_READERS |= {".rtzp": read_rtz, ".tsv": read_csv, ".txt": read_csv}
FOR_NAVIGATION = ".gpx", ".rtz"
MAP, PAGE = ".png", ".html"


def check_format(path: Path, *others: str) -> None:
    if path.suffix.lower() not in (*_FORMATS, *others):
        known = ", ".join([*_FORMATS, *others])
        raise InputError(f"{path} is in no route format that Seaway knows. Use one of {known}.")


def write_route(route: Route | None, path: Path) -> None:
    """A voyage without a route gets a file without waypoints."""
    check_format(path)
    write_text(path, _FORMATS[path.suffix.lower()][1](route or NO_ROUTE, path.stem))


def read_reports(
    path: Path, selection: Selection | None = None, as_sailed: bool = False
) -> list[Report]:
    """Those of one ship and one track, as far as the names of the columns tell."""
    check_format(path, *sorted(_READERS.keys() - _FORMATS.keys()))
    read = _READERS[path.suffix.lower()]
    reports = selected(read(path, as_sailed), selection or {}, path)
    if read is read_gpx and reports and reports[0].labels != reports[-1].labels:
        raise several_tracks(path, reports, "name", "routes or tracks")
    check_limit(len(reports), WAYPOINTS, f"{path} has {{}} waypoints", "Thin the route.")
    return reports


def _check_length(track: Floats, path: Path) -> None:
    if len(track) < 2:
        raise InputError(f"{path} has {len(track)} waypoints. A route needs at least two.")


def read_track(path: Path, selection: Selection | None = None) -> Floats:
    """The waypoints alone, as they stand: time stamps that come with a route are never trusted."""
    reports = read_reports(path, selection)
    track = positions_of(reports, path)
    _check_length(track, path)
    check_one_track(reports, track, path)
    return track


def read_record(path: Path, selection: Selection | None = None) -> Record:
    record = clean_record(read_reports(path, selection, as_sailed=True), path)
    _check_length(record.track, path)
    return record
