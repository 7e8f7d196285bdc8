"""Other products and containers than Copernicus's NetCDF, and `seaway inspect`."""

import json

import eccodes
import numpy as np
import pytest
import xarray as xr

import made
import seaway
from seaway import InputError

TRACK = [made.WEST, (36.0, -148.0)]
WAVES = made.waves(made.ripples(1, 2, 4.0), made.ripples(2, 60, 70.0), hours=[0, 6, 12, 18])


def hours_with(files):
    return seaway.score(TRACK, speed=12, depart=made.START, waves=files).hours


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return hours_with(made.saved(WAVES, tmp_path_factory.mktemp("clean") / "waves.nc"))


def going_to(**attrs):
    return WAVES.assign(VMDR=((WAVES.VMDR + 180) % 360).assign_attrs(units="degree", **attrs))


FORMS = {
    "ERA5": WAVES.rename(VHM0="swh", VMDR="mwd", time="valid_time"),
    "to, by standard name": going_to(standard_name="sea_surface_wave_to_direction"),
    "to, by description": going_to(long_name="Mean wave direction (going to)"),
    "to, in other words": going_to(description="Direction waves are travelling to"),
    "from, among stray words": WAVES.assign(
        VMDR=WAVES.VMDR.assign_attrs(comment="Oceanographic Centre; from north towards east")
    ),
    "beside others": WAVES.assign(
        other=WAVES.VHM0.assign_attrs(standard_name="sea_surface_wave_to_direction")
    ),
    "feet and radians": WAVES.assign(
        VHM0=(WAVES.VHM0 / 0.3048).assign_attrs(units="ft"),
        VMDR=np.radians(WAVES.VMDR).assign_attrs(units="rad"),
    ),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_waves_give_the_same_time_in_any_form(tmp_path, clean, form):
    assert hours_with(made.saved(form, tmp_path / "a.nc")) == pytest.approx(clean, rel=1e-4)


@pytest.mark.parametrize("version", [2, 3])
def test_zarr(tmp_path, clean, version):
    WAVES.to_zarr(tmp_path / "waves.zarr", zarr_format=version, consolidated=False)
    assert hours_with(tmp_path / "waves.zarr") == clean
    (WAVES * 0).assign(VMDR=WAVES.VMDR, VHM0=WAVES.VHM0.where(False, 0)).to_zarr(
        tmp_path / "waves.zarr", mode="w", zarr_format=version, consolidated=False
    )
    assert hours_with(tmp_path / "waves.zarr") < 0.98 * clean


def test_grib_as_gfs_lays_it_out(tmp_path, clean):
    grid = {"Ni": len(made.LONS), "Nj": len(made.LATS), "dataDate": 20230101, "dataTime": 0}
    for corner, lat, lon in (("First", 46, 202), ("Last", 28, 224)):
        grid[f"latitudeOf{corner}GridPointInDegrees"] = lat
        grid[f"longitudeOf{corner}GridPointInDegrees"] = lon
    grid |= {"iDirectionIncrementInDegrees": 0.25, "jDirectionIncrementInDegrees": 0.25}
    with (tmp_path / "waves.grb2").open("wb") as file:
        for step in range(4):
            for name, variable in (("swh", WAVES.VHM0), ("dirpw", WAVES.VMDR)):
                message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
                keys = grid | {"shortName": name, "step": 6 * step, "bitsPerValue": 16}
                eccodes.codes_set_key_vals(message, keys)
                eccodes.codes_set_values(message, variable.values[step, ::-1].ravel())
                eccodes.codes_write(message, file)
    assert hours_with(tmp_path / "waves.grb2") == pytest.approx(clean, rel=1e-4)
    assert [path.name for path in tmp_path.iterdir()] == ["waves.grb2"]
    (tmp_path / "short.grb2").write_bytes((tmp_path / "waves.grb2").read_bytes()[:-500])
    with pytest.raises(InputError, match=r"Cannot read .*short\.grb2 as GRIB"):
        hours_with(tmp_path / "short.grb2")


def test_unknown_names_need_the_users_word(tmp_path, clean):
    path = made.saved(going_to().rename(VHM0="a", VMDR="b"), tmp_path / "a.nc")
    with pytest.raises(InputError, match="no variables for the significant wave height"):
        hours_with(path)
    with pytest.raises(InputError, match="whether b is where the waves come from or go to"):
        hours_with({"files": path, "variables": ["a", "b"]})
    told = {"files": path, "variables": ["a", "b"], "direction": "to"}
    assert hours_with(told) == pytest.approx(clean, rel=1e-4)


@pytest.mark.parametrize(
    ("attrs", "message"),
    [
        (
            {"standard_name": "sea_surface_wind_wave_from_direction"},
            "no variables for the wave dir",
        ),
        ({"standard_name": "sea_water_velocity_to_direction"}, "no variables for the wave dir"),
        ({"long_name": "Wind direction"}, "no variables for the wave dir"),
        ({"long_name": "Mean wave propagation direction"}, "does not say whether dir"),
        ({"comment": "Going to, counterclockwise from east"}, "does not say whether dir"),
    ],
)
def test_another_direction_does_not_pass_for_the_waves(tmp_path, attrs, message):
    data = xr.Dataset({"VHM0": WAVES.VHM0, "dir": WAVES.VMDR.assign_attrs(attrs)})
    with pytest.raises(InputError, match=message):
        hours_with(made.saved(data, tmp_path / "a.nc"))


def test_inspect_gives_the_extent_and_the_gaps(tmp_path):
    for day in (0, 1, 2, 5):
        data = made.currents(0.5, hours=[24 * day], lons=np.arange(170, 190.1, 0.5))
        made.saved(data, tmp_path / f"{day}.nc")
    (found,) = json.loads(made.invoke("inspect", tmp_path / "*.nc", "--json").stdout)["found"]
    assert found["longitude"] == {"first": 170, "last": 190, "step": 0.5, "nodes": 41}
    assert found["times"]["gaps"] == [["2023-01-03 00:00", "2023-01-06 00:00"]]
    (tmp_path / "notes.nc").write_text("Not weather.")
    done = made.invoke("inspect", *tmp_path.iterdir())
    assert done.returncode == 2 and "Cannot read" in done.stderr
    assert "Currents in" in done.stdout and "uo (m s-1) and vo (m s-1)" in done.stdout


@pytest.mark.parametrize(
    ("pattern", "fields", "origin", "destination"),
    [
        ("north_sea/CMEMS*", "waves", "52.2,3.5", "53.3,4.2"),
        ("north_sea/ERA5*", "waves", "52.2,3.5", "53.3,4.2"),
        ("baltic/*", "currents waves", "54.9,13.2", "54.75,13.9"),
        ("grib/gfswave*", "waves", "USNYC", "32.4,-64.5"),
        ("global/*", "currents", "35.0,139.75", "48.45,-125.0"),
    ],
)
@pytest.mark.slow
def test_real_files_route_a_voyage(ocean, pattern, fields, origin, destination):
    files = dict.fromkeys(fields.split(), ocean / pattern)
    result = seaway.route(origin, destination, speed=20, **files)
    assert result.status == "ok", result.reason
    assert 1e-4 < abs(result.hours * 20 * 1.852 / result.km - 1) < 0.2
    assert made.stays_at_sea(result.waypoints, 200.0)
