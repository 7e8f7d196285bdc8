"""Polar water is closed unless needed or opened, and a closed canal says what it would save."""

import re

import numpy as np
import pytest

import reference
import seaway
from seaway import Constraints

HORN, SYDNEY = (-56.5, -67.0), (-34.0, 151.5)


def shortest(*ends, **limits):
    result = seaway.route(*ends, speed=12, method="shortest", constraints=Constraints(**limits))
    return result, reference.split(np.array(result.waypoints)[:, :2], 2000.0)


def test_the_southern_ocean_is_closed_unless_opened_or_needed():
    closed, track = shortest(HORN, SYDNEY)
    assert -60 < track[:, 0].min() < -59.99 and not any("ice" in note for note in closed.notes)
    opened, track = shortest(HORN, SYDNEY, polar=True)
    assert track[:, 0].min() < -70 and any("Antarctic" in note for note in opened.notes)
    scored = seaway.score(opened.waypoints, speed=12)
    assert scored.status == "breaks_constraint" and "--polar" in scored.reason
    assert shortest(HORN, SYDNEY, via=(-60.0, -75.0))[1][:, 0].min() < -70


def test_along_the_edge_the_way_is_the_closed_form():
    """Two tangents to the parallel, and the arc of it between them."""
    lat, limit, apart = np.radians([55, 60, 100])
    tangent, turned = np.arccos(np.sin(lat) / np.sin(limit)), np.arccos(np.tan(lat) / np.tan(limit))
    km = 6371 * (2 * tangent + (apart - 2 * turned) * np.cos(limit))
    assert shortest((-55, -180), (-55, -80))[0].km == pytest.approx(km, rel=1e-5)


def test_the_nordic_seas_are_open_and_the_rest_of_the_arctic_is_not():
    assert seaway.score([(70, 0), (79.5, 0), (73, 10), (75, 44)], speed=12).status == "ok"
    assert seaway.score([(70, 0), (80.5, 0), (75, 0)], speed=12).status == "breaks_constraint"
    assert seaway.score([(72, 40), (72, 46), (73, 40)], speed=12).status == "breaks_constraint"
    assert seaway.score([(72, 40), (72, 46)], speed=12).status == "ok"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ends", "canal", "km"),
    [(("Shanghai", "Rotterdam"), "suez", 19_188), (("New Orleans", "Yokohama"), "panama", 16_800)],
)
def test_ships_take_the_canal_and_not_the_arctic(ends, canal, km):
    result, track = shortest(*ends, canals=canal)
    assert result.km == pytest.approx(km, rel=0.01) and track[:, 0].max() < 60
    assert not any("Canal is closed" in note for note in result.notes)


@pytest.mark.slow
def test_a_closed_canal_says_what_it_would_save():
    closed, opened = (shortest("EGPSD", "EGHRG", canals=c)[0] for c in ((), "suez"))
    (note,) = (note for note in closed.notes if "Canal" in note)
    saved = re.search(r"Suez .* by ([\d,]+) km.*--canal suez", note)[1].replace(",", "")
    assert float(saved) == pytest.approx(closed.km - opened.km, abs=3)
