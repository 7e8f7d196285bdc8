"""Downloads, against a stand-in for the toolbox. No test here may call the service."""

import json
import os
import re
import runpy
from pathlib import Path
from unittest.mock import create_autospec

import copernicusmarine
import dask.array as da
import pytest
import xarray as xr
from copernicusmarine.core_functions import credentials_utils
from copernicusmarine.download_functions.subset_parameters import XParameters
from copernicusmarine.download_functions.subset_xarray import x_axis_selection

from made import command
from seaway import InputError
from seaway.cache.store import cache_directory
from seaway.errors import FatalError
from seaway.geo.grid import Region
from seaway.io.times import parse_time
from seaway.study.config.study import parse_study
from seaway.study.plan import StudyPlan
from seaway.weather.sources.copernicus.checks import check_subset
from seaway.weather.sources.copernicus.credentials import ready_to_download
from seaway.weather.sources.copernicus.datasets import Subset, datasets_of
from seaway.weather.sources.copernicus.download import download, request_for
from studies import planned, run, summary_of

STAND_IN = Path(__file__).with_name("stand_in")
ACCOUNT = {
    "COPERNICUSMARINE_SERVICE_USERNAME": "a-user-name",
    "COPERNICUSMARINE_SERVICE_PASSWORD": "a-pass-word",
}
STUDY = {
    "weather": {"currents": {"copernicus": True}, "waves": {"copernicus": True}},
    "ports": {"WEST": [-30.0, 179.5], "EAST": [-30.0, -179.5]},
    "odps": ["WEST-EAST"],
    "departures": ["2023-03-04T06:00"],
    "speeds": [12],
    "methods": ["shortest"],
    "forcings": ["currents"],
    "region_margin_km": 50,
}


def subset_of(field):
    days = parse_time("2023-03-06"), parse_time("2023-03-07")
    return Subset(datasets_of(field)[0], Region(-32, -28, 178, 182), *days)


@pytest.fixture
def home(tmp_path, monkeypatch):
    """No account is found, and both this process and any other have only the stand-in."""
    monkeypatch.setenv("SEAWAY_CACHE", str(cache_directory()))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(STAND_IN), prepend=os.pathsep)
    for name in (*ACCOUNT, "COPERNICUSMARINE_CREDENTIALS_DIRECTORY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)
    stand_in = runpy.run_path(STAND_IN / "copernicusmarine.py")["subset"]
    held_to_the_real = create_autospec(copernicusmarine.subset, side_effect=stand_in)
    monkeypatch.setattr(copernicusmarine, "subset", held_to_the_real)
    return tmp_path


@pytest.fixture
def account(home, monkeypatch):
    for name, value in ACCOUNT.items():
        monkeypatch.setenv(name, value)
    return home


def calls(folder):
    requests = map(json.loads, (folder / "calls.jsonl").read_text().splitlines())
    (folder / "calls.jsonl").unlink()
    return sorted((r["start_datetime"][5:10], r["end_datetime"][5:10]) for r in requests)


@pytest.mark.parametrize(("field", "names"), [("currents", "uo vo"), ("waves", "VHM0 VMDR VTPK")])
def test_a_request_fits_the_real_toolbox(account, field, names):
    download(subset_of(field), 0.01, account / "subset.nc")
    request = copernicusmarine.subset.call_args.kwargs
    assert request["variables"] == names.split()
    assert ("maximum_depth" in request) == (field == "currents")
    assert xr.load_dataset("subset.nc").sizes["time"] == (2 if field == "currents" else 16)
    with pytest.raises(TypeError):
        copernicusmarine.subset(**request, an_unknown_argument=1)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("days", "no step for 2023-03-07 21:00. The dataset lacks this"),
        ("east", "longitudes do not cover 178° to 182°"),
        ("chunk", "VMDR is missing for 16.7% of the open sea at 2023-03-07 21:00"),
        ("short", "Cannot read"),
        ("2023-03-06", "reset by peer.*resume"),
        ("password", r"\*\*\*:\*\*\* was refused.*login"),
    ],
)
def test_a_faulty_download_is_not_kept(account, fault, message, capfd):
    (account / "fault").write_text(fault)
    with pytest.raises(InputError, match=message):
        download(subset_of("waves"), 0.01, account / "kept" / "subset.nc")
    assert not list((account / "kept").iterdir())
    assert capfd.readouterr().err == "Signing in as ***\n"


@pytest.mark.parametrize(
    ("error", "fix"),
    [
        (copernicusmarine.CouldNotConnectToAuthenticationSystem(), "copernicusmarine login"),
        (copernicusmarine.DatasetNotFound("an-id"), "Name another"),
        (copernicusmarine.VariableDoesNotExistInTheDataset("uo"), "Name another"),
        (copernicusmarine.CoordinatesOutOfDatasetBounds("too early"), "Change the departures"),
    ],
)
def test_a_permanent_error_stops_the_run_and_names_its_fix(account, error, fix):
    copernicusmarine.subset.side_effect = error
    with pytest.raises(FatalError, match=fix) as refusal:
        download(subset_of("waves"), 0.01, account / "subset.nc")
    assert "again" not in str(refusal.value)


def test_the_period_may_be_left_out(account):
    download(subset_of("waves")._replace(period=False), 0.01, account / "subset.nc")
    assert list(xr.load_dataset("subset.nc")) == ["VHM0", "VMDR"]


def test_the_waves_start_at_three_on_their_first_day(account):
    study = STUDY | {"forcings": ["waves"]}
    with pytest.raises(InputError, match="starts at 2022-11-01 03:00"):
        StudyPlan(parse_study(study | {"departures": "2022-11-01T02:00"}, "study"))
    (subset,) = StudyPlan(
        parse_study(study | {"departures": "2022-11-01T03:00"}, "study")
    ).downloads.values()
    download(subset, 0.01, account / "subset.nc")
    assert str(xr.load_dataset("subset.nc").time.values[0]).startswith("2022-11-01T03:00")


