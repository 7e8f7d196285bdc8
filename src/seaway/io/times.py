"""Times are UTC, held as seconds since 1970."""

import re
from datetime import UTC, date, datetime

from seaway.errors import InputError

HOUR = 3600
DAY = 24 * HOUR
# Python takes any character to part the date from the time, and 06.30 for a fraction of a second.
_MISREAD_AS_ISO = re.compile(r"\d{4}-\d\d-\d\d([+-]|.\d\d[.,])")


def parse_time(value: str | date) -> int:
    """Read a date or time in any spelling that has one meaning. One without a zone is UTC."""
    text = str(value).strip()
    try:
        if _MISREAD_AS_ISO.match(text):
            raise ValueError
        moment = datetime.fromisoformat(text)
    except ValueError:
        from seaway.io.time_formats import parse_written_time

        try:
            moment = parse_written_time(text)
        except ValueError as error:
            raise InputError(
                " ".join(f"'{value}' is not a time. {error} Write it as".split())
                + " 2023-01-01 or 2023-01-01T06:00 (UTC)."
            ) from None
    return round(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())


def iso_time(seconds: float) -> str:
    """The form used in files: 2023-01-01T06:00:00Z."""
    return f"{datetime.fromtimestamp(round(seconds), UTC):%Y-%m-%dT%H:%M:%SZ}"


def format_time(seconds: float) -> str:
    """The form used in messages: 2023-01-01 06:00."""
    return f"{datetime.fromtimestamp(round(seconds), UTC):%Y-%m-%d %H:%M}"


def time_label(seconds: int) -> str:
    """The form used in paths, which `parse_time` reads back: 2023-01-01 or 2023-01-01T0600."""
    moment = datetime.fromtimestamp(seconds, UTC)
    clock = "T%H%M%S" if moment.second else "T%H%M" if seconds % DAY else ""
    return moment.strftime("%Y-%m-%d" + clock)
