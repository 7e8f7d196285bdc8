"""What GPX and RTZ share: waypoints as attributes, and XML that is written tidily."""

from collections.abc import Iterable
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from seaway.routing.route_files.reports import Report


def reports_of(elements: Iterable[Element | None], **labels: str) -> list[Report]:
    points = (Element("") if element is None else element for element in elements)
    return [
        Report(
            f"waypoint {k}", p.get("lat", ""), p.get("lon", ""), p.findtext("{*}time", ""), labels
        )
        for k, p in enumerate(points, 1)
    ]


def located(lat: float, lon: float) -> dict[str, str]:
    """Both schemas have longitudes from -180 up to, but not including, 180."""
    return {"lat": f"{lat:.6f}", "lon": f"{-180.0 if round(lon, 6) == 180 else lon:.6f}"}


def as_text(root: Element) -> str:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
