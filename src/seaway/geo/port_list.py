"""The world's ports, by UN/LOCODE or name, from the list that the `searoute` package ships."""

import difflib
import re
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

import numpy as np

from seaway.errors import InputError
from seaway.geo.coast import is_land
from seaway.geo.positions import Position
from seaway.io.files import package_folder, read_json
from seaway.io.tables import plain

_SAME_PLACE_DEG = 0.3
# The list has these great ports under other names than the usual English ones.
_ENGLISH_NAMES = {
    "BEANR": "Antwerp",
    "INCCU": "Kolkata",
    "ITGOA": "Genoa",
    "ITNAP": "Naples",
    "KRPUS": "Busan",
    "PTLIS": "Lisbon",
    "VNSGN": "Saigon",
}


class Port(NamedTuple):
    code: str
    name: str
    country: str
    position: Position

    def __str__(self) -> str:
        return f"{self.code} ({self.name}, {self.country})"


def _key(name: str) -> str:
    return plain(re.sub(r"\bst\b", "saint", name, flags=re.IGNORECASE))


@cache
def _by_key() -> dict[str, list[Port]]:
    # Importing the package would build its network of lanes, which takes seconds.
    keys: dict[str, list[Port]] = {}
    for feature in read_json(package_folder("searoute") / "data" / "ports.geojson")["features"]:
        (lon, lat), given = feature["geometry"]["coordinates"], feature["properties"]
        country = given["cty"].replace("_", " ").title()
        port = Port(given["port"], given["name"], country, (lat, lon))
        names = port.name, port.name.partition("(")[0], _ENGLISH_NAMES.get(port.code, port.name)
        places = "", port.country, port.code[:2]
        for key in {plain(port.code), *(_key(name) + plain(at) for name in names for at in places)}:
            keys.setdefault(key, []).append(port)
    return keys


def _near_the_sea(port: Port) -> bool:
    """The list has inland towns too."""
    lat, lon = np.mgrid[-0.45:0.45:0.01, -0.6:0.6:0.01]
    return not is_land(port.position[0] + lat, port.position[1] + lon).all()


def find_port(text: str, known: Collection[str]) -> Port:
    """Of namesakes, one with a `known` code wins. Those codes are offered for a near miss too."""
    key = _key(text)
    found = _by_key().get(key, []) if key else []
    found = [port for port in found if port.code == text.replace(" ", "")] or found
    found = [port for port in found if port.code in known][:1] or found
    found = list(filter(_near_the_sea, found)) or found
    if found and np.ptp([port.position for port in found], axis=0).max() < _SAME_PLACE_DEG:
        return found[0]
    if found:
        options = "; ".join("{} at {:.2f},{:.2f}".format(port, *port.position) for port in found)
        raise InputError(f"'{text}' could be {options}. Give its code, or LAT,LON.")
    own = {plain(code): code for code in known}
    near = [own[name] for name in difflib.get_close_matches(key, own, 2, 0.75)]
    is_code = len(key) == 5 and text.isupper()
    like = [name for name, ports in _by_key().items() if (name == plain(ports[0].code)) == is_code]
    for name in difflib.get_close_matches(key, like, 3, 0.75):
        near += [str(port) for port in _by_key()[name][:1] if port.code not in near]
    hint = f" Did you mean {' or '.join(dict.fromkeys(near))}?" if near else ""
    raise InputError(f"'{text}' is not a known port.{hint} Give a UN/LOCODE, a name or LAT,LON.")
