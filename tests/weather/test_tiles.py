import numpy as np
import pytest

import made
import reference
from seaway import InputError
from seaway.geo.grid import Region
from seaway.geo.tracks import as_track
from seaway.io.times import parse_time
from seaway.weather.field import Field, FieldTiles
from seaway.weather.sampler import sample_many
from seaway.weather.tile_format import open_tile
from seaway.weather.timeline import Window

START = parse_time(made.START)
REGION = Region(20, 50, -165, -130)


def field_of(dataset, folder):
    name = "currents" if "uo" in dataset else "waves"
    path = made.saved(dataset, folder / f"{name}.nc")
    return Field(name, made.tiles_of(name, path, REGION, START), START)


def random_places(count=400):
    random = np.random.default_rng(0)
    return as_track(random.uniform([29, -157], [45, -137], (count, 2))), random.uniform(0, 9, count)


@pytest.mark.parametrize(("name", "count"), [("currents", 1 / 4000), ("waves", 1 / 1000)])
def test_tiles_hold_the_papers_sixteen_coefficient_polynomial(tmp_path, name, count):
    random, hours = np.random.default_rng(1), [0, 1, 3, 9]
    first, second = random.uniform(0, 2, (2, 4, len(made.LATS), len(made.LONS)))
    dataset = getattr(made, name)(first, second * (180 if name == "waves" else -1), hours)
    positions, times = random_places()
    field = field_of(dataset, tmp_path)
    found = sample_many(field.sampler, positions, times * 3600)

    nodes = [first, -second] if name == "currents" else [first]
    nodes += [f(np.pi * second) for f in (np.sin, np.cos)] if name == "waves" else []
    for position, time, values in zip(positions, times, found, strict=True):
        (i, j), (y, x) = np.divmod((position - [28, -158]) / 0.25, 1)
        stencils = np.array(nodes)[:, :, int(i) - 1 : int(i) + 3, int(j) - 1 : int(j) + 3]
        coefficients = (stencils.reshape(-1, 4, 16) @ reference.M.T).reshape(-1, 4, 4, 4)
        at_steps = coefficients @ x ** np.arange(4) @ y ** np.arange(4)
        expected = [np.interp(time, hours, part) for part in at_steps]
        np.testing.assert_allclose(values, expected, rtol=0, atol=0.8 * count)


def test_a_cubic_field_is_reproduced(tmp_path):
    def cubic(t, lat, lon):
        return ((lat - 37) / 9) ** 3 * ((lon + 147) / 11) ** 2 + t / 9

    positions, times = random_places()
    field = field_of(made.currents(cubic, 1.0, [0, 9]), tmp_path)
    found = sample_many(field.sampler, positions, times * 3600)
    np.testing.assert_allclose(found[:, 0], cubic(times, *positions.T), rtol=0, atol=2e-4)
    np.testing.assert_allclose(found[:, 1], 1.0, rtol=1e-6)


def test_directions_either_side_of_north_meet_at_north(tmp_path):
    field = field_of(made.waves(2.0, lambda t, lat, lon: 350 + 20 * t, [0, 1]), tmp_path)
    height, sine, cosine = sample_many(field.sampler, as_track(made.WEST), np.array([1800.0]))[0]
    assert height == pytest.approx(2) and abs(sine) < 1e-6 < cosine


def test_gaps_take_the_nearest_value_and_close_beyond_three_cells(tmp_path):
    dataset = made.currents(lambda t, lat, lon: np.where(lon <= -150, (lon + 158) / 8, np.nan))
    field = field_of(dataset, tmp_path)
    beyond = sample_many(field.sampler, as_track([(35, -149.5), (46.5, -150)]), np.zeros(2))
    np.testing.assert_allclose(beyond[:, 0], 1.0, rtol=1e-6)
    is_open = ~field.closed_during(0, 0)
    lats, lons = field.grid.lats, field.grid.lons
    assert lons[is_open.any(axis=0)][[0, -1]].tolist() == [-158.75, -149.25]
    assert lats[is_open.any(axis=1)][[0, -1]].tolist() == [27.25, 46.75]


def format_1_tile(path, version=1, rows=6):
    """Spelled out here, so that a change to the layout of stored tiles fails a test."""
    parts = [("format", "<i4"), ("synthetic", "?"), ("has_data", "?"), ("seconds", "<i8")]
    parts += [("grid", "<f8", 4), ("counts_per_unit", "<f8"), ("source", "S256")]
    parts += [("closed_digest", "<u8"), ("coefficients", "<i2", (rows, 9, 2))]
    tile = np.zeros(1, np.dtype([*parts, ("closed", "u1", (rows, 2))], align=True))
    tile[["format", "has_data", "counts_per_unit", "source"]] = version, True, 4000, b"made"
    tile["grid"], tile["coefficients"], tile["closed"][0, 0, 1] = (
        (30, -150, 1, 1),
        (2000, -1000),
        128,
    )
    tile["seconds"] = rows - 6
    np.save(path, tile)
    return path


def test_a_format_1_tile_opens_whole(tmp_path):
    stored = FieldTiles(Window(0, 0, True, ""), [format_1_tile(tmp_path / "t.npy")])
    field = Field("currents", stored, 0)
    found = sample_many(field.sampler, as_track((32.3, -146.2)), np.zeros(1))
    np.testing.assert_allclose(found, [[0.5, -0.25]], rtol=1e-6)
    assert field.source == "made"
    assert np.argwhere(field.closed_during(0, 0)).tolist() == [[0, 8]]


def test_unusable_tiles_are_refused(tmp_path):
    with pytest.raises(InputError, match="tile format 2"):
        open_tile(format_1_tile(tmp_path / "new.npy", version=2))
    whole, wider = format_1_tile(tmp_path / "a.npy"), format_1_tile(tmp_path / "b.npy", rows=7)
    with pytest.raises(InputError, match="different grids"):
        Field("currents", FieldTiles(Window(0, 1, False, ""), [whole, wider]), 0)
    (tmp_path / "cut.npy").write_bytes(whole.read_bytes()[:-20])
    with pytest.raises(InputError, match="not a whole tile"):
        open_tile(tmp_path / "cut.npy")
