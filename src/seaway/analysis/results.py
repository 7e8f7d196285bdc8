"""The results of a study, as the analyses see them."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from seaway.analysis.csv_table import read_csv
from seaway.analysis.seasons import SEASONS, season_of, week_of
from seaway.analysis.style import line_styles
from seaway.analysis.summary import LABELS, TEXT_COLUMNS
from seaway.io.files import read_json
from seaway.io.layout import JOB, path_label
from seaway.io.times import parse_time
from seaway.methods.registry import BASELINE

INSTANCE = ["odp", "departure", "speed"]
Tables = dict[str, pd.DataFrame]


class StudyResults:
    """`scope` is from `scope_of`: what the analyses need to know beyond the summary."""

    def __init__(self, summary: Path, scope: Mapping[str, Any]) -> None:
        self.scope = scope
        jobs = read_csv(summary, TEXT_COLUMNS)
        seconds = jobs["departure"].map(parse_time)
        jobs["week"] = seconds.map(week_of)
        jobs["season"] = pd.Categorical(seconds.map(season_of), SEASONS)
        order = {"speed": float, "departure": parse_time}
        for name in LABELS:
            labels = list(dict.fromkeys(jobs[name]))
            labels = sorted(labels, key=order[name]) if name in order else labels
            jobs[name] = pd.Categorical(jobs[name], labels)
        jobs["failed"] = jobs["status"] != "ok"
        self.all_forcings = jobs
        self.jobs = jobs[jobs["forcing"] == scope["forcing"]]
        """Those under the study's main forcing."""
        self.baselines = self.jobs[self.jobs["method"] == BASELINE]
        self.optimised = self.jobs[self.jobs["method"] != BASELINE]
        self.styles = line_styles(scope["methods"])

    @cached_property
    def weather(self) -> str:
        """`synthetic` if any of it is, else `files` or `none`."""
        kinds = set(self.all_forcings["weather"])
        return next(kind for kind in ("synthetic", "files", "none") if kind in kinds)

    def record(self, job: Any) -> dict[str, Any]:
        """The result file of a row, with the path of its route under `route`."""
        labels = {name: getattr(job, name) for name in LABELS} | {"odp": path_label(job.odp)}
        stem = f"{self.scope['routes']}/{JOB.format(**labels)}"
        return read_json(f"{stem}.json") | {"route": Path(f"{stem}.csv")}


def present(column: pd.Series) -> list[str]:
    """The labels that occur, in the study's order."""
    return list(column.cat.remove_unused_categories().cat.categories)


def knots(speed: str) -> str:
    return speed if speed == "all" else f"{float(speed):.4g} kn"
