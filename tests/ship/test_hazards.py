"""The hours in IMO's hazards, on voyages whose answer follows from the circular by hand."""

import numpy as np
import pytest

import made
import seaway
from seaway.geo.grid import Region
from seaway.weather.cube import crop_sources
from seaway.weather.inspection import inspect
from seaway.weather.sources.files import FileSource

NORTHWARD = [made.WEST, made.NORTH]


def sea(height, coming_from, period, name="VTPK", units="s", **grid):
    periods = made.waves(period, 0, **grid).VHM0.assign_attrs(units=units)
    return made.waves(height, coming_from, **grid).assign({name: periods})


@pytest.fixture
def ship(tmp_path):
    """It loses no speed, so that its speed through the water is the one given."""
    (tmp_path / "loss.csv").write_text("height,angle,loss\n20,0,0\n20,180,0\n")
    return lambda length=100, roll=None: seaway.Ship(
        length, 6000, "paper", tmp_path / "loss.csv", roll
    )


def shares(result):
    hours = result.surf_riding_hours, result.high_wave_hours, result.resonant_roll_hours
    return [None if own is None else round(own / result.hours, 2) for own in hours]


def test_the_known_answer(ocean):
    given = {"speed": 16, "waves": ocean / "cases/following_sea.nc", "ship": seaway.Ship(100, 6000)}
    assert shares(seaway.score([(0, -27), (0, -17)], **given)) == [0, 1, None]
    assert shares(seaway.score([(0, -17), (0, -27)], **given)) == [0, 0, None]


@pytest.mark.parametrize(
    ("knots", "height", "coming_from", "period", "roll", "expected"),
    [
        (18.1, 1, 180, 5, None, [1, 0, None]),  # 1.8 √100 is 18 kn.
        (17.9, 1, 180, 5, None, [0, 0, None]),
        (23.4, 1, 220, 5, None, [0, 0, None]),  # 40° off the stern it is 23.5 kn.
        (23.6, 1, 140, 5, None, [1, 0, None]),
        (30, 1, 230, 5, None, [0, 0, None]),
        (15, 4.1, 180, 10, None, [0, 1, None]),  # The encounter period is twice the waves'.
        (15, 3.9, 180, 10, None, [0, 0, None]),
        (13, 4.1, 180, 10, None, [0, 0, None]),  # 1.76 times.
        (12, 4.1, 180, 7.1, None, [0, 0, None]),  # The waves are 78.6 m long.
        (12, 2.1, 90, 10, 10.9, [0, 0, 1]),  # On the beam the encounter period is the waves'.
        (12, 1.9, 90, 10, 10.9, [0, 0, 0]),
        (12, 2.1, 90, 10, 11.2, [0, 0, 0]),
        (15, 3, 0, 10, 13.3, [0, 0, 1]),  # Head seas every 6.67 s, half the roll period.
    ],
)
def test_each_threshold(score, ship, knots, height, coming_from, period, roll, expected):
    result = score(NORTHWARD, knots, ship(roll=roll), waves=sea(height, coming_from, period))
    assert shares(result) == expected
    assert any("gives no such band" in note for note in result.notes) == bool(roll)


def test_the_speed_is_through_the_water_and_the_period_is_that_of_the_hour(score, ship):
    waves = sea(4.5, 180, lambda t, *_: np.where(t <= 5, 10, 20), hours=[0, 5, 5.01, 10, 15, 20])
    result = score(NORTHWARD, 15, ship(), waves=waves, currents=made.currents(0.0, 2.5))
    assert result.surf_riding_hours == 0 and result.high_wave_hours == pytest.approx(5, abs=0.1)


def test_the_period_is_that_of_the_place(score, ship):
    """Groups catch a ship of 15 kn while it is under 11.25 s, which is a third of the way."""
    waves = sea(4.5, 180, lambda t, lat, lon: 10 + 0.9375 * (lat - 35) + 0.5 * (lon + 150))
    assert shares(score(NORTHWARD, 15, ship(), waves=waves))[1] == 0.33


def test_for_the_least_fuel_the_length_is_the_power_models_own(tmp_path):
    given = {"depart": made.START, "arrive_by": "2023-01-01T16:00", "method": "shortest"}
    given["waves"] = made.saved(sea(3.8, 180, 10), tmp_path / "w.nc")
    engine = seaway.Engine(model="swopp3")
    assert shares(seaway.route(*NORTHWARD, objective="fuel", engine=engine, **given))[1] == 1
    assert shares(seaway.route(*NORTHWARD, objective="fuel", **given))[1] == 0


@pytest.mark.parametrize(
    "waves",
    [
        made.waves(4.1, 180),
        sea(4.1, 180, 10, units="Hz"),
        sea(4.1, 180, 9999),
        sea(4.1, 180, 0.01, "tp", "m"),
    ],
    ids=["none", "other units", "an undeclared fill value", "precipitation"],
)
def test_a_period_that_cannot_be_used_refuses_no_file(score, ship, waves):
    result = score(NORTHWARD, 15, ship(roll=20), waves=waves)
    assert shares(result) == [None] * 3 and any("no period" in note for note in result.notes)


def test_the_peak_counts_before_the_mean_and_may_be_in_a_file_of_its_own(tmp_path):
    def period():
        source = FileSource("waves", [str(tmp_path / "*.nc")])
        with crop_sources("waves", source.paths, Region(34, 36, -151, -149), source.hints) as cube:
            return float(cube["period"].mean())

    made.saved(sea(2, 0, 7, "mwp"), tmp_path / "a.nc")
    assert period() == 7
    made.saved(sea(2, 0, 9, "pp1d")[["pp1d"]], tmp_path / "b.nc")
    (found,) = inspect([str(tmp_path / "*.nc")], {})["found"]
    assert period() == 9 and [v["name"] for v in found["variables"]] == ["VHM0", "VMDR", "pp1d"]
