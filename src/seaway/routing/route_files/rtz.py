"""RTZ 1.0, the route exchange format of IEC 61174 for ECDIS."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from seaway.errors import InputError
from seaway.geo.positions import Position
from seaway.geo.tracks import as_track, length_m, rhumb_line
from seaway.io.limits import ROUTE_KM, check_limit
from seaway.routing.route_files.markup import as_text, located, positions_of, read_root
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
        SubElement(times, "scheduleElement", when)
    return as_text(root)


def _geometry(waypoint: Element | None, default: str) -> str:
    leg = None if waypoint is None else waypoint.find("{*}leg")
    return default if leg is None else leg.get("geometryType", default)


def read_rtz(path: Path) -> list[Position]:
    """A waypoint's leg is the one that leads to it, and a rhumb line unless it says otherwise."""
    root = read_root(path, "route")
    waypoints = root.findall("{*}waypoints/{*}waypoint")
    given = positions_of((waypoint.find("{*}position") for waypoint in waypoints), path)
    km = length_m(as_track(given)) / 1000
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
    return positions
