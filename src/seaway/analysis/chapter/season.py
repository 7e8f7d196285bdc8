"""Gain by season and speed (Bu 2024, table 4.4)."""

from matplotlib.figure import Figure

from seaway.analysis.display import Shown, by_speed
from seaway.analysis.panels import gain_boxes
from seaway.analysis.published import with_published
from seaway.analysis.results import Results, Tables, present
from seaway.analysis.statistics import gain_table


def tables(results: Results) -> Tables:
    table = gain_table(results.optimised, ["method", "season", "speed"])
    return {"season": with_published(results, "season", table)}


def draw(results: Results, tables: Tables) -> Figure:
    return gain_boxes(results, results.optimised, "season", present(results.jobs["season"]))


def shown(tables: Tables) -> Shown:
    table = by_speed(tables["season"], {"method": "Method", "season": "Season"})
    return {"Mean gain in %, and its standard deviation": table}
