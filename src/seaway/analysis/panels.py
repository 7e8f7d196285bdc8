"""Grids of small charts, and the box plots of gain that several analyses draw."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from seaway.analysis.display import number
from seaway.analysis.results import StudyResults, knots, present

GAIN_LABEL = "Gain over the baseline (%)"


def grid(
    rows: int, columns: int, height: float, width: float = 3.6, **sharing: Any
) -> tuple[Figure, Any]:
    """A figure and its rows of axes, each of about this many inches."""
    figure = Figure((max(columns * width, 5.5) + 1.2, rows * height + 0.9), layout="constrained")
    panels = figure.subplots(rows, columns, squeeze=False, gridspec_kw={"wspace": 0.06}, **sharing)
    for axes in panels.flat:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, panels


def notice(text: str) -> Figure:
    """In place of a figure that has nothing to show."""
    figure = Figure((6.5, 1.4), layout="constrained")
    figure.text(0.5, 0.4, textwrap.fill(text, 80), ha="center", va="center")
    return figure


def mark_zero(axes: Axes) -> None:
    axes.axvline(0, color="#555555", linewidth=0.7, zorder=0)


def box_style(colour: str) -> dict[str, Any]:
    """For `Axes.boxplot` and `Axes.bxp`."""
    line = {"color": colour}
    marker = {"markersize": 3.5, "markeredgecolor": "black", "markerfacecolor": "white"}
    return {
        "orientation": "horizontal",
        "widths": 0.6,
        "patch_artist": True,
        "showmeans": True,
        "manage_ticks": False,
        "boxprops": {"facecolor": to_rgba(colour, 0.45), "edgecolor": colour},
        "whiskerprops": line,
        "capprops": line,
        "medianprops": {"color": "black"},
        "meanprops": {"marker": "D", **marker},
        "flierprops": {"markersize": 2.5, "markeredgecolor": colour},
    }


def label_rows(axes: Axes, labels: Sequence[str]) -> None:
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    for panel in axes.get_shared_y_axes().get_siblings(axes):
        panel.tick_params(axis="y", length=0)


def note_row(axes: Axes, row: int, text: str) -> None:
    """Write to the right of the axes, where no data can be."""
    place = "axes fraction", "data"
    axes.annotate(text, (1, row), (3, 0), place, "offset points", va="center", size=8)


def draw_gain_box(axes: Axes, row: int, jobs: pd.DataFrame, colour: str) -> None:
    """With the median beside it, and the count of failures if there are any."""
    gains, failed = jobs["gain_percent"].dropna().to_numpy(), int(jobs["failed"].sum())
    if len(gains):
        axes.boxplot([gains], positions=[row], **box_style(colour))
    notes = [number(np.median(gains))] if len(gains) else []
    note_row(axes, row, ", ".join(notes + ([f"{failed} failed"] if failed else [])))


def gain_boxes(results: StudyResults, jobs: pd.DataFrame, by: str, labels: Sequence[str]) -> Figure:
    """A panel for each method and speed, with a box for each label in the column `by`."""
    methods, speeds = present(jobs["method"]), present(jobs["speed"])
    figure, panels = grid(len(methods), len(speeds), 0.24 * len(labels) + 0.75, sharey=True)
    for (method, speed), group in jobs.groupby(["method", "speed"], observed=True):
        axes = panels[methods.index(method), speeds.index(speed)]
        for row, label in enumerate(labels):
            draw_gain_box(axes, row, group[group[by] == label], results.styles[method]["color"])
        axes.set_title(f"{method}, {knots(speed)}")
        mark_zero(axes)
    label_rows(panels[0, 0], labels)
    figure.supxlabel(f"{GAIN_LABEL}. Each panel has its own scale, and medians at its right.")
    return figure
