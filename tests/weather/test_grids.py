"""Staggered, curvilinear and projected grids, against the formulas of the sea on them.

The true directions of a projection's axes come from PROJ's own meridian convergence.
"""

import tracemalloc

import numpy as np
import pyproj
import pytest
import xarray as xr

import made
import seas
import seaway
from made import saved
from seas import error_of, read
from seaway import InputError
from seaway.geo.grid import Region
from seaway.weather.cube import write_cube
from seaway.weather.sources.files import FileSource

STEREOGRAPHIC = pyproj.CRS("+proj=stere +lat_0=90 +lat_ts=60 +lon_0=-110 +R=6371000")
TOLERANCE = 0.01  # m/s, in a sea of up to 1.5.
TIME = seas.currents().time


def projected(crs=STEREOGRAPHIC, centre=(-148, 35), shift=(0, 0), east=seas.EAST, north=seas.NORTH):
    """Components along the axes of a 25 km grid, at nodes moved by a share of a cell."""
    projection = pyproj.Proj(crs)
    x, y = (
        middle + 25_000 * (np.arange(-size, size) + moved)
        for middle, moved, size in zip(projection(*centre), shift, (32, 30), strict=True)
    )
    lon, lat = projection(*np.meshgrid(x, y), inverse=True)
    turn = np.exp(1j * np.radians(projection.get_factors(lon, lat).meridian_convergence))
    vector = np.array([east(t, lat, lon) + 1j * north(t, lat, lon) for t in seas.HOURS])
    dims, attrs = ("time", "y", "x"), {"units": "m/s"}
    data = xr.Dataset(
        {"u": (dims, (vector * turn).real, attrs), "v": (dims, (vector * turn).imag, attrs)},
        {"time": TIME, "x": ("x", x, {"units": "m"}), "y": ("y", y, {"units": "m"})},
    ).assign_coords(lat=(dims[1:], lat), lon=(dims[1:], lon))
    return seas.described(data, standard_name="sea_water_@_velocity")


GRID = projected()


def by_mapping_alone(data, crs):
    data = seas.described(data.drop_vars(["lat", "lon"]), grid_mapping="crs")
    return data.assign(crs=((), 0, {k: v for k, v in crs.to_cf().items() if k != "crs_wkt"}))


def in_km(data):
    return data.assign_coords({k: (k, data[k].values / 1000, {"units": "km"}) for k in "xy"})


def east_and_north():
    parts = {
        name: (GRID.u.dims, [f(t, GRID.lat.values, GRID.lon.values) for t in seas.HOURS], attrs)
        for name, f, way in (("uo", seas.EAST, "east"), ("vo", seas.NORTH, "north"))
        for attrs in [{"standard_name": f"{way}ward_sea_water_velocity"}]
    }
    return xr.Dataset(parts, GRID.coords)


def rotated_pole():
    mapping = {"grid_mapping_name": "rotated_latitude_longitude", "earth_radius": 6371000.0}
    mapping |= {"grid_north_pole_latitude": 40.0, "grid_north_pole_longitude": -20.0}
    crs = pyproj.CRS.from_cf(mapping)
    turned = pyproj.Transformer.from_crs(crs, crs.source_crs, always_xy=True)
    x, y = (c + np.arange(-7, 7, 0.25) for c in turned.transform(-148, 35, direction="INVERSE"))
    lon, lat = turned.transform(*np.meshgrid(x, y))
    # The grid's y points along the great circle to its own pole.
    bearing = pyproj.Geod(a=1, f=0).inv(lon, lat, np.full_like(lon, -20), np.full_like(lon, 40))[0]
    vector = np.array([seas.EAST(t, lat, lon) + 1j * seas.NORTH(t, lat, lon) for t in seas.HOURS])
    vector, dims = vector * np.exp(1j * np.radians(bearing)), ("time", "rlat", "rlon")
    data = xr.Dataset({"u": (dims, vector.real), "v": (dims, vector.imag)})
    data = data.assign_coords(time=TIME, rlat=y, rlon=x)
    attrs = {"standard_name": "sea_water_@_velocity", "units": "m/s", "grid_mapping": "pole"}
    return seas.described(data, **attrs).assign(pole=((), 0, mapping))


