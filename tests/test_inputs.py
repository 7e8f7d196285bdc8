"""Places, times and tables, as people write them."""

import re

import numpy as np
import pytest

import made
import seaway
from seaway import InputError
from seaway.geo.ports import locate, parse_place, read_ports
from seaway.io import limits
from seaway.io.times import parse_time
from seaway.routing.route_files import read_track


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


@pytest.mark.parametrize(
    "text",
    [
        *("2023/01/31 18:00", "31 Jan 2023 6 pm", "January 31, 2023 18:00 UTC", "31/01/2023 18:00"),
        *(
            "01/31/2023 18:00",
            "31.01.2023 18:00",
            "2023-01-31 20:00 UTC+2",
            "2023-1-31 13:00 -0500",
        ),
        *("2023-01-31 19:00 Europe/Berlin", "2023-01-31t18:00z", "31 Jan 2023 20:00 UT+2"),
    ],
)
def test_a_time(text):
    assert parse_time(text) == parse_time("2023-01-31T18:00")


@pytest.mark.parametrize(
    "text",
    [
        *("01/02/2023", "31/01/23", "January 2023", "18:00", "2023", "2023-13-01", "44957", ""),
        *("2023-01-31 06.30", "2023-01-31+02:00", "31 Jan 2023 06:00 CET+1"),
        *("2023-01-31T06:00Z Europe/Berlin", "2023-01-31 06:00 America/Argentina"),
        *("2023-01-31 18:00 CST", "2023-10-29 02:30 Europe/Berlin", "2023-01-31 Europe/Nowhere"),
    ],
)
def test_a_time_that_could_be_two_is_refused(text):
    with pytest.raises(InputError, match="is not a time"):
        parse_time(text)


ROUTE = "lat,lon,ts\n35.5,-150.25,x\n36,-148.125,y\n"
TABLES = {
    "semicolons and decimal commas": "Breite;Länge\r\n35,5;-150,25\r\n36;-148,125\r\n".encode(
        "cp1252"
    ),
    "quoted commas": b'lat,lon\n"35,5","-150,25"\n36,"-148,125"\n',
    "UTF-16 with tabs": ROUTE.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": ROUTE.encode("utf-16-be"),
    "titles and blanks": f"\ufeffsep=,\nMy route,,\n\n{ROUTE}\n,,\n".encode(),
    "parts in columns": b"Lat Deg,Lat Min,NS,Lon,Min,E/W\n35,30,N,150,15,W\n36,0,N,148,7.5,W\n",
    "hemispheres in columns": b"WP,Lat,,Lon,Dir\n# 1,35.5,N,150.25,W\n# x\n# 2,36,N,148.125,w\n",
    "other headings": b"WP,Longitude (deg),LAT_DD,x\n1,-150.25,35.5,0\n2,-148.125,36,0\n",
    "degrees and minutes": "lat,lon\n35°30'N,150°15'W\n36°N,148°07.5'W\n".encode("cp1252"),
}


@pytest.mark.parametrize("content", TABLES.values(), ids=TABLES)
def test_a_route_as_a_spreadsheet_saves_it(tmp_path, content):
    (tmp_path / "r.CSV").write_bytes(content)
    np.testing.assert_array_equal(read_track(tmp_path / "r.CSV"), [[35.5, -150.25], [36, -148.125]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lat,lon\n35,5,-150,25\n", "line 2 has more values"),
        ("lat,lon (W)\n35,150\n36,148\n", "no header row"),
        ("lat,lon\n35N,36N\n1,2\n", "line 2: '35N,36N' is not a position"),
        ("wp,lat,lon\n1,35,-50\n2,36,-48\nTotal,71,-98\n", "line 4 sums up"),
        ("NS,lat,lon\nS,35,50\nS,36,48\n", "'NS' that cannot be joined"),
        ("PK\x03\x04\0\0", "not a text file"),
        ("lat,lon\n" + "1,2\n" * (limits.WAYPOINTS + 1), "200,001 waypoints, and the limit"),
    ],
    ids=range(7),
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, content, message):
    (tmp_path / "r.csv").write_text(content)
    with pytest.raises(InputError, match=re.escape(message)):
        read_track(tmp_path / "r.csv")


def test_ports_in_a_windows_code_page(tmp_path):
    (tmp_path / "p.csv").write_bytes("ID;Port;Lat;Lon\nx;Málaga;36,7;-4,4\n".encode("cp1252"))
    assert read_ports(tmp_path / "p.csv") == {"Málaga": (36.7, -4.4)}


def test_a_config_in_utf_16_runs(tmp_path):
    config = "odps: [Málaga-ESALG]\ndepartures: [1 Jan 2023]\nspeeds: [12]\n"
    (tmp_path / "study.yaml").write_text(config, encoding="utf-16")
    done = made.command("run", "study.yaml", "--dry-run", cwd=tmp_path)
    assert done.returncode == 0 and "Málaga-ESALG/2023-01-01/12" in done.stdout + done.stderr


def test_a_quay_without_weather_is_told_where_the_weather_starts(ocean):
    given = {"speed": 12, "currents": ocean / "atlantic/*.nc", "method": "shortest"}
    result = seaway.route("53.55,9.99", "USNYC", **given)
    position = re.search(r"put that end at (\S+), \d\d km along the way", result.reason)[1]
    assert (
        result.status == "out_of_data" and seaway.route(position, "USNYC", **given).status == "ok"
    )
