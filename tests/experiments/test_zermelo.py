import json

import numpy as np
import pytest
from matplotlib.image import imread
from scipy.integrate import solve_ivp

import made
import seaway
from made import invoke
from seaway.experiments.zermelo.plane import Plane
from seaway.experiments.zermelo.problems import PROBLEMS
from seaway.geo.grid import Region
from seaway.geo.open_water import open_water
from seaway.geo.tracks import point_table
from seaway.methods.bees.curves import curve, frame_of, in_frame
from seaway.methods.hybrid.shooting import ShotLimits, shoot
from seaway.sailing.simulator import Simulator
from seaway.weather.field import Field

OPTIMA = {"circular": 11.2891, "four_vortices": 8.9495, "techy": 1.0301}


def time_of(field, method, **settings):
    plane = Plane(PROBLEMS[field])
    return plane.solve(method, settings).to_dict()["time"]


@pytest.mark.parametrize(("field", "time"), [("circular", 11.9329), ("four_vortices", 30.4510)])
def test_the_straight_line(field, time):
    assert time_of(field, "shortest") == pytest.approx(time, rel=1e-4)


@pytest.mark.parametrize("method", ["front", "bees_fms"])
@pytest.mark.parametrize("field", OPTIMA)
def test_the_optimum_is_reached(field, method):
    assert time_of(field, method) == pytest.approx(OPTIMA[field], rel=5e-4)


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.slow
def test_bees_does_not_owe_the_global_optimum_to_its_seed(seed):
    assert time_of("four_vortices", "bees_fms", seed=seed) == pytest.approx(8.9495, rel=5e-4)


def test_hybrid_does_as_well_as_in_its_paper():
    assert time_of("circular", "hybrid") == pytest.approx(11.2891, rel=1e-3)
    assert 8.9495 < time_of("four_vortices", "hybrid") <= 9.73


def test_a_shot_follows_the_papers_equations_on_the_sphere(tmp_path):
    """Thesis equations 3.3 and 3.4, in latitude, longitude and a heading from east."""
    speed, radius = 3.0, 6_371_000.0

    def current(phi, lam):
        return np.array([0.8 * np.sin(20 * phi + 5 * lam), 0.5 * np.cos(15 * lam - 8 * phi)])

    def rates(t, state):
        phi, lam, alpha = state
        w, heading = current(phi, lam), np.array([np.cos(alpha), np.sin(alpha)])
        by_lon = (current(phi, lam + 1e-6) - current(phi, lam - 1e-6)) / (2e-6 * np.cos(phi))
        by_lat = (current(phi + 1e-6, lam) - current(phi - 1e-6, lam)) / 2e-6
        turn = heading @ (by_lon * heading[1] - by_lat * heading[0])
        turn -= heading[0] * np.tan(phi) * (speed + heading @ w)
        east, north = speed * heading + w
        return np.array([north, east / np.cos(phi), turn]) / radius

    parts = [lambda t, lat, lon, k=k: current(np.radians(lat), np.radians(lon))[k] for k in (0, 1)]
    path = made.saved(made.currents(*parts), tmp_path / "c.nc")
    field = Field("currents", made.tiles_of("currents", path, Region(20, 50, -165, -130), 0), 0)
    sea = Simulator(seaway.Ship(), speed * 3600 / 1852, 0, [field]).model
    ends, limits = (
        point_table(np.array([made.WEST, (80.0, -150.0)])),
        ShotLimits(600.0, 12, 1.0, np.pi, 2000.0, 180_000.0),
    )
    points, _, arrives = shoot(sea, open_water(), ends, 0.0, -1.2, limits)
    start = [*np.radians(made.WEST), np.pi / 2 - 1.2]
    expected = np.degrees(solve_ivp(rates, (0, 180_000), start, rtol=1e-10, atol=1e-12).y[:2, -1])
    assert not arrives and len(points) == 301
    np.testing.assert_allclose(points[-1, :2], expected, rtol=0, atol=2e-3)


def test_de_casteljau_gives_the_bernstein_polynomial():
    ends = np.array([(40.0, 170.0), (45.0, -170.0)])
    frame, t = frame_of(ends), np.linspace(0, 1, 11)[:, None]
    a, d = in_frame(frame, ends)
    b, c = np.array([0.05, 0.1]), np.array([0.3, -0.05])
    points = curve(frame, point_table(ends), np.array([a, b, c, d]), 10)
    expected = (1 - t) ** 3 * a + 3 * t * (1 - t) ** 2 * b + 3 * t**2 * (1 - t) * c + t**3 * d
    np.testing.assert_allclose(in_frame(frame, points[:, :2]), expected, atol=1e-12)


def test_the_command_gives_the_time_and_a_plot(tmp_path):
    run = invoke("zermelo", "techy", "--method", "hybrid", "--json", "--out", tmp_path / "a.png")
    assert json.loads(run.stdout)["time"] == pytest.approx(1.0301, rel=5e-4)
    assert imread(tmp_path / "a.png").std() > 0.05
    unknown = invoke("zermelo", "maelstrom")
    assert unknown.returncode == 2 and "Use one of circular" in unknown.stderr
