"""The time of a track, against closed forms and the plain reference."""

import numpy as np
import pytest

import made
import reference
import seaway
from made import EAST, NORTH, START, WEST

NORTHWARD_M = np.radians(4) * 6_371_000


@pytest.mark.parametrize(
    ("east", "north", "speed", "overpowered"),
    [(0, 1, 6, 0), (0, -1.5, 3.5, 0), (3, 0, 4, 0), (0, -4.5, 1, 1), (6, 2, 2, 1), (6, 0, 1, 1)],
)
def test_a_uniform_current_gives_the_closed_form(score, east, north, speed, overpowered):
    result = score([WEST, NORTH], "5m/s", currents=made.currents(east, north))
    assert result.hours == pytest.approx(NORTHWARD_M / speed / 3600, rel=1e-6)
    assert result.overpowered_hours == pytest.approx(overpowered * result.hours)
    assert any("steady" in note for note in result.notes)


@pytest.mark.parametrize("pace", [0.02, -0.02, 0.25])
def test_a_current_that_grows_in_time_gives_the_closed_form(score, pace):
    hours = np.arange(0, 31, 1.0)
    result = score([WEST, NORTH], "5m/s", currents=made.currents(0, lambda t, *_: pace * t, hours))
    expected = (np.sqrt(25 + 2 * pace * NORTHWARD_M / 3600) - 5) / pace
    assert result.hours == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("coming_from", "loss"), [(0, 19.3917), (90, 8.3382), (225, 4.1036)])
def test_waves_are_met_from_where_they_come(score, coming_from, loss):
    result = score([WEST, NORTH], waves=made.waves(6.0, coming_from))
    assert result.hours == pytest.approx(NORTHWARD_M / (12 * 1852 * (1 - loss / 100)), rel=5e-5)


@pytest.mark.parametrize("seed", made.quick_for(range(9), 0, 4, 8))
def test_any_route_is_within_the_tolerance_of_the_converged_integral(score, tmp_path, seed):
    random = np.random.default_rng(seed)
    knots, model = (6, 12, 24)[seed % 3], ("paper", "thesis", "authors_code")[seed // 3]
    track = random.normal((37, -147), random.choice([0.1, 0.5, 1.0]), (4, 2))
    fine = np.arange(33, 41, 1 / 12), np.arange(-151, -143, 1 / 12)
    result = score(
        track,
        knots,
        seaway.Ship(wave_model=model),
        currents=made.currents(
            *(made.ripples([seed, k], 1.0, degrees=0.5) for k in (0, 1)), range(0, 300, 24), *fine
        ),
        waves=made.waves(
            made.ripples([seed, 2], 2.2, 4.5), made.ripples([seed, 3], 150), range(0, 300, 3)
        ),
    )
    currents = reference.Weather([tmp_path / "currents.nc"], ["uo", "vo"], START)
    waves = reference.Weather([tmp_path / "waves.nc"], ["VHM0", "VMDR"], START)
    metres = result.km * 1000 / 1500
    expected = reference.converged_hours(track, knots, currents, waves, model, metres)
    assert result.hours == pytest.approx(expected, rel=5e-4)


def test_repeated_waypoints_change_nothing(score):
    weather = {"currents": made.currents(made.ripples(1, 1.0), made.ripples(2, 1.0))}
    plain = score([WEST, NORTH, EAST], **weather).hours
    assert score([WEST, WEST, NORTH, NORTH, EAST], **weather).hours == pytest.approx(
        plain, rel=1e-6
    )
