"""The summary table: a row for every job of a study, failed ones included."""

import csv
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from seaway.analysis.csv_table import write_csv
from seaway.files import read_json
from seaway.voyage.result import FIGURES

_LABELS = ["forcing", "odp", "departure", "speed", "method"]
COLUMNS = [*_LABELS, "status", "reason", *FIGURES, "weather", "notes"]


def weather_kind(result: dict[str, Any]) -> str:
    if result["synthetic"]:
        return "synthetic"
    return "files" if result["provenance"]["weather"] else "none"


def write_summary(results: Iterable[Path], path: Path) -> None:
    rows = [
        result | {"weather": weather_kind(result), "notes": " ".join(result["notes"])}
        for result in map(read_json, results)
    ]
    table = pd.DataFrame(rows, columns=COLUMNS)
    write_csv(table, path)


def outcome(path: Path) -> str:
    """One sentence on how the jobs in a summary ended."""
    with path.open(encoding="utf-8", newline="") as file:
        counts = Counter(row["status"] for row in csv.DictReader(file))
    failed = ", ".join(f"{count} {status}" for status, count in counts.items() if status != "ok")
    sentence = f"{counts['ok']} of {counts.total()} jobs have a valid route"
    return f"{sentence} ({failed})." if failed else f"{sentence}."
