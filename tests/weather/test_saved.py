"""Files as users saved them, against readings that share no code with Seaway's."""

import bz2
import shutil
import struct

import netCDF4
import numpy as np
import pytest
import xarray as xr

import made
import seaway
from seas import read
from seaway import InputError
from seaway.geo.grid import Region
from seaway.io.times import parse_time
from seaway.weather.field import Field
from seaway.weather.preparing import prepare_field
from seaway.weather.sampler import sample_many
from seaway.weather.sources.files import FileSource
from seaway.weather.variables import Hints


def signed(content):
    """GRIB has a sign bit and a magnitude."""
    return (int.from_bytes(content) & ~(1 << 8 * len(content) - 1)) * (
        -1 if content[0] > 127 else 1
    )


def grib1(content, parameters):
    """By time, the nodes and both parameters' values, decoded by hand from WMO's layout."""
    found, place = {}, 0
    while (place := content.find(b"GRIB", place)) >= 0:
        sections, start = [], place + 8
        place += int.from_bytes(content[place + 4 : place + 7])
        while start < place - 4:
            sections.append(
                content[start : (start := start + int.from_bytes(content[start : start + 3]))]
            )
        product, grid, *bitmap, data = sections
        if product[8] not in parameters:
            continue
        assert product[17] == 1 and not grid[27] & 0xA0  # Hours; rows from west to east.
        year, month, day, hour = product[12:16]
        run = parse_time(f"{100 * product[24] - 100 + year}-{month:02}-{day:02}T{hour:02}:00")
        lead = int.from_bytes(product[18:20]) if product[20] == 10 else product[18]
        columns, rows = struct.unpack(">HH", grid[6:10])
        lats = np.linspace(signed(grid[10:13]), signed(grid[17:20]), rows) / 1000
        lons = np.linspace(signed(grid[13:16]), signed(grid[20:23]), columns) / 1000
        present = np.ones(rows * columns, bool)
        if bitmap:
            present = np.unpackbits(np.frombuffer(bitmap[0][6:], "u1"))[: rows * columns] == 1
        bits = np.unpackbits(np.frombuffer(data[11:], "u1"))[: present.sum() * data[10]]
        counts = bits.reshape(present.sum(), data[10]) @ 2.0 ** np.arange(data[10])[::-1]
        least = int.from_bytes(data[7:10]) * 16.0 ** ((data[6] & 127) - 70) * (-1) ** (data[6] >> 7)
        values = np.full(rows * columns, np.nan)
        values[present] = (least + counts * 2.0 ** signed(data[4:6])) / 10 ** signed(product[26:28])
        nodes = np.meshgrid(lats, lons, indexing="ij")
        found.setdefault(run + 3600 * lead, [*nodes, None, None])[
            2 + parameters.index(product[8])
        ] = values
    return found


def netcdf(path, step):
    with netCDF4.Dataset(path) as file:
        dates = netCDF4.num2date(file["time"][:], file["time"].units)
        return {parse_time(date.isoformat()): step(file, k) for k, date in enumerate(dates)}


def rtofs(file, k):
    nodes = np.meshgrid(file["lat"][:], file["lon"][:], indexing="ij")
    return [*nodes, file["water_u"][k], file["water_v"][k]]


def arctic(file, k):
    """On a polar stereographic grid, y points north along the meridian that the file names."""
    lon = file["longitude"][:]
    angle = np.radians(lon - file["polar_stereographic"].straight_vertical_longitude_from_pole)
    vector = (file["u"][k, 0] + 1j * file["v"][k, 0]) * np.exp(-1j * angle)
    return [file["latitude"][:], lon, vector.real, vector.imag]


def gefs(file, k):
    """From the speed and direction, where Seaway takes the components."""
    lons, lats = np.meshgrid(file["longitude"][:], file["latitude"][:], indexing="ij")
    speed, angle = file["wind_speed"][k, 13], file["wind_from_direction"][k, 13]
    return [lats, lons, -speed * np.sin(angle), -speed * np.cos(angle)]


# The field, the reading, and the largest root mean square error as a share of the field's.
SAVED = {
    "tidal_currents.grb": ("currents", lambda p: grib1(p.read_bytes(), (49, 50)), 0.001),
    "zygrib_wind.grb": ("wind", lambda p: grib1(p.read_bytes(), (33, 34)), 0.001),
    "zygrib_two_grids.grb.bz2": (
        "wind",
        lambda p: grib1(bz2.decompress(p.read_bytes()), (33, 34)),
        0.001,
    ),
    "rtofs.nc": ("currents", lambda p: netcdf(p, rtofs), 0.002),
    "gefs_wind_members.nc": ("wind", lambda p: netcdf(p, gefs), 0.001),
    # Regridding smooths the eddies that are only two or three cells across.
    "arctic20.nc": ("currents", lambda p: netcdf(p, arctic), 0.025),
}


