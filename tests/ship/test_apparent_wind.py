import numpy as np
import pytest

import made
import seaway


@pytest.mark.parametrize(("current", "wind"), [(2.0, -10.0), (-2.0, -10.0), (2.0, 0.0), (2.0, 2.0)])
def test_the_apparent_wind_goes_by_the_speed_over_the_ground(tmp_path, current, wind):
    """Northward, with both along the course. The power is worked out from docs/fuel.md."""
    fields = {
        "currents": made.currents(0.0, current),
        "wind": made.currents(0.0, wind).rename(uo="u10", vo="v10"),
    }
    files = {name: made.saved(data, tmp_path / f"{name}.nc") for name, data in fields.items()}
    terms = {"objective": "fuel", "depart": made.START, "arrive_by": "2023-01-01T18:00"}
    result = seaway.route(made.WEST, made.NORTH, method="shortest", **terms, **files)
    over_ground = result.km / 3.6 / result.hours
    speed, apparent = over_ground - current, over_ground - wind
    calm_kw = (36_500 * 1.025) ** (2 / 3) / 550 * (speed * 3600 / 1852) ** 3
    newtons = 0.5 * 1.225 * (220 / 6.8) ** 2 * 0.8 * (apparent * np.abs(apparent) - speed**2)
    kw = calm_kw + newtons * speed / 0.7 / 1000
    assert result.energy_kwh == pytest.approx(kw * result.hours, rel=3e-3)
