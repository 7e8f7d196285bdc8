"""GPX 1.1: one route."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from seaway.errors import InputError
from seaway.geo.positions import Position
from seaway.routing.route_files.markup import as_text, located, positions_of, read_root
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


def read_gpx(path: Path) -> list[Position]:
    """The route, or else the track, or else the loose waypoints."""
    root = read_root(path, "gpx")
    for tag, kind in (("rte", "routes"), ("trk", "tracks")):
        ways = (way.findall(f".//{{*}}{tag}pt") for way in root.findall(f"{{*}}{tag}"))
        found = list(filter(None, ways))
        if len(found) > 1:
            raise InputError(f"{path} holds {len(found)} {kind}. Export one alone.")
        if found:
            return positions_of(found[0], path)
    return positions_of(root.findall("{*}wpt"), path)
