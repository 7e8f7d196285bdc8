"""Places as people write them."""

import re

import pytest

import made
import seaway
from seaway import InputError
from seaway.geo.ports import locate, parse_place


@pytest.mark.parametrize(
    "text",
    [
        *(
            "-33.55,-9.99",
            "-33.55 -9.99",
            "-33.55 ,-9.99",
            "(-33.55, -9.99)",
            "-33,55; -9,99",
            "-33,55 -9,99",
        ),
        *(
            "33°33'S 9°59.4'W",
            "33° 33′ 00″ S, 009° 59′ 24″ W",
            "S33 33.0 W009 59.4",
            "33.55s,9.99w",
        ),
        *("9°59,4'W 33°33'S", "33-33.0S 009-59.4W", "−33.55,350.01", "-33°33', -9°59.4'"),
    ],
)
def test_a_position(text):
    assert parse_place(text) == pytest.approx((-33.55, -9.99))


@pytest.mark.parametrize(
    "text",
    ["33°60'S 9°W", "33N 9S", "-33S 9W", "33.5°10'N 9E", "33,55,9,99", "nan,1", "0030N 00045E"],
)
def test_what_is_no_position_is_refused(text):
    with pytest.raises(InputError):
        parse_place(text)


def test_ports_by_code_and_name():
    for name in ("NLRTM", "nl rtm", "rotterdam", "Rotterdam, Netherlands"):
        position, note = locate(name)
        assert position == pytest.approx((51.9, 4.4), abs=0.1) and "NLRTM (Rotterdam" in note
    assert parse_place("Hamburg") == parse_place("deham") == (53.99, 8.63)
    assert parse_place("Colón") == (9.43, -79.92)
    assert parse_place("Portland, Australia")[0] < -38
    assert [locate(name)[1].split()[2] for name in ("Seattle", "Tromsø", "Busan")] == [
        "USSEA",
        "NOTOS",
        "KRPUS",
    ]
    for text, message in (
        ("Roterdam", "Did you mean NLRTM"),
        ("DEHAN", "Did you mean DEHAM"),
        ("Portland", "could be AUPTJ.*GBPTL"),
        ("Naples", "could be .*ITNAP"),
        ("St Petersburg", "could be .*RULED"),
        ("139.75,35", "look swapped"),
    ):
        with pytest.raises(InputError, match=message):
            parse_place(text)


def test_a_place_far_inland_is_refused_with_a_hint_if_swapped():
    with pytest.raises(InputError, match=r"50 km from the sea.*write 25,-30, which is at sea"):
        seaway.route("-30,25", "USNYC", speed=12)


@pytest.mark.parametrize(
    ("origin", "destination", "km"),
    [
        ("-18.3,178.4", "-13.7,-171.8", 1165.4),
        ("-13.7,-171.8", "-18.3,178.4", 1165.4),
        ("53.55,9.99", "USNYC", 6310),
    ],
)
def test_awkward_places_get_valid_routes(origin, destination, km):
    result = seaway.route(origin, destination, speed=12, method="shortest")
    assert result.km == pytest.approx(km, rel=1e-2 if km > 2000 else 1e-3)
    assert made.stays_at_sea(result.waypoints, 100.0)


def test_a_quay_without_weather_is_told_where_the_weather_starts(ocean):
    given = {"speed": 12, "currents": ocean / "atlantic/*.nc", "method": "shortest"}
    result = seaway.route("53.55,9.99", "USNYC", **given)
    position = re.search(r"put that end at (\S+), \d\d km along the way", result.reason)[1]
    assert (
        result.status == "out_of_data" and seaway.route(position, "USNYC", **given).status == "ok"
    )
