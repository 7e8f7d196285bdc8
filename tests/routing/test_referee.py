import numpy as np
import pytest

import made
import seaway
from made import EAST, NORTH, WEST

NORTHWARD_M = np.radians(4) * 6_371_000


def test_jumping_over_an_island_crosses_land_and_says_where():
    result = seaway.score(
        [(35.5, 12.0), (35.52, 13.2)], speed=12, origin=(35.5, 11.999)
    )  # Lampedusa
    assert (result.status, result.hours, result.waypoints) == ("crosses_land", None, [])
    assert "waypoint 1 to 2 touches land at 35.51" in result.reason


def test_the_ends_are_checked_and_stopping_short_gains_nothing():
    whole = seaway.score([WEST, NORTH], speed=12, origin=WEST, destination=NORTH)
    short = seaway.score([(35.005, -150), (38.995, -150)], speed=12, origin=WEST, destination=NORTH)
    assert short.hours == pytest.approx(whole.hours, rel=1e-9)
    wrong = seaway.score([WEST, (38.9, -150)], speed=12, origin=WEST, destination=NORTH)
    assert wrong.status == "wrong_endpoints" and "11.1 km" in wrong.reason


def test_the_gain_is_against_the_baseline(score):
    result = score([WEST, NORTH, EAST])
    assert result.baseline_hours == pytest.approx(score([WEST, EAST]).hours, rel=1e-7)
    assert result.gain_percent == pytest.approx(100 * (1 - result.hours / result.baseline_hours))
    assert score([WEST, NORTH, WEST]).gain_percent is None


@pytest.mark.parametrize(
    ("hours", "words"),
    [
        ([0, 6, 12], "they end at 2023-01-01 12:00"),
        ([0, 3, 6, 33, 36, 39], "missing between 2023-01-01 06:00 and 2023-01-02 09:00"),
        ([0, 96, 192, 216], "missing between 2023-01-01 00:00 and 2023-01-05 00:00"),
        ([24, 48, 72], "they run from 2023-01-02 00:00 to 2023-01-04 00:00"),
        ([-48, -24, 24, 48], "missing between 2022-12-31 00:00 and 2023-01-02 00:00"),
    ],
)
def test_a_voyage_outside_the_data_names_the_dates(score, hours, words):
    result = score([WEST, NORTH], currents=made.currents(hours=hours))
    assert result.status == "out_of_data" and words in result.reason


def test_a_change_of_pace_is_no_gap_and_long_steps_are_named(score):
    assert (
        score([WEST, NORTH], currents=made.currents(hours=[0, 24, 48, *range(72, 99)])).notes == ()
    )
    assert "19 days apart" in score([WEST, NORTH], currents=made.currents(hours=[0, 456])).notes[0]


def test_a_gap_after_the_arrival_is_no_matter(score):
    assert score([WEST, NORTH], currents=made.currents(hours=[0, 12, 24, 96])).status == "ok"


def test_a_step_without_values_is_missing_data(score):
    blank = made.currents(lambda t, *_: np.where(t == 12, np.nan, 0), hours=[0, 6, 12, 18, 24])
    assert (
        "no values in this voyage's area at 2023-01-01 12:00"
        in score([WEST, NORTH], currents=blank).reason
    )


def test_a_slow_voyage_gets_all_the_weather_that_it_needs(score):
    result = score([WEST, NORTH], "5m/s", currents=made.currents(0, -4.5, range(0, 200, 6)))
    assert result.hours == pytest.approx(NORTHWARD_M / 3600)


@pytest.mark.parametrize(
    ("frozen_hours", "status"), [((0, 3), "ok"), ((9, 12), "out_of_data"), ((18, 30), "ok")]
)
def test_water_is_closed_only_while_it_has_no_data(score, frozen_hours, status):
    def ice(t, lat, lon):
        frozen = (frozen_hours[0] <= t) & (t <= frozen_hours[1])
        return np.where(frozen & (np.hypot(lat - 37, lon + 150) < 1.1), np.nan, 1.0)

    result = score([WEST, NORTH], waves=made.waves(ice, 180, range(0, 49, 3)))
    assert result.status == status
    assert status == "ok" or "where the waves have no data" in result.reason
