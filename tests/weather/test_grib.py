"""GRIB as sailors get it. These files are synthetic, and are checked against their formulas."""

import eccodes
import numpy as np
import pyproj
import pytest

import seas
from gribs import message, saved
from seas import LATS, LONS, error_of, hours_of, read
from seaway import InputError
from seaway.geo.grid import Region
from seaway.weather.cube import open_cube, write_cube
from seaway.weather.sources.files import FileSource


def sea(codes, hours=seas.HOURS, lats=LATS, lons=LONS, factor=1, **keys):
    data = seas.currents(hours, lats, lons) * factor
    return [
        message(code, data[name].values[k], lats, lons, step, **keys)
        for k, step in enumerate(hours)
        for code, name in zip(codes, data, strict=True)
    ]


def constant(codes, value, hours, lats=LATS, lons=LONS, **keys):
    return [message(code, value, lats, lons, step, **keys) for step in hours for code in codes]


CURRENTS, WIND = ("10.1.2", "10.1.3"), ("0.2.2", "0.2.3")
TEN_METRES = {"typeOfLevel": "heightAboveGround", "level": 10}


def depth(metres):
    return {"typeOfLevel": "depthBelowSea", "level": metres}


def with_zygribs_step(content):
    """It sets the sign bit of the step of latitude, in the grid section's bytes 26 and 27."""
    place = 8 + int.from_bytes(content[8:11]) + 25
    return content[:place] + bytes([content[place] | 0x80]) + content[place + 1 :]


def in_one_message(first, second):
    """As NCEP packs u and v: the second's sections from the product's on follow the first's."""
    place = 16
    while second[place + 4] != 4:
        place += int.from_bytes(second[place : place + 4])
    body = first[16:-4] + second[place:]
    return first[:8] + (16 + len(body)).to_bytes(8) + body


FORMS = {
    "edition 1": ("currents", lambda: sea((49, 50))),
    "edition 2": ("currents", lambda: sea(CURRENTS)),
    "ECMWF's currents": ("currents", lambda: sea(("10.3.14", "10.3.15"), centre=98)),
    "north to south": ("currents", lambda: sea((49, 50), lats=LATS[::-1])),
    "east to west": ("currents", lambda: sea(CURRENTS, lons=LONS[::-1])),
    "by columns": ("currents", lambda: sea(CURRENTS, jPointsAreConsecutive=1)),
    "two depths": (
        "currents",
        lambda: sea(CURRENTS, **depth(2)) + sea(CURRENTS, factor=2, **depth(20)),
    ),
    "a bulletin's heading": ("currents", lambda: [b"ZCZC 001\r\r\nYUXX KWBC\r\n", *sea((49, 50))]),
    "zyGrib": (
        "wind",
        lambda: map(with_zygribs_step, sea((33, 34), lats=LATS[::-1], **TEN_METRES)),
    ),
    "ECMWF's table": ("wind", lambda: sea((165, 166), centre=98, table2Version=128)),
    "beside 250 hPa and 80 m": (
        "wind",
        lambda: (
            sea(WIND, **TEN_METRES)
            + sea(WIND, factor=9, typeOfLevel="isobaricInhPa", level=250)
            + sea(WIND, factor=2, typeOfLevel="heightAboveGround", level=80)
        ),
    ),
    "beside a wave model's wind": (
        "wind",
        lambda: sea(WIND, **TEN_METRES) + sea(WIND, factor=2),
    ),
    "two fields a message": (
        "wind",
        lambda: [in_one_message(*sea(WIND, [hour], **TEN_METRES)) for hour in seas.HOURS],
    ),
}


@pytest.mark.parametrize(("field", "messages"), FORMS.values(), ids=FORMS)
def test_vectors(tmp_path, field, messages):
    cube = read(field, saved(tmp_path / "a", *messages()))
    assert error_of(cube) < 1e-4 and hours_of(cube) == seas.HOURS


def values(tmp_path, field, parts):
    messages = (message(code, value, LATS, LONS, **keys) for code, value, keys in parts)
    cube = read(field, saved(tmp_path / "a", *messages))
    return [float(variable.mean()) for variable in cube.values()]


