"""Positions as people write them: in decimal degrees, or in degrees and minutes with N, S, E, W."""

import math
import re
from typing import Any

from seaway.errors import InputError
from seaway.io.tables import parse_number

Position = tuple[float, float]

_PART = r"(\d+(?:[.,]\d+)?)"
_SEXAGESIMAL = re.compile(
    rf"{_PART}\s*[°º˚]?(?:(?:(?<=[°º˚])|[\s:-])\s*{_PART}\s*['′’]?"
    rf"(?:(?:(?<=['′’])|[\s:-])\s*{_PART}\s*(?:[\"″”]|'')?)?)?"
)
_HEMISPHERES = {"N": ("lat", 1), "S": ("lat", -1), "E": ("lon", 1), "W": ("lon", -1)}


def _unsigned(text: str) -> float:
    parts = _SEXAGESIMAL.fullmatch(text.strip())
    if not parts:
        return math.nan
    given = [part for part in parts.groups() if part]
    numbers = [parse_number(part) for part in given]
    if re.match(r"\d{4}", given[0]):  # Degrees and minutes run together, as in NMEA.
        return math.nan
    if not all(part.isdigit() for part in given[:-1]) or max(numbers[1:], default=0) >= 60:
        return math.nan
    return sum(number / 60**k for k, number in enumerate(numbers))


def _coordinate(given: Any) -> tuple[float, str | None]:
    """Degrees or NaN, and the axis if a letter tells it."""
    if not isinstance(given, str):
        try:
            return (math.nan if isinstance(given, bool) else float(given)), None
        except (TypeError, ValueError):
            return math.nan, None
    text = given.strip().lstrip("'").upper().replace("−", "-")
    if not math.isnan(number := parse_number(text)):
        return number, None
    for letter, rest in ((text[-1:], text[:-1]), (text[:1], text[1:])):
        if letter in _HEMISPHERES:
            axis, sign = _HEMISPHERES[letter]
            return sign * _unsigned(rest), axis
    if re.search("[°º˚]", text):
        return (-1 if text.startswith("-") else 1) * _unsigned(text.lstrip("+-")), None
    return math.nan, None


def checked_position(lat: Any, lon: Any) -> Position:
    """A position with its longitude brought from 0–360° into ±180°."""
    (north, first_axis), (east, second_axis) = _coordinate(lat), _coordinate(lon)
    if (first_axis, second_axis) == ("lon", "lat"):
        north, east = east, north
    elif first_axis == "lon" or second_axis == "lat":
        north = math.nan
    if not (abs(north) <= 90 and -180 <= east <= 360):
        swapped = " The two look swapped." if 90 < abs(north) <= 360 and abs(east) <= 90 else ""
        raise InputError(
            f"'{lat},{lon}' is not a position. Give the latitude (-90 to 90), then the longitude "
            f"(-180 to 180), as in 53.55,9.99 or 53°33'N 9°59.4'E.{swapped}"
        )
    return north, east - 360 if east > 180 else east


def split_position(text: str) -> tuple[str, str] | None:
    """The two coordinates of a text that is meant as a position. None for a name."""
    text = text.strip().strip("()[]").strip()
    if not re.search(r"\d", text) or re.search("[A-Za-z]{2}", text):
        return None
    for pattern in (
        r"([^NSEW]*\d[^NSEW]*[NSEW])[\s,;/]*(.*[NSEW])",
        r"([NSEW][^NSEW]*?)[\s,;/]*([NSEW].*\d.*)",
        r"([^;/]+)[;/]([^;/]+)",
        r"([^,]+),([^,]+)",
        r"(\S+?)(?:\s*,)?\s+(\S+)",
    ):
        if parts := re.fullmatch(pattern, text, re.IGNORECASE):
            return parts[1].strip(), parts[2].strip()
    return None
