"""`Instance.hours_of` gives what `hours` gives, track by track."""

import numpy as np
import pytest

import made
import seaway
from seaway import Constraints, InputError

ENDS = (38.6, 15.2), (37.7, 15.7)
AXES = {"hours": range(0, 13, 3), "lats": np.arange(35, 41, 0.1), "lons": np.arange(11, 19, 0.1)}
SEAS = {
    "calm": {},
    "data that ends": {"currents": made.currents(made.ripples(1, 1), made.ripples(2, 1), **AXES)},
    "a limit": {"waves": made.waves(lambda t, lat, lon: 1 + 3 * (lon > 16.9) * (t > 4), 0, **AXES)},
    "ice": {
        "waves": made.waves(
            lambda t, lat, lon: np.where((lon > 16.5) & (t > 4), np.nan, 1), 0, **AXES
        )
    },
}
HELD = []


def holder(instance, settings):
    HELD.append(instance)
    return instance.baseline


def instance_in(**given):
    seaway.route(*ENDS, speed=12, method=f"{__name__}:holder", **given)
    return HELD.pop()


@pytest.mark.parametrize("name", SEAS)
def test_seeded_tracks_at_sea_and_ashore(tmp_path, name):
    given = {
        field: made.saved(data, tmp_path / f"{field}.nc") for field, data in SEAS[name].items()
    }
    given["constraints"] = Constraints(max_wave_height_m=3 if name == "a limit" else None)
    instance = instance_in(**given)
    tracks = np.random.default_rng(0).normal([37.5, 16.2], 0.45, (200, 4, 2))
    alone = np.array([instance.hours(track) for track in tracks])
    assert 10 < np.isinf(alone).sum() < 190
    np.testing.assert_array_equal(instance.hours_of(tracks), alone)
    uneven = [track[: 2 + k % 3].tolist() for k, track in enumerate(tracks[:30])]
    np.testing.assert_array_equal(instance.hours_of(iter(uneven)), [*map(instance.hours, uneven)])


def test_no_tracks_and_bad_ones():
    instance = instance_in()
    assert instance.hours_of([]).shape == (0,)
    for tracks in ([[(37, 16), (95, 16)]], [[(37, 16), (np.nan, 16)]], [(37, 16), (38, 16)]):
        with pytest.raises(InputError):
            instance.hours_of(tracks)
