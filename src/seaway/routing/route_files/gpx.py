"""GPX 1.1: one route."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from seaway.io.markup import read_root
from seaway.routing.route_files.markup import as_text, located, reports_of
from seaway.routing.route_files.reports import Report
from seaway.sailing.route import Route

_NAMESPACE = "http://www.topografix.com/GPX/1/1"


def as_gpx(route: Route, name: str) -> str:
    root = Element("gpx", version="1.1", creator="Seaway", xmlns=_NAMESPACE)
    points = SubElement(root, "rte")
    SubElement(points, "name").text = name
    for number, (lat, lon, time) in enumerate(route.stamped(), 1):
        point = SubElement(points, "rtept", located(lat, lon))
        SubElement(point, "time").text = time
        SubElement(point, "name").text = f"WP{number:03}"
    return as_text(root)


def read_gpx(path: Path, as_sailed: bool) -> list[Report]:
    """The routes, or else the tracks, or else the loose waypoints. A record's tracks come first."""
    root = read_root(path, "gpx")
    for tag in ("trk", "rte") if as_sailed else ("rte", "trk"):
        ways = [way for way in root.findall(f"{{*}}{tag}") if way.findall(f".//{{*}}{tag}pt")]
        names = [way.findtext("{*}name", "").strip() for way in ways]
        if not all(names) or len(set(names)) < len(names):
            names = [str(number) for number in range(1, len(ways) + 1)]
        if ways:
            points = (way.findall(f".//{{*}}{tag}pt") for way in ways)
            named = zip(points, names, strict=True)
            return [report for way, name in named for report in reports_of(way, name=name)]
    return reports_of(root.findall("{*}wpt"))
