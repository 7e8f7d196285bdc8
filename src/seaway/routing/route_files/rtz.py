"""RTZ 1.0, the route exchange format of IEC 61174 for ECDIS."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from seaway.errors import InputError
from seaway.geo.tracks import length_m, rhumb_line
from seaway.io.archives import is_zip, zip_members
from seaway.io.limits import ROUTE_KM, check_limit
from seaway.io.markup import read_root
from seaway.routing.route_files.markup import as_text, located, reports_of
from seaway.routing.route_files.reports import Report, numbered, positions_of
from seaway.sailing.route import Route

_GREAT_CIRCLE, _RHUMB_LINE = "Orthodrome", "Loxodrome"


def as_rtz(route: Route, name: str) -> str:
    root = Element("route", version="1.0", xmlns="http://www.cirm.org/RTZ/1/0")
    SubElement(root, "routeInfo", routeName=name, routeAuthor="Seaway")
    waypoints = SubElement(root, "waypoints")
    schedule = SubElement(SubElement(root, "schedules"), "schedule", id="1")
    times = SubElement(schedule, "calculated")
    for number, (lat, lon, time) in enumerate(route.stamped(), 1):
        waypoint = SubElement(waypoints, "waypoint", id=str(number), name=f"WP{number:03}")
        SubElement(waypoint, "position", located(lat, lon))
        if number > 1:
            SubElement(waypoint, "leg", geometryType=_GREAT_CIRCLE)
        when = {"waypointId": str(number), "eta" if number > 1 else "etd": time}
        SubElement(times, "sheduleElement", when)  # As the schema of version 1.0 spells it.
    return as_text(root)


def _geometry(waypoint: Element | None, default: str) -> str:
    leg = None if waypoint is None else waypoint.find("{*}leg")
    return default if leg is None else leg.get("geometryType", default)


def _packed_route(path: Path) -> bytes:
    """An RTZP is a zip archive with one route, and perhaps attachments."""
    routes = zip_members(path, ".rtz")
    if len(routes) != 1:
        raise InputError(f"{path} holds {len(routes)} .rtz files. Unpack it, and give one.")
    return next(iter(routes.values()))


def read_rtz(path: Path, as_sailed: bool) -> list[Report]:
    """A waypoint's leg is the one that leads to it, and a rhumb line unless it says otherwise."""
    root = read_root(path, "route", _packed_route(path) if is_zip(path) else None)
    waypoints = root.findall("{*}waypoints/{*}waypoint")
    track = positions_of(reports_of(waypoint.find("{*}position") for waypoint in waypoints), path)
    given, km = [(lat, lon) for lat, lon in track.tolist()], length_m(track) / 1000
    check_limit(km, ROUTE_KM, f"{path} is {{}} km long", "Check its waypoints.")
    usual = _geometry(root.find("{*}waypoints/{*}defaultWaypoint"), _RHUMB_LINE)
    positions = given[:1]
    for waypoint, start, end in zip(waypoints[1:], given, given[1:], strict=False):
        geometry = _geometry(waypoint, usual)
        if geometry not in (_GREAT_CIRCLE, _RHUMB_LINE):
            raise InputError(
                f"{path} has a leg of type '{geometry}'. Use {_RHUMB_LINE} or {_GREAT_CIRCLE}."
            )
        positions += [end] if geometry == _GREAT_CIRCLE else rhumb_line(start, end)[1:]
    return numbered(positions)
