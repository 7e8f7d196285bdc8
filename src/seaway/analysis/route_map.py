"""The map of one ODP: a panel a speed, each showing the departure with the largest gain."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from seaway.analysis.chart import LABELS, aspect, draw_land, draw_weather
from seaway.analysis.style import line_styles, save_figure
from seaway.files import read_json
from seaway.geo.grid import Region
from seaway.geo.sphere import Track
from seaway.methods.registry import BASELINE
from seaway.times import HOUR, parse_time, spoken_time
from seaway.voyage.route_files import read_track
from seaway.weather.field import Field
from seaway.weather.timeline import Window

Record = dict[str, Any]
Styles = dict[str, dict[str, Any]]


def _unwrapped(path: Path) -> Track:
    track = read_track(path)
    track[:, 1] = np.unwrap(track[:, 1], period=360.0)
    return track


def _view(tracks: Sequence[Track], region: Region) -> Region:
    """A box around the tracks, as far from a strip or a tower as the region allows."""
    low, high = np.vstack(tracks).min(axis=0), np.vstack(tracks).max(axis=0)
    lat, lon = (low + high) / 2
    squeeze = aspect(Region(low[0], high[0], low[1], high[1]))
    height, width = 1.3 * (high[0] - low[0]), 1.16 * (high[1] - low[1]) / squeeze
    height, width = max(height, 0.42 * width), max(width, 0.9 * height) * squeeze
    turns = 360.0 * round((lon - (region.west + region.east) / 2) / 360.0)
    return Region(
        max(lat - height / 2, region.south),
        min(lat + height / 2, region.north),
        max(lon - width / 2, region.west + turns),
        min(lon + width / 2, region.east + turns),
    )


def _backdrop(record: Record) -> Field | None:
    """The currents, or else the waves."""
    for name, weather in record["provenance"]["weather"].items():
        tiles = map(Path, weather["tiles"])
        return Field(name, tiles, Window(**weather["window"]), parse_time(record["departure"]))
    return None


def _label(record: Record) -> str:
    if record["status"] != "ok":
        return f"{record['method']}: {record['status']}"
    gain = "" if record["method"] == BASELINE else f", gain {record['gain_percent']:.2f} %"
    return f"{record['method']}: {record['hours']:.1f} h{gain}"


def _draw_routes(axes: Axes, records: list[Record], best: Record, styles: Styles) -> None:
    for record in records:
        if record["departure"] == best["departure"]:
            lat, lon = record.get("track", np.empty((0, 2))).T
            axes.plot(lon, lat, label=_label(record), **styles[record["method"]])
    others = [
        r for r in records if r["method"] == best["method"] and r is not best and "track" in r
    ]
    for k, record in enumerate(others):
        label = None if k else f"{best['method']}, other departures"
        colour, alpha = styles[best["method"]]["color"], max(0.6 / math.sqrt(len(others)), 0.2)
        axes.plot(
            *record["track"].T[::-1], color=colour, lw=0.6, alpha=alpha, label=label, zorder=3
        )
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.07), ncols=2, fontsize=9, frameon=False)


def _mark_ports(axes: Axes, record: Record) -> None:
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
    ways = record["track"], record["track"][::-1]
    for code, track in zip(record["odp"].split("-"), ways, strict=True):
        lat, lon = track[0]
        away = -11 if track[len(track) // 20 + 1, 0] > lat else 10  # From the route.
        axes.plot(lon, lat, "o", color="black", markerfacecolor="white", zorder=5)
        label = axes.annotate(code, (lon, lat), (0, away), textcoords="offset points", bbox=box)
        label.set(size=8, ha="center", va="center", zorder=6)


def _draw_panel(
    axes: Axes, view: Region | None, records: list[Record], styles: Styles
) -> tuple[str, AxesImage] | None:
    speed, valid = records[0]["speed"], [record for record in records if "track" in record]
    if view is None or not valid:
        axes.set_axis_off()
        reason = textwrap.fill(records[0]["reason"], 70)
        axes.text(0.5, 0.5, f"No route at {speed} kn.\n\n{reason}", ha="center", va="center")
        return None
    best = max(valid, key=lambda record: (record["method"] != BASELINE, record["gain_percent"]))
    departure, shading = parse_time(best["departure"]), None
    title = f"{float(speed):.3g} kn, leaving {spoken_time(departure)} UTC"
    if field := _backdrop(best):
        halfway = round(best["hours"] / 2) * HOUR
        shading = field.name, draw_weather(axes, view, field, halfway)
        when = "steady" if field.window.steady else f"at {spoken_time(departure + halfway)}"
        title += f"; {field.name} {when}"
    if failed := len(records) - len(valid):
        title += f"\n{failed} of {len(records)} jobs have no route"
    axes.set_title(title, size=10)
    draw_land(axes, view)
    _draw_routes(axes, records, best, styles)
    _mark_ports(axes, best)
    return shading


def _figure(view: Region | None, panels: int) -> tuple[Figure, list[Axes]]:
    shape = aspect(view) * (view.north - view.south) / (view.east - view.west) if view else 0.3
    columns = min(panels, 3) if shape > 0.7 else 1
    rows, width = math.ceil(panels / columns), 5.5 if shape > 0.7 else 9.0
    figure = Figure(
        (columns * width + 1.5, rows * (width * shape + 1.2) + 0.5), layout="compressed"
    )
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(panels)]


def write_route_map(results: Sequence[Path], path: Path) -> None:
    """Draw the results of one forcing and ODP; each one's route file lies beside it."""
    records = [read_json(result) for result in results]
    for record, result in zip(records, results, strict=True):
        if record["status"] == "ok":
            record["track"] = _unwrapped(result.with_suffix(".csv"))
    tracks = [record["track"] for record in records if "track" in record]
    view = _view(tracks, Region(*records[0]["provenance"]["region"])) if tracks else None
    speeds = sorted({record["speed"] for record in records}, key=float)
    styles = line_styles(record["method"] for record in records)

    figure, panels = _figure(view, len(speeds))
    shadings = [
        shading
        for axes, speed in zip(panels, speeds, strict=True)
        if (shading := _draw_panel(axes, view, [r for r in records if r["speed"] == speed], styles))
    ]
    if shadings:
        _add_colour_bar(figure, panels, shadings)
    felt = " and ".join(records[0]["provenance"]["weather"])
    title = records[0]["odp"].replace("-", " to ") + (f" in {felt}" if felt else "")
    synthetic = any(record["synthetic"] for record in records)
    figure.suptitle(title + (" (synthetic weather)" if synthetic else ""), weight="bold")
    save_figure(figure, path)


def _add_colour_bar(
    figure: Figure, panels: list[Axes], shadings: list[tuple[str, AxesImage]]
) -> None:
    shades = np.concatenate(
        [np.ma.asarray(image.get_array()).filled(np.nan).ravel() for _, image in shadings]
    )
    top = max(float(np.nanpercentile(shades, 99.5)), 0.1)
    for _, image in shadings:
        image.set_clim(0.0, top)
    name, image = shadings[0]
    label = LABELS[name] + ("; grey: no data" if np.isnan(shades).any() else "")
    figure.colorbar(image, ax=panels, label=label, extend="max", shrink=0.7, aspect=30)
