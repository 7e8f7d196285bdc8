"""Tables and configs as spreadsheets and editors save them."""

import re

import numpy as np
import pytest

import made
from seaway import InputError
from seaway.geo.ports import read_ports
from seaway.io import limits
from seaway.routing.route_files import read_track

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
        pytest.param(
            "lat,lon\n" + "1,2\n" * (limits.WAYPOINTS + 1),
            "200,001 waypoints, and the limit",
            marks=pytest.mark.slow,
        ),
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


@pytest.mark.slow
def test_a_config_in_utf_16_runs(tmp_path):
    config = "odps: [Málaga-ESALG]\ndepartures: [1 Jan 2023]\nspeeds: [12]\n"
    (tmp_path / "study.yaml").write_text(config, encoding="utf-16")
    done = made.command("run", "study.yaml", "--dry-run", cwd=tmp_path)
    assert done.returncode == 0 and "Málaga-ESALG/2023-01-01/12" in done.stdout + done.stderr
