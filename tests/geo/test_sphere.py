import numpy as np
import pytest

import reference
from seaway.geo.region import hugs_edge, region_around
from seaway.geo.tracks import as_track, densify, leg_lengths_m, length_m, point_table


def test_unit_vectors_match_numpy():
    track = np.random.default_rng(0).uniform([-90, -360], [90, 360], (5000, 2))
    lat, lon = np.radians(track).T
    expected = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    np.testing.assert_allclose(point_table(track)[:, 2:], expected, rtol=0, atol=3e-15)


@pytest.mark.parametrize("spread", [1e-4, 0.1, 1, 20])
def test_distances_match_the_haversine(spread):
    track = (
        np.random.default_rng(1).normal([20, 179], spread, (500, 2)).clip([-90, -999], [90, 999])
    )
    expected = reference.distance(track[:-1], track[1:])
    np.testing.assert_allclose(leg_lengths_m(track), expected, rtol=1e-12, atol=1e-7)


def test_densify_keeps_the_line_and_its_corners():
    track = as_track([(35, 140), (50, -170), (50, -170), (48, -125)])
    dense = densify(track, 50_000)
    assert length_m(dense) == pytest.approx(length_m(track), rel=1e-12)
    assert leg_lengths_m(dense).max() <= 50_000
    assert all((dense == corner).all(axis=1).any() for corner in track)


def test_a_region_straddles_the_antimeridian_in_one_piece():
    track = as_track([(35, 140), (48, -125)])
    region = region_around([track])
    assert region == region_around([track[::-1]])
    assert region.west < 140 and 235 < region.east < region.west + 180
    assert not hugs_edge(region, densify(track, 50_000))
    assert hugs_edge(region, as_track([(40, region.east - 360.1)]))


def test_a_region_has_room_for_the_florida_current():
    region = region_around([as_track([(9.43, -79.92), (20.2, -74.1), (40.53, -73.8)])])
    assert region.west <= -87  # The Yucatán Channel