def swell(number):
    keys = {"typeOfFirstFixedSurface": 241, "scaleFactorOfFirstFixedSurface": 0}
    return keys | {"scaledValueOfFirstFixedSurface": number}


@pytest.mark.parametrize(
    ("field", "parts", "expected"),
    [
        ("currents", {48: 2, 47: 90}, [2, 0]),
        ("currents", {"10.1.1": 2, "10.1.0": 180}, [0, -2]),
        ("wind", {32: 10, 31: 90}, [-10, 0]),
        ("waves", {100: 3, 107: 70, 101: 10}, [3, 70]),
        ("waves", {"10.0.3": 3, "10.0.10": 10, "10.0.14": 70}, [3, 70]),
        ("waves", {102: 3, 101: 0, 105: 3, 104: 90}, [18**0.5, 45]),
        ("waves", {"10.0.3": 5, "10.0.5": 3, "10.0.4": 0, "10.0.8": 3, "10.0.7": 90}, [5, 45]),
    ],
)
def test_parameters_are_found_by_number(tmp_path, field, parts, expected):
    found = values(tmp_path, field, [(code, value, {}) for code, value in parts.items()])
    assert found == pytest.approx(expected, abs=1e-3)


def test_partitions_of_the_swell(tmp_path):
    parts = [("10.0.5", 2, {}), ("10.0.4", 0, {})]
    for number, direction in ((1, 90), (2, 180)):
        parts += [("10.0.8", 2, swell(number)), ("10.0.7", direction, swell(number))]
    assert values(tmp_path, "waves", parts) == pytest.approx([12**0.5, 90], abs=1e-3)


@pytest.mark.parametrize(
    ("field", "messages", "cause"),
    [
        ("wind", lambda: sea(WIND, typeOfLevel="isobaricInhPa", level=250), "is at 250 hPa"),
        ("wind", lambda: sea((33, 34), typeOfLevel="isobaricInhPa", level=850), "is at 850 hPa"),
        ("currents", lambda: sea((49, 50), **depth(1062)), "nearer the surface than 1062 m"),
        # In ECMWF's own table, 49 is the gust.
        ("currents", lambda: sea((49, 50), centre=98, table2Version=128), "no variables for"),
        ("waves", lambda: constant((100, 101), 2, [0]), "no variables for the wave direction"),
        (
            "wind",
            lambda: sea(WIND, productDefinitionTemplateNumber=2, derivedForecast=4),
            "is a spread",
        ),
        ("wind", lambda: sea(WIND, jScansPositively=0), "contradict the order of its rows"),
        ("wind", lambda: [*sea(WIND)[:3], sea(WIND)[3][:-90], *sea(WIND)[4:]], "as GRIB"),
    ],
)
def test_refused(tmp_path, field, messages, cause):
    with pytest.raises(InputError, match=f"bad.grb.*{cause}"):
        read(field, saved(tmp_path / "bad.grb", *messages()))


def test_a_bitmap_marks_missing_nodes(tmp_path):
    holed = np.where(LATS[:, None] == 35, np.nan, np.ones(len(LONS)))
    cube = read("currents", saved(tmp_path / "a", *constant((49, 50), holed, [0])))
    assert cube.uo.isnull().sum() == 25 and cube.uo.sel(latitude=35).isnull().all()


def test_a_grid_that_coarsens_gives_every_cube_the_same_nodes(tmp_path):
    path = saved(tmp_path / "a", *sea(WIND, [0, 6]), *sea(WIND, [6, 12], LATS[::2], LONS[::2]))
    cube = read("wind", path)
    assert error_of(cube) < 1e-3 and cube.sizes == {"time": 3, "latitude": 17, "longitude": 25}
    saved(tmp_path / "a", *sea(WIND, [0]))
    saved(tmp_path / "b", *sea(WIND, [6], LATS[::2], LONS[::2]))
    source = FileSource("wind", [str(tmp_path / "?")])
    coarse, out = source.fetch(source.timeline.steps[1:]), tmp_path / "cube.zarr"
    write_cube("wind", coarse, Region(0, 60, -170, -120), out, source.hints, source.outlines)
    assert open_cube(out).u10.shape == (1, len(LATS), len(LONS))


