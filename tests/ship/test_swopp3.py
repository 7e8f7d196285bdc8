"""The SWOPP3 ship against its published closed form, written here with its own angles."""

import numpy as np
import pytest

import made
import seaway
from seaway.ship.power import power_kw, state_of
from seaway.ship.power_models import formula_table


def published_kw(v, tws, twa_deg, hs, wave_deg, sails):
    twa, theta = np.radians(twa_deg), np.radians((wave_deg + 180) % 360 - 180)
    ux, uy = tws * np.cos(twa) + v, tws * np.sin(twa)
    vr, alpha = np.hypot(ux, uy), np.arctan2(abs(uy), ux) - np.radians(10)
    drive = 0.85903125 * np.sin(alpha) * (1 + 0.15 * np.sin(alpha) ** 2) * vr**2 * v
    waves = 11.1395 * hs**2 * v**1.5 * np.exp(-0.28935 * abs(theta) ** 3)
    kw = 4.28761 * v**3 + 0.153125 * v * (vr * ux - v**2) + waves - sails * (alpha > 0) * drive
    return np.maximum(kw, 0)


@pytest.mark.parametrize("name", ["swopp3", "swopp3_sails"])
def test_the_power_in_seeded_weather(name):
    given = np.random.default_rng(0).uniform(0, [14.5, 35, 360, 14, 360], (5000, 5)).T
    found = power_kw(formula_table(name, seaway.Ship()), state_of(*given))
    np.testing.assert_allclose(found, published_kw(*given, "sails" in name), rtol=1e-5, atol=0.01)


@pytest.mark.parametrize("name", ["swopp3", "swopp3_sails"])
def test_a_voyage_on_a_reach_takes_the_closed_form(tmp_path, name):
    wind = made.currents(-9.0, 0.0).rename(uo="u10", vo="v10")
    given = {
        "wind": made.saved(wind, tmp_path / "wind.nc"),
        "waves": made.saved(made.waves(2.2, 60), tmp_path / "waves.nc"),
        "engine": seaway.Engine(model=name),
        "arrive_by": "2023-01-02",
    }
    ends = made.WEST, made.NORTH
    result = seaway.route(*ends, objective="fuel", method="shortest", depart=made.START, **given)
    kw = published_kw(result.km / 3.6 / result.hours, 9, 90, 2.2, 60, "sails" in name)
    assert result.energy_kwh == pytest.approx(kw * result.hours, rel=5e-4)
