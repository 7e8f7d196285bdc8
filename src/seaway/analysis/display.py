"""Tables as a reader sees them: worded headings, rounded numbers, and a column for each speed."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from seaway.analysis.results import knots

Headings = dict[str, Any]
"""By column: a heading, or for numbers a heading and the decimals to show."""
ReportTables = dict[str, pd.DataFrame]
"""Tables of text, by title."""


def number(value: Any, decimals: int = 2) -> str:
    return "–" if pd.isna(value) else f"{value:z,.{decimals}f}".replace("-", "−")


def interval(mean: float, low: float, high: float) -> str:
    return number(mean) + ("" if pd.isna(low) else f" [{number(low)}, {number(high)}]")


def format_table(table: pd.DataFrame, headings: Headings) -> pd.DataFrame:
    """These columns, as far as the table has them."""
    columns = {}
    for name, heading in headings.items():
        if name not in table:
            continue
        if isinstance(heading, tuple):
            columns[heading[0]] = [number(value, heading[1]) for value in table[name]]
        else:
            columns[heading] = [knots(v) if name == "speed" else str(v) for v in table[name]]
    return pd.DataFrame(columns)


COUNTS: Headings = {"instances": ("Instances", 0), "failed": ("Failed", 0)}


def _moments(row: Any, prefix: str = "") -> str:
    mean, std = row[f"{prefix}mean_gain_percent"], row[f"{prefix}std_gain_percent"]
    return f"{number(mean)} ({number(std)})"


def by_speed(table: pd.DataFrame, headings: Mapping[str, str]) -> pd.DataFrame:
    """Mean gain and its deviation, with any published figure in a column of its own."""
    rows = []
    for labels, group in table.groupby(list(headings), observed=True):
        cells = dict(zip(headings.values(), labels, strict=True))
        for _, row in group.iterrows():
            failed = f"; {row['failed']} of {row['instances']} failed" if row["failed"] else ""
            cells[knots(row["speed"])] = _moments(row) + failed
            if "published_mean_gain_percent" in row:
                known = pd.notna(row["published_mean_gain_percent"])
                cells[f"{knots(row['speed'])}, published"] = (
                    _moments(row, "published_") if known else "–"
                )
        rows.append(cells)
    return pd.DataFrame(rows)
