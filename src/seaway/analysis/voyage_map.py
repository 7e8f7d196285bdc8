"""The map of a single voyage."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from seaway.analysis.chart import add_colour_bar, draw_land, draw_weather, draw_zones, shape_of
from seaway.analysis.style import line_styles, save_figure, set_title
from seaway.analysis.tracks import box_around
from seaway.geo.region import region_around
from seaway.geo.sphere import densify
from seaway.io.times import HOUR, format_time
from seaway.methods.registry import BASELINE
from seaway.routing.referee import Referee
from seaway.sailing.route import Route

_ROUTE = "astar_fms"
"""Whatever made the route, it is drawn in this method's style."""


def write_voyage_map(route: Route, baseline: Route | None, referee: Referee, path: Path) -> None:
    routes = {_ROUTE: route} | ({BASELINE: baseline} if baseline else {})
    tracks = {name: densify(way.track, 20_000.0) for name, way in routes.items()}
    for track in tracks.values():
        track[:, 1] = np.unwrap(track[:, 1], period=360.0)
    view = box_around(np.vstack(list(tracks.values())), region_around(list(tracks.values())))
    width = min(9.0, 6.5 / shape_of(view))
    figure = Figure((max(width, 5.0) + 1.5, width * shape_of(view) + 1.5), layout="compressed")
    axes = figure.add_subplot()
    for field in referee.simulator.fields[:1]:
        halfway = round(route.hours / 2) * HOUR
        add_colour_bar(figure, [axes], field.name, [draw_weather(axes, view, field, halfway)])
        when = "steady" if field.window.steady else f"at {format_time(route.departure + halfway)}"
        axes.set_title(f"{field.name.title()} {when}")
    draw_land(axes, view)
    draw_zones(axes, view, referee.constraints)
    for name, style in line_styles(routes).items():
        way, label = routes[name], "Baseline" if name == BASELINE else "Route"
        axes.plot(
            *tracks[name].T[::-1], label=f"{label}: {way.hours:.1f} h, {way.km:,.0f} km", **style
        )
    for end, marker, label in ((0, "o", "Origin"), (-1, "s", "Destination")):
        lat, lon = tracks[_ROUTE][end]
        axes.plot(lon, lat, marker, color="black", markerfacecolor="white", label=label, zorder=5)
    figure.legend(loc="outside lower center", ncols=3)
    synthetic = any(field.synthetic for field in referee.simulator.fields)
    set_title(figure, f"Leaving {format_time(route.departure)} UTC", synthetic)
    save_figure(figure, path)
