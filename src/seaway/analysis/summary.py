"""The summary table, with a row for every job of a study, and the table of its sources."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from seaway.analysis.csv_table import write_csv
from seaway.forecasting.options import TRUTH
from seaway.io.files import read_json
from seaway.io.layout import REPLAY, ROUTE, JobKey, forecast_label, path_label
from seaway.io.times import HOUR, iso_time
from seaway.solver.result import (
    FIGURES,
    FUEL_FIGURES,
    FUEL_REPLAY_FIGURES,
    FUEL_TIMES,
    REPLAY_FIGURES,
)

LABELS = list(JobKey._fields)
COLUMNS = [*LABELS, "status", "reason", *FIGURES, "weather", "notes"]
FORECAST_LABELS = "forecast", "replan_hours", "horizon_days"
TEXT_COLUMNS = [name for name in COLUMNS if name not in FIGURES] + [*FUEL_TIMES, "forecast"]
_IF_CONSTRAINED = {"draught_m": "least_depth_m", "may_wait": "waited_hours"}
"""The columns that only a study with these constraints has."""
SOURCE_COLUMNS = ["field", "source", "first", "last"]
TABLE_TEXT_COLUMNS = [
    *TEXT_COLUMNS,
    *SOURCE_COLUMNS,
    *("season", "pair", "other", "quantity", "entrant", "kind", "file", "model", "class"),
    *("sensor_log", "hazard"),
]
"""Those of the analyses' tables."""


def forecast_label_of(row: Any) -> str:
    """For a row of the summary: its forecast as paths have it, or nothing if it is no replay."""
    if getattr(row, "forecast", TRUTH) == TRUTH:
        return ""
    return forecast_label(*(getattr(row, name) for name in FORECAST_LABELS))


def result_path(row: Any, collection: str = "routes") -> str:
    """Of the result file behind a row of the summary."""
    labels = {name: getattr(row, name) for name in LABELS} | {"odp": path_label(row.odp)}
    forecast = forecast_label_of(row)
    pattern = REPLAY if forecast else ROUTE
    return pattern.format(collection=collection, forecast=forecast, **labels) + ".json"


def weather_kind(result: dict[str, Any]) -> str:
    if result["synthetic"]:
        return "synthetic"
    return "files" if result["provenance"]["weather"] else "none"


def write_summary(results: Iterable[Path], path: Path, sources_path: Path | None = None) -> None:
    """The sources are what the files say of themselves, and the span of the steps prepared."""
    rows, sources = [], []
    for result in map(read_json, results):
        row = result | {"weather": weather_kind(result), "notes": " ".join(result["notes"])}
        rows.append({name: row[name] for name in COLUMNS})
        limits = result["provenance"].get("constraints", {})
        rows[-1] |= {name: row[name] for key, name in _IF_CONSTRAINED.items() if key in limits}
        if "energy_kwh" in result:
            rows[-1] |= {name: row[name] for name in (*FUEL_FIGURES, *FUEL_TIMES)}
            rows[-1]["allowed_hours"] = result["provenance"].get("allowed_seconds", math.nan) / HOUR
        if "forecast" in result:
            figures = REPLAY_FIGURES + FUEL_REPLAY_FIGURES * ("energy_kwh" in result)
            rows[-1] |= {name: row[name] for name in (*FORECAST_LABELS, *figures)}
        for field, source in result["provenance"]["sources"].items():
            window = result["provenance"]["weather"][field]["window"]
            sources.append((field, source, iso_time(window["first"]), iso_time(window["last"])))
    table = pd.DataFrame(rows).fillna({"forecast": TRUTH})
    write_csv(table.astype(dict.fromkeys(FIGURES, float)), path)
    if sources_path:
        spans = pd.DataFrame(sources, columns=SOURCE_COLUMNS).groupby(["field", "source"])
        write_csv(spans.agg({"first": "min", "last": "max"}).reset_index(), sources_path)