@pytest.mark.parametrize("names", ["ab", "ba", "aa"])
def test_the_latest_run_wins_for_as_long_as_it_lasts(tmp_path, names):
    later = constant(WIND, 2, [0, 6], LATS[4:], run="2023-01-01T06")
    for name, messages in zip(names, (later, constant(WIND, 1, range(0, 19, 3))), strict=True):
        with (tmp_path / name).open("ab") as file:
            file.writelines(messages)
    cube = read("wind", tmp_path / "*")
    found = dict(zip(hours_of(cube), cube.u10[:, 0, 0].values.round(4), strict=True))
    assert found == {0: 1, 3: 1, 6: 2, 12: 2, 15: 1, 18: 1} and "the latest" in cube.notes


def test_members(tmp_path):
    template = {"productDefinitionTemplateNumber": 1}
    messages = (sea(WIND, factor=n, **template, perturbationNumber=n) for n in (0, 1, 2))
    path = saved(tmp_path / "a", *(one for member in messages for one in member))
    with pytest.raises(InputError, match=r"are 0 to 2\. Choose one"):
        read("wind", path)
    assert error_of(read("wind", path, member=1)) < 1e-4


def test_a_mean_over_a_day_is_centred(tmp_path):
    days = ({"stepType": "avg", "stepRange": span} for span in ("0-24", "24-48"))
    messages = (one for keys in days for one in constant(CURRENTS, 1, [0], **keys))
    assert hours_of(read("currents", saved(tmp_path / "a", *messages))) == [12, 36]


PROJECTIONS = {
    "Lambert": (
        "+proj=lcc +lat_1=35 +lat_2=35 +lat_0=35 +lon_0=-110",
        {"gridDefinitionTemplateNumber": 30, "LaDInDegrees": 35, "LoVInDegrees": 250}
        | dict.fromkeys(("Latin1InDegrees", "Latin2InDegrees"), 35),
    ),
    "polar stereographic": (
        "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=-110",
        {
            "gridDefinitionTemplateNumber": 20,
            "LaDInDegrees": 60,
            "orientationOfTheGrid": 250_000_000,
        },
    ),
}


@pytest.mark.parametrize("along_grid", [0, 1])
@pytest.mark.parametrize(("definition", "own_keys"), PROJECTIONS.values(), ids=PROJECTIONS)
def test_a_projected_grid(tmp_path, definition, own_keys, along_grid):
    projection = pyproj.Proj(f"{definition} +R=6371229")
    x, y = (c + 25_000 * np.arange(-30, 30) for c in projection(-148, 35))
    lon, lat = projection(*np.meshgrid(x, y), inverse=True)
    turn = np.radians(projection.get_factors(lon, lat).meridian_convergence) * along_grid
    vector = (seas.EAST(0, lat, lon) + 1j * seas.NORTH(0, lat, lon)) * np.exp(1j * turn)
    keys = own_keys | {"shapeOfTheEarth": 6, "Nx": 60, "Ny": 60, "scanningMode": 64}
    keys |= {"DxInMetres": 25_000, "DyInMetres": 25_000}
    keys["latitudeOfFirstGridPointInDegrees"] = float(lat[0, 0])
    keys["longitudeOfFirstGridPointInDegrees"] = float(lon[0, 0] % 360)
    keys["resolutionAndComponentFlags"] = 8 * along_grid
    messages = []
    for code, part in zip(WIND, (vector.real, vector.imag), strict=True):
        handle = eccodes.codes_new_from_message(message(code, part, range(60), range(60)))
        for key, value in keys.items():
            eccodes.codes_set(handle, key, value)
        messages.append(eccodes.codes_get_message(handle))
    assert error_of(read("wind", saved(tmp_path / "a", *messages))) < 0.01
