"""One voyage's plans, as they changed on each forecast."""

import math

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from seaway.analysis.chart import draw_land, shape_of
from seaway.analysis.panels import notice
from seaway.analysis.results import INSTANCE, StudyResults, Tables, knots
from seaway.analysis.route_lines import box_around, draw_plans, mark_ports, unwrapped, with_track
from seaway.analysis.style import line_styles
from seaway.analysis.summary import FORECAST_LABELS
from seaway.geo.grid import Region
from seaway.methods.registry import BASELINE, REFERENCE

_COLUMNS = [*INSTANCE, "method", *FORECAST_LABELS, "plan_hours", "lat", "lon"]


def _shown(results: StudyResults) -> pd.DataFrame:
    """The headline method on the voyage where hindsight gains most, once for each forecast."""
    jobs = results.replays.dropna(subset="regret_percent")
    jobs = jobs[jobs["method"] == results.scope["headline"]]
    if jobs.empty:
        return jobs
    first = jobs.loc[(jobs["gain_percent"] + jobs["regret_percent"]).idxmax()]
    jobs = jobs[(jobs[INSTANCE] == first[INSTANCE]).all(axis=1)]
    jobs = jobs.sort_values(list(FORECAST_LABELS), ascending=[True, True, False])
    return jobs.drop_duplicates("forecast")


def tables(results: StudyResults) -> Tables:
    rows = [
        (*(getattr(job, name) for name in _COLUMNS[:-3]), plan["hours"], *place)
        for job in _shown(results).itertuples()
        for plan in results.record(job)["plans"]
        for place in plan["track"]
    ]
    return {"replay_plans": pd.DataFrame(rows, columns=_COLUMNS)}


def draw(results: StudyResults, tables: Tables) -> Figure:
    shown = _shown(results)
    if shown.empty:
        return notice("No replay of the headline method has a route and a baseline.")
    records, first = [with_track(results.record(job)) for job in shown.itertuples()], shown.iloc[0]
    known = results.jobs[(results.jobs[INSTANCE] == first[INSTANCE]).all(axis=1)]
    known = known[known["method"].isin([BASELINE, REFERENCE])]
    others = {job.method: with_track(results.record(job))["track"] for job in known.itertuples()}
    plans = [[(p["hours"], np.array(p["track"])) for p in record["plans"]] for record in records]
    tracks = [*others.values(), *(unwrapped(t, records[0]["track"]) for p in plans for _, t in p)]
    view = box_around(np.vstack(tracks), Region(*records[0]["provenance"]["region"]))
    columns = min(len(records), 3 if shape_of(view) > 0.7 else 1)
    rows, width = math.ceil(len(records) / columns), 4.5 if shape_of(view) > 0.7 else 8.0
    figure = Figure(
        (columns * width + 1.5, rows * (width * shape_of(view) + 0.8) + 1), layout="compressed"
    )
    longest = max(hours for own in plans for hours, _ in own)
    styles = line_styles(["astar_fms", BASELINE, REFERENCE])  # As on a single voyage's map.
    for k, (record, own) in enumerate(zip(records, plans, strict=True)):
        axes = figure.add_subplot(rows, columns, k + 1)
        draw_land(axes, view)
        scale = draw_plans(axes, own, longest)
        axes.plot(*record["track"].T[::-1], label="Sailed", **styles["astar_fms"])
        for method, label in ((BASELINE, "Baseline"), (REFERENCE, "Hindsight")):
            axes.plot(*others[method].T[::-1], label=label, **styles[method])
        mark_ports(axes, record)
        terms = "every {replan_hours:g} h, {horizon_days:g} days: regret {regret_percent:z.2f} %"
        axes.set_title(f"{record['forecast']}, {terms.format(**record)}")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.colorbar(scale, ax=figure.axes, label="Planned after (h)", shrink=0.6, aspect=30)
    figure.suptitle(f"{first.method}, {first.odp} at {knots(first.speed)}, {first.departure}")
    return figure
