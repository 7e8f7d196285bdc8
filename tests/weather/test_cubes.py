import tracemalloc

import netCDF4
import numpy as np
import pytest
import xarray as xr

import made
import seaway
from seaway import InputError
from seaway.geo.grid import Region
from seaway.weather.cube import open_cube, write_cube
from seaway.weather.sources.files import FileSource
from seaway.weather.tile_builder import write_tile

CLEAN = made.currents(made.ripples(1, 0.8), made.ripples(2, 0.8), hours=[0, 24, 48, 72])
TRACK = [made.WEST, (37, -147), made.EAST]


def hours_with(files):
    return seaway.score(TRACK, speed=12, depart=made.START, currents=files).hours


def steps_of(field, pattern):
    return FileSource(field, [str(pattern)]).paths


def renamed(data):
    data.uo.attrs["standard_name"] = "eastward_sea_water_velocity"
    data.vo.attrs["standard_name"] = "northward_sea_water_velocity"
    return data.rename(uo="b", vo="a", latitude="lat", longitude="lon", time="valid_time")[
        ["a", "b"]
    ]


def in_units(data, factor, units):
    return xr.Dataset({name: (data[name] * factor).assign_attrs(units=units) for name in data})


def with_depths(data):
    levels = [in_units(data, 0, "m/s"), data]
    return xr.concat(levels, xr.DataArray([30.0, 0.49], dims="depth", name="depth"))


def packed(data):
    for part in data.values():
        part.encoding = {"dtype": "i2", "scale_factor": 1e-4, "add_offset": 1, "_FillValue": -32767}
    return data