@pytest.mark.parametrize("name", SAVED)
def test_sampled_values_agree_with_an_independent_reading(ocean, tmp_path, name):
    field, reading, tolerance = SAVED[name]
    steps = reading(ocean / "saved" / name)
    source = FileSource(field, [str(ocean / "saved" / name)], Hints(member=13))
    assert source.timeline.steps == sorted(steps)
    start, (lats, lons, *_) = min(steps), steps[min(steps)]
    region = Region(lats.min() - 1, lats.max() + 1, lons.min() - 1, lons.max() + 1)
    tiles = Field(field, prepare_field(source, region, start, np.inf, tmp_path), start)
    errors, sizes = [], []
    for seconds, columns in steps.items():
        table = np.array([np.ma.filled(np.ma.ravel(c).astype(float), np.nan) for c in columns]).T
        table = table[np.isfinite(table).all(axis=1)]
        found = sample_many(
            tiles.sampler, table[:, :2].copy(), np.full(len(table), seconds - start, float)
        )
        errors.append(((found[:, :2] - table[:, 2:]) ** 2).mean())
        sizes.append((table[:, 2:] ** 2).mean())
    share = np.sqrt(max(errors) / np.mean(sizes))
    print(f"{name}: {share:.3%}")
    assert share < tolerance


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "origin", "destination", "deadline"),
    [
        ("tidal_currents.grb", "53.02,-5.98", "53.1,-5.95", None),
        ("rtofs.nc", "47,-125", "48.5,-126.3", None),
        ("arctic20.nc", "68.5,11", "72,25", None),
        ("zygrib_wind.grb", "42.5,4", "38.5,7", "2013-03-12T06:00"),
        ("zygrib_two_grids.grb.bz2", "30,-78", "41,-62", "2018-05-06T18:00"),
        ("gefs_wind_members.nc", "36,-128", "43,-126", "2015-10-21T00:00"),
    ],
)
def test_each_routes_a_voyage(ocean, name, origin, destination, deadline):
    given = {SAVED[name][0]: {"files": ocean / "saved" / name, "member": 13}}
    terms = {"objective": "fuel", "arrive_by": deadline} if deadline else {"speed": 12}
    result = seaway.route(origin, destination, **terms, **given)
    assert result.status == "ok", result.reason
    assert made.stays_at_sea(result.waypoints, 200.0)


def hours_in(folder, pattern):
    field = {"waves" if "waves" in pattern else "currents": folder / pattern}
    voyage = {"speed": 12, "depart": "2024-03-01", "method": "shortest"}
    return seaway.route("45.5,-28", "46.5,-24", **voyage, **field).hours


def test_every_layout_of_one_sea_gives_its_hours_or_is_refused(ocean):
    folder = ocean / "layouts"
    for field, plain in (("currents", 12.920), ("waves", 16.784)):
        names = {p.name.replace("apart_u", "apart_?") for p in folder.glob(f"{field}_*")}
        for name in names - {"currents_apart_v.nc"}:
            assert hours_in(folder, name) == pytest.approx(plain, rel=0.003), name
    for pattern, cause in (("refuse_deep*", "1062.4 m"), ("members_*", "ensemble")):
        with pytest.raises(InputError, match=cause):
            hours_in(folder, pattern)


@pytest.mark.parametrize(
    ("pattern", "field", "names"),
    [("gfswave*", "waves", ["swh", "dirpw", "perpw"]), ("ecmwf_wind*", "wind", ["10u", "10v"])],
)
def test_real_grib_2_agrees_with_cfgrib(ocean, pattern, field, names):
    (path,) = ocean.glob(f"grib/{pattern}")
    cube = read(field, path, Region(0, 60, -110, 0))
    for name, found in zip(names, cube.values(), strict=True):
        keys = {"filter_by_keys": {"shortName": name}, "indexpath": ""}
        expected = xr.load_dataarray(path, engine="cfgrib", **keys).sortby("latitude")
        np.testing.assert_allclose(found.squeeze(), expected, rtol=1e-6)
        np.testing.assert_allclose(found.longitude % 360, expected.longitude, atol=1e-3)
        np.testing.assert_array_equal(found.time, expected.valid_time)


def test_of_two_real_runs_the_later_wins_whatever_its_name(ocean, tmp_path):
    for name, day in (("b", 4), ("a", 6)):
        shutil.copy(ocean / f"grib/gfs_wind_2026-03-0{day}.grb2", tmp_path / name)
    paths = FileSource("wind", [str(tmp_path / "*")]).paths
    later = {seconds for seconds, (path,) in paths.items() if path.name == "a"}
    assert later == {seconds for seconds in paths if seconds >= parse_time("2026-03-06")}
