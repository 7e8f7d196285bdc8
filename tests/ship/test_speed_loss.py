import numpy as np
import pytest

import reference
from seaway import InputError, Ship
from seaway.ship.model import KNOT, parse_knots
from seaway.ship.motion import ground_speed, speed_table, table_place, water_speed
from seaway.ship.speed_loss import loss_percent

KNOWN_LOSSES = [
    ("paper", 2, {0: 3.7384, 45: 2.3423, 90: 0.1782, 135: 0, 180: 0}),
    ("paper", 6, {0: 19.3917, 45: 13.0229, 90: 8.3382, 135: 4.1036, 180: 3.0926}),
    ("paper", 12, {0: 61.4627, 45: 35.0924, 90: 24.0338, 135: 15.8702, 180: 12.2925}),
    ("thesis", 4, {0: 16.9132, 90: 7.1772, 180: 2.5165}),
    ("authors_code", 4, {0: 9.5639, 90: 4.0580, 180: 1.4334}),
]


@pytest.mark.parametrize(("model", "height", "losses"), KNOWN_LOSSES)
def test_known_speed_losses(model, height, losses):
    found = loss_percent(Ship(wave_model=model), 12 * KNOT, height, list(losses))
    np.testing.assert_allclose(found, list(losses.values()), rtol=0, atol=6e-5)


@pytest.mark.parametrize("model", ["paper", "thesis", "authors_code"])
@pytest.mark.parametrize("knots", [6, 24])
def test_the_table_follows_the_formula(model, knots):
    speed = knots * KNOT
    table = speed_table(Ship(wave_model=model), speed)
    heights, angles = np.random.default_rng(0).uniform([-0.2, -np.pi], [12, np.pi], (3000, 2)).T
    found = [
        water_speed(table, *table_place(table, height, np.cos(angle), np.sin(angle)))
        for height, angle in zip(heights, angles, strict=True)
    ]
    expected = speed * (1 - reference.loss_percent(speed, heights, np.abs(angles), model) / 100)
    error = np.abs(found / expected - 1)
    assert error.max() < 4e-4 and error.mean() < 3e-5


def test_waves_never_speed_up_a_ship_that_is_too_fast_for_the_formula():
    losses = loss_percent(Ship(length_m=60), 24 * KNOT, np.arange(12)[:, None], np.arange(181))
    assert (losses == 0).all()


@pytest.mark.parametrize(
    ("along", "across", "expected"),
    [(1, 0, (6, False)), (-1, 3, (3, False)), (-4.5, 0, (1, True)), (2, 6, (2, True))],
)
def test_ground_speed(along, across, expected):
    assert ground_speed(5.0, along, across, speed_table(Ship(), 5.0).floor_share) == expected


@pytest.mark.parametrize(
    ("text", "knots"), [(12, 12), ("12kn", 12), (" 6.5 KN", 6.5), ("3m/s", 3 * 3600 / 1852)]
)
def test_speeds(text, knots):
    assert parse_knots(text) == pytest.approx(knots)


@pytest.mark.parametrize("text", [0, -3, "fast", "nan", "12km/h", "", True, 1e9])
def test_bad_speeds(text):
    with pytest.raises(InputError, match="not a usable speed"):
        parse_knots(text)
