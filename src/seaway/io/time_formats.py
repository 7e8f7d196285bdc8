"""Dates and times that are not written in ISO 8601."""

import re
import zoneinfo
from datetime import datetime, timedelta, timezone, tzinfo

from dateutil import parser


class _Words(parser.parserinfo):
    UTCZONE = ["UTC", "GMT", "Z", "z", "UT"]  # noqa: RUF012


def _zone(name: str | None, offset: int | None) -> tzinfo | None:
    if name and offset is None:
        raise ValueError(f"The zone {name} is not the same everywhere: give its offset, as +01:00.")
    return None if offset is None else timezone(timedelta(seconds=offset))


def _in_zone(moment: datetime, name: str) -> datetime:
    try:
        zone = zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, OSError):
        raise ValueError(f"{name} is no known zone.") from None
    if len({moment.replace(tzinfo=zone, fold=fold).utcoffset() for fold in (0, 1)}) > 1:
        raise ValueError(f"The clocks change then in {name}.")
    if moment.tzinfo and moment.utcoffset() != moment.replace(tzinfo=zone).utcoffset():
        raise ValueError(f"Its offset is not that of {name}.")
    return moment.replace(tzinfo=zone)


def parse_written_time(text: str) -> datetime:
    """Raise `ValueError`, with a sentence that says why if the text could mean two times."""
    named = re.search(r"\s\[?([A-Z][A-Za-z]+(?:/[A-Z][\w-]+)+)\]?$", text)
    text = text[: named.start()] if named else text
    # To dateutil "UTC+2" is two hours west, as in POSIX.
    text = re.sub(r"(?<![A-Z])(?:UTC?|GMT|Z)\s*(?=[+-])", "", text, flags=re.IGNORECASE)
    if re.search(r":\d\d\s*(?![AP]M)[A-Z]+\s*[+-]\d", text, re.IGNORECASE):
        raise ValueError("Give the offset from UTC alone, as +01:00.")
    if re.search(r"[\sT]\d\d?[.,]\d\d?(?![\d.])|^[\d-]{10}[+-]", text):
        raise ValueError
    year_first, dotted = re.match(r"\d{4}\D", text), re.match(r"\d\d?\.\d\d?\.", text)
    day_first = [False] if year_first else [True] if dotted else [False, True]
    try:
        # A part that is missing shows in the difference between two defaults.
        readings = [
            {
                parser.parse(text, _Words(), default=default, dayfirst=first, tzinfos=_zone)
                for default in (datetime(2000, 1, 1), datetime(2004, 3, 3))
            }
            for first in day_first
        ]
    except (parser.ParserError, OverflowError):
        raise ValueError from None
    moment = min(readings[0])
    if len(readings[0]) > 1 or f"{moment.year:04}" not in text:
        raise ValueError
    if year_first and re.match(r"\d{4}\D(1[3-9]|[23]\d)\D", text):
        raise ValueError
    if readings[0] != readings[-1]:
        raise ValueError("Either the day or the month could come first.")
    return _in_zone(moment, named[1]) if named else moment
