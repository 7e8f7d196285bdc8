"""The one place that reads users' text files and CSV tables."""

import codecs
import csv
import io
from collections.abc import Sequence
from pathlib import Path

from seaway.errors import InputError

_SPELLINGS = {
    "lat": {"lat", "latitude"},
    "lon": {"lon", "long", "lng", "longitude"},
    "code": {"code", "port", "locode"},
}


def read_user_text(path: Path) -> str:
    """Decode UTF-8, or the UTF-16 that a byte-order mark declares."""
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    marked = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return raw.decode("utf-16" if marked else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    return [(line, row) for line, row in rows if any(row)]


def read_columns(path: Path, names: Sequence[str]) -> list[tuple[int, list[str]]]:
    """Each row's line number and its cells in these columns, which are found by name.

    Rows above the header are titles.
    """
    text = read_user_text(path)
    for delimiter in ",;\t":
        try:
            rows = _rows(text, delimiter)
        except csv.Error as error:
            raise InputError(f"{path} is not a CSV file ({error}). Save it as CSV.") from None
        for index, (_, header) in enumerate(rows):
            columns = [
                [k for k, cell in enumerate(header) if cell.lower() in _SPELLINGS[name]]
                for name in names
            ]
            if all(columns):
                _check_shape(path, header, rows[index + 1 :], columns)
                return [
                    (line, [row[k] if k < len(row) else "" for (k,) in columns])
                    for line, row in rows[index + 1 :]
                ]
    raise InputError(f"{path} has no header row with {', '.join(names)}. Add one.")


def _check_shape(
    path: Path, header: list[str], rows: list[tuple[int, list[str]]], columns: list[list[int]]
) -> None:
    for places in columns:
        if len(places) > 1:
            raise InputError(f"{path} has more than one '{header[places[0]]}' column. Keep one.")
    for line, row in rows:
        if any(row[len(header) :]):
            raise InputError(
                f"{path}, line {line} has more values than the header has names. "
                "Write decimals with a point."
            )