def c_grid(name, shift):
    return projected(shift=shift)[[name]].drop_vars(["x", "y"])


def roms():
    parts = []
    for name, shift in (("u", (0.5, 0)), ("v", (0, 0.5))):
        top = c_grid(name, shift).rename(
            x=f"xi_{name}", y=f"eta_{name}", lat=f"lat_{name}", lon=f"lon_{name}", time="ocean_time"
        )
        layers = xr.DataArray([-0.8, -0.4, -0.02], dims="s_rho", name="s_rho")
        data = xr.concat([top * 0, top / 2, top], layers).assign({f"{name}bar": top[name] / 2})
        data[name].attrs = {"long_name": f"{name}-momentum component", "units": "meter second-1"}
        data[name].attrs["field"] = f"{name}-velocity, scalar, series"
        data[f"{name}bar"].attrs = {"long_name": f"vertically integrated {name}-momentum component"}
        parts.append(data)
    return xr.merge(parts)


LAMBERT = pyproj.CRS("+proj=lcc +lat_1=30 +lat_2=60 +lat_0=45 +lon_0=170 +ellps=WGS84")
FORMS = {
    "polar stereographic": lambda: GRID,
    "y falling": lambda: GRID.isel(y=slice(None, None, -1)),
    "x before y": lambda: GRID.transpose("time", "x", "y"),
    "indices alone": lambda: GRID.drop_vars(["x", "y"]),
    "0 to 360": lambda: GRID.assign_coords(lon=GRID.lon % 360),
    "east and north": east_and_north,
    "a projection alone, in km": lambda: in_km(by_mapping_alone(GRID, STEREOGRAPHIC)),
    "Lambert": lambda: by_mapping_alone(projected(LAMBERT), LAMBERT),
    "a rotated pole": rotated_pole,
    "ROMS": roms,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_a_curvilinear_grid_is_regridded_and_turned_to_north(tmp_path, form):
    cube = read("currents", saved(form(), tmp_path / "a.nc"))
    assert error_of(cube) < TOLERANCE and "regridded" in cube.notes


def test_nemo_with_a_file_for_each_grid_and_no_positions_on_land(tmp_path):
    for name, own, shift in (("u", "vozocrtx", (0.5, 0)), ("v", "vomecrty", (0, 0.5))):
        data = c_grid(name, shift).rename({name: own, "time": "time_counter"})
        data = data.rename(lat="nav_lat", lon="nav_lon").expand_dims({f"depth{name}": [0.5]})
        data[own].attrs = {"units": "m/s", "long_name": "Zonal Current"}
        data.nav_lat[:8, :8] = data.nav_lon[:8, :8] = -1
        saved(data, tmp_path / f"grid_{name.upper()}.nc")
    assert error_of(read("currents", tmp_path / "grid_?.nc")) < TOLERANCE


@pytest.mark.parametrize(
    ("centre", "region"),
    [((180, 60), Region(58, 62, 176, 184)), ((0, 90), Region(86, 89.9, -180, 180))],
    ids=["across 180°", "round the pole"],
)
def test_a_uniform_flow_keeps_its_direction(tmp_path, centre, region):
    """It runs along the projection's x, whose bearing turns with the longitude."""
    data = projected(centre=centre)
    data.u[:], data.v[:] = 1, 0
    cube = read("currents", saved(data, tmp_path / "a.nc"), region)
    east, north = (lambda t, lat, lon, f=f: f(np.radians(-110 - lon)) for f in (np.cos, np.sin))
    assert error_of(cube, east, north) < 0.003


def test_land_and_the_water_beyond_a_mesh_stay_missing(tmp_path):
    land = (abs(GRID.lat - 35) < 1) & (abs(GRID.lon + 148) < 1)
    cube = read("currents", saved(GRID.where(~land), tmp_path / "a.nc"), Region(10, 60, -180, -120))
    lon, lat = np.meshgrid(cube.longitude, cube.latitude)
    x, y = pyproj.Proj(STEREOGRAPHIC)(lon, lat)
    beyond = np.maximum(
        *(abs(v - k.values.mean()) - np.ptp(k.values) / 2 for v, k in ((x, GRID.x), (y, GRID.y)))
    )
    from_land, missing = np.maximum(abs(lat - 35), abs(lon + 148)), cube.uo[0].isnull().values
    assert missing[from_land < 0.8].all() and missing[beyond > 14_000].all()
    assert not missing[(from_land > 1.2) & (beyond < 0)].any() and (beyond > 14_000).any()


@pytest.mark.parametrize(("cells", "status"), [(2.5, "ok"), (4.5, "out_of_data")])
def test_water_is_open_for_three_of_the_meshs_own_cells(tmp_path, cells, status):
    x, y = GRID.x.values[-1] + np.array([-5, cells]) * 25_000, GRID.y.values[[30, 30]]
    lon, lat = pyproj.Proj(STEREOGRAPHIC)(x, y, inverse=True)
    path = saved(GRID, tmp_path / "a.nc")
    assert seaway.score(list(zip(lat, lon, strict=True)), speed=20, currents=path).status == status


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (GRID.rename(u="uo", v="vo").drop_attrs(), "does not say whether it points along"),
        (GRID.isel(y=slice(None, None, -1)).drop_vars(["x", "y"]), "mirrored grid"),
        (GRID.drop_vars(["lat", "lon"]), "no latitude coordinate"),
        (GRID.stack(node=["y", "x"]).reset_index("node"), "unstructured mesh"),
        (GRID.assign_coords(lat=GRID.lat * 1000), "are not degrees"),
    ],
)
def test_a_grid_that_could_be_misread_is_refused(tmp_path, data, message):
    data = data if "u" in data else data.assign_coords(time=TIME)
    with pytest.raises(InputError, match=message):
        read("currents", saved(data, tmp_path / "a.nc"))


