"""The job of one analysis: its tables as CSV, and its figure."""

import importlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from seaway.analysis.catalogue import ANALYSES
from seaway.analysis.csv_table import write_csv
from seaway.analysis.results import Results
from seaway.analysis.style import entitle, save_figure


def write_analysis(
    name: str,
    summary: Path,
    scope: Mapping[str, Any],
    table_paths: Sequence[Path],
    figure_paths: Sequence[Path],
) -> None:
    analysis, results = ANALYSES[name], Results(summary, scope)
    module = importlib.import_module(analysis.module)
    tables = module.tables(results)
    figure = module.draw(results, tables)
    entitle(figure, figure.get_suptitle() or analysis.title, results.weather == "synthetic")
    for path in table_paths:
        write_csv(tables[path.stem].assign(weather=results.weather), path)
    save_figure(figure, *figure_paths)
