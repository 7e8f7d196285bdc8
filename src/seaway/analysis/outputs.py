"""The job of one analysis: its tables as CSV, and its figure."""

import importlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from seaway.analysis.catalogue import ANALYSES
from seaway.analysis.csv_table import write_csv
from seaway.analysis.results import StudyResults
from seaway.analysis.style import save_figure
from seaway.io.files import read_json


def write_analysis(
    name: str,
    summary: Path,
    scope: Mapping[str, Any],
    table_paths: Sequence[Path],
    figure_paths: Sequence[Path],
) -> None:
    results = StudyResults(summary, scope)
    marks = {"weather": results.weather}
    _write(
        name,
        results,
        marks,
        " (synthetic weather)" * (results.weather == "synthetic"),
        table_paths,
        figure_paths,
    )


def write_model_study(
    name: str, scope: Mapping[str, Any], table_paths: Sequence[Path], figure_paths: Sequence[Path]
) -> None:
    simulated = read_json(Path(scope["models"]) / "fit.json")["simulated"]
    marks = {"weather": "synthetic", "sensor_log": "simulated" if simulated else "file"}
    _write(
        name,
        scope,
        marks,
        f" (synthetic weather{', simulated log' * simulated})",
        table_paths,
        figure_paths,
    )


def _write(
    name: str,
    given: Any,
    marks: Mapping[str, str],
    remark: str,
    table_paths: Sequence[Path],
    figure_paths: Sequence[Path],
) -> None:
    """`marks` are columns and `remark` ends the title. Both say where the data came from."""
    module = importlib.import_module(ANALYSES[name].module)
    tables = module.tables(given)
    figure = module.draw(given, tables)
    figure.suptitle((figure.get_suptitle() or ANALYSES[name].title) + remark)
    for path in table_paths:
        write_csv(tables[path.stem].assign(**marks), path)
    save_figure(figure, *figure_paths)
