"""What GPX and RTZ share: XML that is read without entities, and written tidily."""

from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from seaway.errors import InputError, errors_at
from seaway.geo.positions import Position, checked_position
from seaway.io.tables import read_user_bytes


def read_root(path: Path, tag: str) -> Element:
    raw = read_user_bytes(path)
    try:
        root = fromstring(raw.lstrip())
    except DefusedXmlException:
        raise InputError(f"{path} declares XML entities, which are unsafe. Remove them.") from None
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(f"{path} is not whole XML ({error}). Export it again.") from None
    if root.tag.rpartition("}")[2] != tag:
        raise InputError(f"{path} does not start with <{tag}>. Check its extension.")
    return root


def positions_of(elements: Iterable[Element | None], path: Path) -> list[Position]:
    positions = []
    for number, element in enumerate(elements, 1):
        given = {} if element is None else element.attrib
        with errors_at(f"{path}, waypoint {number}"):
            positions.append(checked_position(given.get("lat", ""), given.get("lon", "")))
    return positions


def located(lat: float, lon: float) -> dict[str, str]:
    """Both schemas have longitudes from -180 up to, but not including, 180."""
    return {"lat": f"{lat:.6f}", "lon": f"{-180.0 if round(lon, 6) == 180 else lon:.6f}"}


def as_text(root: Element) -> str:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
