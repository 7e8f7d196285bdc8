"""Voyages through real data, against the best known times."""

import numpy as np
import pytest

import reference
import seaway
from made import quick_for, stays_at_sea

CHARLESTON, AZORES = "32.7,-79.7", "38.5,-29.5"
VOYAGES = [
    ("atlantic/*.nc", "DEHAM", "USNYC", "2024-01-01", "6", 554.86, 546.26),
    ("atlantic/*.nc", "DEHAM", "USNYC", "2024-01-01", "12", 278.44, 276.97),
    ("atlantic/*.nc", "USNYC", "DEHAM", "2024-01-01", "6", 566.72, 543.32),
    ("atlantic/*.nc", "USNYC", "DEHAM", "2024-01-01", "24", 140.27, 139.81),
    ("*/charleston_azores.nc", CHARLESTON, AZORES, "2022-05-25", "3m/s", 414.82, 365.28),
    ("*/charleston_azores.nc", CHARLESTON, AZORES, "2022-05-25", "6m/s", 207.74, 197.01),
    ("*/charleston_azores.nc", CHARLESTON, AZORES, "2022-05-25", "10m/s", 124.99, 122.09),
    ("*/panama_houston.nc", "9.7,-80.0", "29.0,-94.7", "2022-05-25", "3m/s", 239.05, 222.60),
    ("*/cancun_charleston.nc", "21.5,-86.0", CHARLESTON, "2022-05-25", "3m/s", 123.91, 117.44),
    ("balearic/*.nc", "39.5,2.6", "41.3,2.2", "2020-01-20", "12", 12.101, 12.032),
    ("agulhas/2002-01-*.nc", "-30.5,31.0", "-34.0,18.2", "2002-01-06", "6", 113.64, 106.35),
]
NAMED = {" ".join(voyage[1:5]): voyage for voyage in VOYAGES}
QUICK = "DEHAM USNYC 2024-01-01 12", "39.5,2.6 41.3,2.2 2020-01-20 12"


@pytest.mark.parametrize("voyage", quick_for(NAMED, *QUICK))
def test_the_baseline_and_astar_fms_meet_the_known_times(ocean, voyage):
    files, origin, destination, depart, speed, baseline, best = voyage
    field, names = (
        ("waves", ["VHM0", "VMDR"]) if "balearic" in files else ("currents", ["uo", "vo"])
    )
    result = seaway.route(origin, destination, speed=speed, depart=depart, **{field: ocean / files})
    assert result.baseline_hours == pytest.approx(baseline, rel=0.003)
    assert result.gain_percent >= 0.8 * 100 * (baseline - best) / baseline
    assert stays_at_sea(result.waypoints)

    knots = float(speed.removesuffix("m/s")) / (reference.KNOT if "m/s" in speed else 1)
    weather = {field: reference.Weather(ocean.glob(files), names, depart)}
    converged = reference.converged_hours(result.waypoints, knots, metres=result.km / 3, **weather)
    assert result.hours == pytest.approx(converged, rel=5e-4)


@pytest.mark.parametrize("voyage", VOYAGES, ids=NAMED)
@pytest.mark.slow
def test_front_reaches_the_best_known_time(ocean, voyage):
    files, origin, destination, depart, speed, _, best = voyage
    request = {
        "speed": speed,
        "depart": depart,
        "waves" if "balearic" in files else "currents": ocean / files,
    }
    result = seaway.route(origin, destination, method="front", **request)
    assert result.hours <= 1.0005 * best and stays_at_sea(result.waypoints)
    for method in ("hybrid", "bees") if speed == "3m/s" else ():
        assert seaway.route(origin, destination, method=method, **request).gain_percent > 0


@pytest.mark.slow
def test_the_pacific_is_crossed_on_a_grid_that_wraps(ocean):
    result = seaway.route("35.0,139.75", "48.45,-125.0", speed=24, currents=ocean / "global/*.nc")
    assert result.status == "ok" and 0 <= result.gain_percent < 5
    assert np.abs(np.diff(np.array(result.waypoints)[:, 1])).max() > 359
    assert stays_at_sea(result.waypoints)


def test_one_file_may_hold_both_fields(ocean):
    path = ocean / "baltic" / "weather_2023-07-20.nc"
    result = seaway.route("54.8,13.15", "54.3,13.95", speed=12, currents=path, waves=path)
    assert result.hours == pytest.approx(result.km / (12 * 1.852), rel=0.05)
    assert result.hours != pytest.approx(result.km / (12 * 1.852), rel=1e-4)


TABLE_3 = {
    "charleston_azores": (CHARLESTON, AZORES, (389.2, 202.0, 123.3)),
    "panama_houston": ("9.7,-80.0", "29.0,-94.7", (230.8, 120.9, 74.0)),
    "cancun_charleston": ("21.5,-86.0", CHARLESTON, (119.8, 65.6, 40.8)),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TABLE_3)
def test_hybrid_meets_its_papers_hours(ocean, name):
    *ends, published = TABLE_3[name]
    given = {"currents": ocean / "hybrid_search" / f"{name}.nc", "method": "hybrid"}
    for speed, hours in zip(("3m/s", "6m/s", "10m/s"), published, strict=True):
        assert seaway.route(*ends, speed=speed, **given).hours <= hours