FORMS = {
    "latitude descending": lambda d: d.isel(latitude=slice(None, None, -1)),
    "longitude descending": lambda d: d.isel(longitude=slice(None, None, -1)),
    "time descending": lambda d: d.isel(time=slice(None, None, -1)),
    "0 to 360": lambda d: d.assign_coords(longitude=d.longitude % 360),
    "transposed": lambda d: d.transpose("longitude", "time", "latitude"),
    "standard names": renamed,
    "depth levels": with_depths,
    "cm/s": lambda d: in_units(d, 100, "cm s**-1"),
    "packed": packed,
    "knots": lambda d: in_units(d, 3600 / 1852, "knots"),
    "HYCOM": lambda d: d.rename(uo="water_u", vo="water_v", latitude="lat", longitude="lon").assign(
        tau=("time", [0.0, 1, 2, 3], {"units": "hours since analysis"})
    ),
    "altimetry": lambda d: d.rename(uo="ugos", vo="vgos").assign(ugosa=d.vo, vgosa=d.uo),
    "a forecast": lambda d: d.rename(time="step").assign_coords(
        step=("step", (d.time - d.time[0]).values / np.timedelta64(1, "h"), {"units": "hours"}),
        time=d.time.values[0],
    ),
    "valid_time beside the run's time": lambda d: d.rename(time="step").assign_coords(
        time=np.datetime64("2020-01-01", "ns"), valid_time=("step", d.time.values), step=range(4)
    ),
    "heights": lambda d: xr.concat(
        [d, in_units(d, 0, "m/s")],
        xr.DataArray([-0.5, -20], dims="z", attrs={"units": "m"}, name="z"),
    ),
    "a grid in two dimensions": lambda d: d.rename(latitude="j", longitude="i").assign_coords(
        nav_lat=(("j", "i"), np.broadcast_to(d.latitude.values[:, None], d.uo.shape[1:])),
        nav_lon=(("j", "i"), np.broadcast_to(d.longitude.values, d.uo.shape[1:])),
    ),
    "a lead beside valid times": lambda d: d.assign_coords(
        step=("time", [24, 30, 36, 42], {"units": "hours"})
    ),
    "GrADS's times": lambda d: d.assign_coords(
        time=(
            "time",
            738522 + (d.time - d.time[0]).values / np.timedelta64(1, "D"),
            {"units": "days since 1-1-1 00:00:0.0"},
        )
    ),
    "beside geostrophic currents": lambda d: d.assign(
        ugos=d.vo.assign_attrs(standard_name="surface_geostrophic_eastward_sea_water_velocity")
    ),
    "with waves and wind": lambda d: d.assign(VHM0=d.uo, u=d.vo, v=d.uo),
    "a declared invalid value": lambda d: d.assign(
        uo=d.uo.where(d.latitude != 28, -999.0).assign_attrs(valid_min=-0.01, valid_max=0.01)
    ),
    "last latitude off the step": lambda d: d.assign_coords(latitude=[*made.LATS[:-1], 45.9]),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_a_field_gives_the_same_time_in_any_form(tmp_path, form):
    expected = hours_with(made.saved(CLEAN, tmp_path / "clean.nc"))
    found = hours_with(made.saved(form(CLEAN.copy(deep=True)), tmp_path / "other.nc"))
    assert found == pytest.approx(expected, rel=1e-5)


def test_daily_files_join_by_their_times_not_their_names(tmp_path):
    for name, day in zip("dbca", range(4), strict=True):
        made.saved(CLEAN.isel(time=day), tmp_path / f"day_{name}.nc", format="NETCDF3_64BIT")
    assert hours_with(tmp_path / "day_*.nc") == hours_with(made.saved(CLEAN, tmp_path / "all.nc"))


def test_an_uneven_axis_is_resampled_not_stretched(tmp_path):
    lats = np.concatenate([np.arange(28, 36, 0.25), np.arange(36, 46, 0.4)])
    files = [
        made.saved(made.currents(lambda t, lat, lon: (lat - 35) / 5, lats=axis), tmp_path / name)
        for name, axis in (("even.nc", made.LATS), ("uneven.nc", lats))
    ]
    assert hours_with(files[1]) == pytest.approx(hours_with(files[0]), rel=1e-5)


@pytest.mark.parametrize(
    "lons",
    [np.arange(-180, 180.0), np.arange(-180, 181.0), np.arange(360.0), np.arange(160, 200.0),
     np.r_[-180:-160.0, 160:180.0]],
    ids=["global", "both ends", "0 to 360", "past 180", "split"],
)  # fmt: skip
def test_a_cube_crosses_the_antimeridian(tmp_path, lons):
    data = made.currents(lambda t, lat, lon: np.sin(np.radians(9 * lon)), lons=lons)
    files = steps_of("currents", made.saved(data, tmp_path / "a.nc"))
    write_cube("currents", files, Region(30, 40, 175, 185), tmp_path / "cube.zarr")
    cube = xr.open_zarr(tmp_path / "cube.zarr")
    np.testing.assert_allclose(cube.longitude, np.arange(167, 194))
    np.testing.assert_allclose(cube.uo[0, 5], np.sin(np.radians(9 * cube.longitude)), atol=1e-6)


def test_a_cube_is_cropped_chunked_compressed_and_versioned(tmp_path):
    files, path = (
        steps_of("currents", made.saved(CLEAN, tmp_path / "a.nc")),
        tmp_path / "c.zarr",
    )
    write_cube("currents", files, Region(34, 38, -152, -145), path)
    cube = xr.open_zarr(path)
    expected = CLEAN.sel(latitude=slice(32, 40), longitude=slice(-154, -143))
    xr.testing.assert_allclose(cube, expected, atol=1e-6)
    assert cube.uo.encoding["chunks"][0] == 1 and cube.uo.encoding["compressors"]
    assert cube.attrs["seaway_format"] == 1
    cube.assign_attrs(seaway_format=2).to_zarr(tmp_path / "new.zarr", zarr_format=2)
    with pytest.raises(InputError, match="cube format 2"):
        open_cube(tmp_path / "new.zarr")


@pytest.mark.slow
def test_memory_does_not_grow_with_the_data(tmp_path):
    lats, lons, peaks = np.linspace(28, 46, 400), np.linspace(-158, -136, 600), []
    for steps in (2, 4, 40):
        path = made.saved(made.waves(2, 90, range(steps), lats, lons), tmp_path / f"{steps}.nc")
        tracemalloc.start()
        write_cube("waves", steps_of("waves", path), Region(0, 60, -170, -120), tmp_path / "c")
        write_tile(open_cube(tmp_path / "c"), tmp_path / "tile.npy", 3)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]
    assert (tmp_path / "tile.npy").stat().st_size < 40 * 400 * 600 * 2 * 4


FAULTS = {
    "none named vo": lambda d: d.drop_vars("vo"),
    "unknown units 'mph'": lambda d: in_units(d, 1, "mph"),
    "which no sea has": lambda d: d.where(d.latitude != 36, -999.0),
    "extra dimension 'scenario'": lambda d: d.expand_dims(scenario=[0, 1]),
    "not degrees": lambda d: d.assign_coords(latitude=[*made.LATS[:-1], np.nan]),
    "no time coordinate": lambda d: d.isel(time=0, drop=True),
    "times that cannot be read": lambda d: d.assign_coords(time=[0, 1, 2, 3]),
    "longitude in degrees_west": lambda d: d.assign_coords(
        longitude=("longitude", -d.longitude.values, {"units": "degrees_west"})
    ),
    "no depth nearer the surface than 1000": lambda d: d.expand_dims(depth=[1000, 2000]),
    "different currents": lambda d: d.rename(vo="vgos"),
    "no variables for the eastward current": lambda d: d.rename(uo="u", vo="v"),
    "extra dimension 'level'": lambda d: d.expand_dims(level=[1, 2]),
    "calendar '360_day'": lambda d: d.assign_coords(
        time=("time", range(4), {"units": "days since 2023-01-01", "calendar": "360_day"})
    ),
    "not on a grid": lambda d: d.rename(latitude="y").assign_coords(
        latitude=d.uo[0].rename(latitude="y").drop_vars("time")
    ),
}


