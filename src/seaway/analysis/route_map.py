"""The map of one ODP: a panel a speed, each showing the departure with the largest gain."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from seaway.analysis.chart import add_colour_bar, draw_land, draw_weather, draw_zones, shape_of
from seaway.analysis.results import read_record
from seaway.analysis.style import line_styles, save_figure, set_title
from seaway.analysis.tracks import Record, Styles, draw_tracks, mark_ports, view_of, with_track
from seaway.geo.grid import Region
from seaway.io.times import HOUR, format_time, parse_time
from seaway.methods.registry import BASELINE
from seaway.solver.job import Job


def _draw_routes(axes: Axes, records: list[Record], best: Record, styles: Styles) -> None:
    draw_tracks(axes, [r for r in records if r["departure"] == best["departure"]], styles)
    others = [
        r for r in records if r["method"] == best["method"] and r is not best and "track" in r
    ]
    for k, record in enumerate(others):
        label = None if k else f"{best['method']}, other departures"
        colour, alpha = styles[best["method"]]["color"], max(0.6 / math.sqrt(len(others)), 0.2)
        axes.plot(
            *record["track"].T[::-1], color=colour, lw=0.6, alpha=alpha, label=label, zorder=3
        )
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.07), ncols=2)


def _draw_panel(
    axes: Axes, view: Region | None, records: list[Record], styles: Styles
) -> AxesImage | None:
    speed, valid = records[0]["speed"], [record for record in records if "track" in record]
    if view is None or not valid:
        axes.set_axis_off()
        reason = textwrap.fill(records[0]["reason"], 70)
        axes.text(0.5, 0.5, f"No route at {speed} kn.\n\n{reason}", ha="center", va="center")
        return None
    best = max(valid, key=lambda record: (record["method"] != BASELINE, record["gain_percent"]))
    departure, shading = parse_time(best["departure"]), None
    title = f"{float(speed):.3g} kn, leaving {format_time(departure)} UTC"
    referee = Job.from_result(best).referee
    for field in referee.simulator.fields[:1]:
        halfway = round(best["hours"] / 2) * HOUR
        shading = draw_weather(axes, view, field, halfway)
        when = "steady" if field.window.steady else f"at {format_time(departure + halfway)}"
        title += f"; {field.name} {when}"
    if failed := len(records) - len(valid):
        title += f"\n{failed} of {len(records)} jobs have no route"
    axes.set_title(title)
    draw_land(axes, view)
    draw_zones(axes, view, referee.constraints)
    _draw_routes(axes, records, best, styles)
    mark_ports(axes, best)
    return shading


def _figure(view: Region | None, panels: int) -> tuple[Figure, list[Axes]]:
    shape = shape_of(view) if view else 0.3
    columns = min(panels, 3) if shape > 0.7 else 1
    rows, width = math.ceil(panels / columns), 5.5 if shape > 0.7 else 9.0
    figure = Figure(
        (columns * width + 1.5, rows * (width * shape + 1.2) + 0.5), layout="compressed"
    )
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(panels)]


def write_route_map(results: Sequence[Path], methods: Sequence[str], path: Path) -> None:
    """Draw the results of one forcing and ODP. `methods` are all those of the study."""
    records = [with_track(read_record(result)) for result in results]
    view = view_of(records) if any("track" in record for record in records) else None
    speeds, styles = sorted({r["speed"] for r in records}, key=float), line_styles(methods)

    figure, panels = _figure(view, len(speeds))
    shadings = [
        shading
        for axes, speed in zip(panels, speeds, strict=True)
        if (shading := _draw_panel(axes, view, [r for r in records if r["speed"] == speed], styles))
    ]
    felt = list(records[0]["provenance"]["weather"])
    if shadings:
        add_colour_bar(figure, panels, felt[0], shadings)
    title = records[0]["odp"].replace("-", " to ") + (f" in {' and '.join(felt)}" if felt else "")
    set_title(figure, title, any(record["synthetic"] for record in records))
    save_figure(figure, path)