@pytest.mark.parametrize(
    ("west", "east"), [(170, 360), (-181, 0), (-30, 0), (150, 180), (-180, 180)]
)
def test_the_toolbox_selects_the_whole_of_a_box(west, east):
    request = request_for(subset_of("waves")._replace(box=Region(0, 1, west, east)))
    ends = {f"{end}_x": request[f"{end}_longitude"] for end in ("minimum", "maximum")}
    selection, _ = x_axis_selection(XParameters(**ends, coordinate_id="longitude"))
    assert selection.stop - selection.start == pytest.approx(east - west, abs=0.05)


def test_the_size_of_the_whole_chunks_is_that_of_a_store_chunked_alike():
    """Dask's slices of a global step keep each chunk that they touch."""
    step = da.zeros((2041, 4320), chunks=(1024, 2048))
    for box, columns in [
        (Region(10, 60, -80, -20), [slice(1200, 1921)]),
        (Region(-10, 60, -80, 10), [slice(1200, 2281)]),
        (Region(10, 20, 170, 190), [slice(4200, None), slice(121)]),
    ]:
        rows = slice(int(box.south + 80) * 12, int(box.north + 80) * 12 + 1)
        chunks = sum(step[rows, part].npartitions for part in columns)
        subset = subset_of("waves")._replace(box=box)
        assert subset.chunk_bytes == 16 * 3 * chunks * 1024 * 2048 * 2


def test_real_copernicus_currents_pass_the_checks(ocean):
    day = parse_time("2024-01-01")
    subset = Subset(datasets_of("currents")[0], Region(11, 64, -99, 19), day, day)
    path = next(ocean.glob("atlantic/*.nc"))
    check_subset(path, subset, 0.01)
    with pytest.raises(InputError, match="latitudes do not cover 5° to 64°"):
        check_subset(path, subset._replace(box=Region(5, 64, -99, 19)), 0.01)


def test_the_toolboxs_own_login_file_is_read(home):
    with pytest.raises(InputError, match="copernicusmarine login"):
        ready_to_download()
    (home / ".netrc").write_text("default login someone password else\n")
    with pytest.raises(InputError, match="no Copernicus Marine credentials"):
        ready_to_download()
    credentials_utils.create_copernicusmarine_configuration_file(
        "name", "100%=secret", home / ".copernicusmarine", True
    )
    assert tuple(ready_to_download()) == ("name", "100%=secret")
    assert "secret" not in repr(ready_to_download())


@pytest.mark.parametrize(
    ("departure", "message"),
    [("2020-01-01", "use the dataset cmems_mod_glo_phy_my"), ("2200-01-01", "a forecast")],
)
def test_dates_that_the_service_lacks_are_refused_at_once(departure, message):
    with pytest.raises(InputError, match=message):
        StudyPlan(parse_study(STUDY | {"departures": departure}, "study"))


@pytest.mark.slow
def test_without_an_account_no_job_starts(home):
    done = run(home, STUDY)
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert "no Copernicus Marine credentials" in done.stderr.splitlines()[-1]
    assert not (home / "logs").exists() and not (home / "calls.jsonl").exists()


@pytest.mark.slow
def test_a_refused_account_is_not_tried_again(account):
    (account / "fault").write_text("password")
    done = run(account, STUDY | {"departures": {"first": "2023-03-01", "count": 9}})
    assert done.returncode == 1 and "refused the account" in done.stderr.splitlines()[-2]
    assert len(calls(account)) <= 2


@pytest.mark.slow
def test_a_study_fetches_its_days_once_and_resumes(account):
    target = "results/summary.csv"
    (account / "fault").write_text("2023-03-05")
    broken = run(account, STUDY, target)
    assert broken.returncode == 1 and "reset by peer" in broken.stderr.splitlines()[-2]
    # The ship leaves on a Saturday morning: between Friday's noon and Saturday's.
    assert calls(account) == [("03-03", "03-04"), *[("03-05", "03-06")] * 3]
    size = command("plan", "study.yaml").stdout
    assert "To download: 1 MB before compression; files: 1; the toolbox moves whole" in size

    (account / "fault").unlink()
    summary = summary_of(account, STUDY, target)
    assert calls(account) == [("03-05", "03-06")]
    assert "centred on noon" in summary.notes.iloc[0]
    km, hours = summary.km.iloc[0], summary.hours.iloc[0]
    east = 0.01 * (4 - (6 - hours / 2) / 24)  # Halfway, from means that are centred on noon.
    assert hours == pytest.approx(km / 3.6 / (12 * 1852 / 3600 + east), rel=5e-5)
    written = [p for d in ("logs", ".snakemake", "results") for p in (account / d).rglob("*")]
    secrets = re.compile("|".join(ACCOUNT.values()).encode())
    contents = [path.read_bytes() for path in written if path.is_file()]
    assert len(contents) > 10 and not any(map(secrets.search, contents))
    assert not secrets.search(broken.stderr.encode())

    subsets = sorted((account / "downloads").rglob("*.nc"))
    assert len(subsets) == 2 and not any(path.stat().st_mode & 0o222 for path in subsets)
    subsets[0].touch()
    assert planned(account, STUDY, target) == {}
    assert "download" not in planned(account, STUDY, "--forceall")
    later = STUDY | {"departures": ["2023-03-04T06:00", "2023-03-06T18:00"]}
    missing = StudyPlan(parse_study(later, "study")).downloads
    assert [Path(path).name for path in missing] == ["2023-03-07_2023-03-08.nc"]