@pytest.mark.parametrize(("message", "fault"), FAULTS.items(), ids=FAULTS)
def test_a_file_that_could_be_misread_is_refused_by_name(tmp_path, message, fault):
    with pytest.raises(InputError, match=f"bad.nc.*{message}"):
        hours_with(made.saved(fault(CLEAN), tmp_path / "bad.nc"))


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT"])
@pytest.mark.parametrize("unlimited", [[], ["time"]])
def test_a_file_cut_short_is_never_a_calm_sea(tmp_path, kind, unlimited):
    path = made.saved(CLEAN, tmp_path / "cut.nc", format=kind, unlimited_dims=unlimited)
    path.write_bytes(path.read_bytes()[:-30_000])
    with pytest.raises(InputError, match=r"cut\.nc.*Fetch it again"):
        hours_with(path)


def test_files_of_two_areas_are_refused(tmp_path):
    made.saved(CLEAN, tmp_path / "a.nc")
    made.saved(CLEAN.isel(latitude=slice(3, None)), tmp_path / "b.nc")
    with pytest.raises(InputError, match="different grids"):
        hours_with(tmp_path / "*.nc")


def test_a_changed_file_is_read_afresh(tmp_path):
    path = made.saved(CLEAN, tmp_path / "a.nc")
    assert len(steps_of("currents", path)) == 4
    assert len(steps_of("currents", made.saved(CLEAN.isel(time=[0, 1]), path))) == 2


def test_the_benchmarks_own_wave_files_are_read(tmp_path):
    waves = made.waves(4.0, 90.0)
    theirs = waves.rename(VHM0="height", VMDR="direction").drop_attrs()
    hours = [
        seaway.score(
            [made.WEST, made.EAST], speed=12, waves=made.saved(field, tmp_path / name)
        ).hours
        for name, field in (("a.nc", waves), ("2023-01-01.nc", theirs))
    ]
    assert hours[0] == hours[1] > 26


def test_daily_means_are_centred_on_noon_and_hold_to_their_days_ends(tmp_path):
    days = [0, 1, 2, 4, 5]
    means = made.currents(lambda t, *_: t / 24 * 0.2, hours=24 * np.array(days))
    path = made.saved(means.assign_attrs(title="daily mean fields"), tmp_path / "means.nc")

    def east(depart):
        result = seaway.score([(35, -150), (35, -149.9)], speed=12, depart=depart, currents=path)
        return result.km / 3.6 / result.hours - 12 * 1852 / 3600 if result.hours else result.reason

    expected = {"01T00": 0, "02T00": 0.1, "02T12": 0.2, "03T23": 0.4, "05T00": 0.8, "06T23": 1.0}
    found = {time: east(f"2023-01-{time}:00") for time in expected}
    assert found == pytest.approx(expected, abs=0.003)
    assert "missing between 2023-01-04 00:00 and 2023-01-05 00:00" in east("2023-01-03T23:50")
    assert "missing between" in east("2023-01-04T23:00")
    assert "they run from 2023-01-01 00:00 to 2023-01-07 00:00" in east("2023-01-07")


def test_steps_within_a_day_are_never_taken_for_daily_means(tmp_path):
    for hour in range(0, 49, 6):
        step = made.currents(0.5, hours=[hour]).assign_attrs(title="daily mean" * (hour == 0))
        made.saved(step, tmp_path / f"{hour:02}.nc")
    assert len(steps_of("currents", tmp_path / "*.nc")) == 9
    with pytest.raises(InputError, match="not one a day"):
        hours_with({"files": tmp_path / "*.nc", "daily_means": True})


def test_a_region_with_too_many_nodes_is_refused_before_it_is_read(tmp_path):
    axes = {"latitude": np.linspace(33, 37, 7200), "longitude": np.linspace(-151, -143, 7200)}
    with netCDF4.Dataset(tmp_path / "fine.nc", "w") as file:
        for name, values in {"time": [0], **axes}.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", name)[:] = values
        file["time"].units = "days since 2023-01-01"
        for name in ("uo", "vo"):
            file.createVariable(name, "f4", ("time", *axes), "zlib")
    with pytest.raises(InputError, match="51,840,000 nodes in this voyage's region"):
        hours_with(tmp_path / "fine.nc")