def test_staggered_axes(tmp_path):
    east = seas.currents(lons=seas.LONS + 0.125).uo.rename(latitude="lat_u", longitude="lon_u")
    north = seas.currents(lats=seas.LATS + 0.125).vo.rename(latitude="lat_v", longitude="lon_v")
    path = saved(xr.Dataset({"uo": east, "vo": north}), tmp_path / "a.nc")
    assert error_of(read("currents", path)) < 1e-3


def test_directions_are_regridded_across_north(tmp_path):
    for name, step, hours in (("a", 0.25, [0]), ("b", 0.5, [3])):
        grid = np.arange(30, 40.01, step), np.arange(-154, -141.99, step)
        waves = made.waves(2.0, lambda t, lat, lon: 20 * (lon + 148.1) % 360, hours, *grid)
        saved(waves, tmp_path / f"{name}.nc")
    cube = read("waves", tmp_path / "*.nc")
    assert cube.sizes["longitude"] == 25
    assert abs((cube.VMDR - 20 * (cube.longitude + 148.1) + 180) % 360 - 180).max() < 0.01


def test_two_products_of_one_area_are_not_interleaved(tmp_path):
    saved(seas.currents([0, 6, 12]), tmp_path / "a.nc")
    saved(seas.currents([3, 9], seas.LATS[::2], seas.LONS[::2]), tmp_path / "b.nc")
    with pytest.raises(InputError, match="different grids"):
        read("currents", tmp_path / "*.nc")


@pytest.mark.slow
def test_regridding_more_steps_takes_no_more_memory(tmp_path):
    peaks = []
    fine = GRID.isel(time=0, drop=True).interp(
        {k: np.linspace(*GRID[k].values[[0, -1]], 400) for k in "xy"}
    )
    for steps in (2, 4, 40):
        times = TIME.values[0] + np.arange(steps) * np.timedelta64(1, "h")
        path = saved(fine.expand_dims(time=times), tmp_path / f"{steps}.nc")
        source = FileSource("currents", [str(path)])
        tracemalloc.start()
        write_cube("currents", source.paths, seas.BOX, tmp_path / "cube.zarr")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]
