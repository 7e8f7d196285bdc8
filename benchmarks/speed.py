"""`make bench`: the referee against the plain NumPy one, and `astar_fms` on DEHAM–USNYC.

The weather is synthetic, at Copernicus's true size: currents and waves at 1/12°, waves 3-hourly.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from seaway.geo.grid import Region
from seaway.geo.passage import sea_passage
from seaway.geo.ports import BUILT_IN_PORTS
from seaway.geo.region import region_around
from seaway.geo.sphere import Track, as_track, densify, leg_lengths_m
from seaway.geo.waters import legs_open
from seaway.methods.registry import load_method
from seaway.methods.solve import solve
from seaway.ship.model import Ship
from seaway.times import DAY, parse_time
from seaway.voyage.referee import WAYPOINT_SPACING_M, Referee
from seaway.voyage.voyage import Voyage, plan_voyage
from seaway.weather.fields import FIELDS
from seaway.weather.prepare import Source
from seaway.weather.synthetic.files import write_synthetic

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import reference

DEPARTURE, DAYS, KNOTS = "2023-01-01", 14, 12.0
ROUTES, WAYPOINTS, REPEATS = 200, 571, 9
TARGET_RATIO = 30


def cpu_seconds(*works: Callable[[], object]) -> list[float]:
    """The best time of each, taken in turns so that all meet the same load on the machine."""
    seconds: list[list[float]] = [[] for _ in works]
    for _ in range(REPEATS + 1):
        for work, taken in zip(works, seconds, strict=True):
            started = time.process_time()
            work()
            taken.append(time.process_time() - started)
    return [min(taken) for taken in seconds]


def make_referee(folder: Path, region: Region, resolution_deg: float) -> Referee:
    start, fields = parse_time(DEPARTURE), []
    for name, kind in FIELDS.items():
        steps = range(start, start + DAYS * DAY + 1, kind.copernicus_step_seconds)
        write_synthetic(name, region, steps, 2023, resolution_deg, folder / f"{name}.nc")
        fields.append(Source(name, [str(folder / f"{name}.nc")]).prepare(region, start, steps[-1]))
    return Referee(Ship(), KNOTS, start, fields)


def evenly_spaced(line: Track, waypoints: int) -> Track:
    sailed = np.concatenate([[0.0], np.cumsum(leg_lengths_m(line))])
    stops = np.linspace(0.0, sailed[-1], waypoints)
    return np.column_stack([np.interp(stops, sailed, axis) for axis in line.T])


def make_routes(voyage: Voyage) -> list[Track]:
    """Distinct valid routes: the baseline, bowed at random across the open Atlantic."""
    line = densify(voyage.passage, 1.05 * WAYPOINT_SPACING_M)
    europe, ocean, america = np.split(line, np.searchsorted(-line[:, 1], [10.0, 50.0]))
    bows = np.sin(np.pi * np.outer(np.linspace(0.0, 1.0, len(ocean)), [1, 2, 3]))
    random, routes = np.random.default_rng(0), []
    for _ in range(10 * ROUTES):
        bowed = ocean + np.outer(bows @ random.normal(0, [2.0, 0.6, 0.3]), [1, 0])
        crossing = evenly_spaced(bowed, WAYPOINTS - len(europe) - len(america))
        routes.append(as_track(np.vstack([europe, crossing, america])))
    return [track for track in routes if legs_open(voyage.waters, track, 0.0).all()][:ROUTES]


def time_referees(voyage: Voyage, folder: Path) -> float:
    referee, routes = voyage.referee, make_routes(voyage)
    batch = np.stack(routes)
    band = slice(batch[..., 0].min() - 1, batch[..., 0].max() + 1)
    weather = [
        reference.Weather(
            [folder / f"{name}.nc"], [v.name for v in kind.variables], DEPARTURE, latitude=band
        )
        for name, kind in FIELDS.items()
    ]
    plain, sailing, judging = cpu_seconds(
        lambda: reference.batch_hours(batch, KNOTS, *weather),
        lambda: referee.sail_all(batch),
        lambda: [referee.judge(track) for track in routes],
    )
    print(f"\nReferee: {ROUTES} routes of {batch.shape[1]} waypoints through currents and waves")
    for name, seconds in [
        ("NumPy, vectorised over the batch", plain),
        ("Seaway, the same work", sailing),
        ("Seaway, with the land and data tests", judging),
    ]:
        print(f"  {name:38}{ROUTES / seconds:8,.0f} routes per CPU s {plain / seconds:6.1f} x")
    hours = np.array([referee.judge(track).hours for track in routes])
    apart = np.abs(hours / reference.batch_hours(batch, KNOTS, *weather) - 1).max()
    print(f"  The two differ by at most {100 * apart:.4f} %.")
    return plain / sailing


def time_methods(voyage: Voyage) -> None:
    print(f"\nMethods: DEHAM to USNYC at {KNOTS:g} kn, baseline {voyage.baseline.hours:.2f} h")
    for name in ("astar", "astar_fms"):
        task = voyage.referee, voyage.passage, voyage.region, load_method(name)
        results = [solve(*task) for _ in range(REPEATS + 1)][1:]
        seconds = statistics.median(result.compute_seconds or 0.0 for result in results)
        print(f"  {name:12}{seconds:6.2f} CPU s   gain {results[0].gain_percent:.2f} %")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resolution-deg", type=float, default=1 / 12)
    resolution_deg = parser.parse_args().resolution_deg
    passage = sea_passage(BUILT_IN_PORTS["DEHAM"], BUILT_IN_PORTS["USNYC"])
    region = region_around([passage])
    print(f"Making {DAYS} days of synthetic weather at {resolution_deg:.3f}°...", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        voyage = plan_voyage(make_referee(Path(folder), region, resolution_deg), passage, region)
        ratio = time_referees(voyage, Path(folder))
        time_methods(voyage)
    print(f"\nThe target of {TARGET_RATIO} x is {'met' if ratio >= TARGET_RATIO else 'MISSED'}.")


if __name__ == "__main__":
    main()
