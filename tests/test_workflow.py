"""Small studies, run through Snakemake as a user runs them."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr
import yaml
from matplotlib.image import imread

import seaway
from made import command
from studies import SMALL, planned, routes_of, run, summary_of

ROUTE = "results/routes/both/SUVA-TONGA/2023-07-02T0600/12/astar_fms"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a study")
    return folder, summary_of(folder, SMALL).sort_index()


def test_a_study_has_a_row_for_every_job_and_inherits_nothing(small):
    _, summary = small
    assert summary.status.tolist() == ["no_route", "no_route", "ok", "ok"]
    assert summary.reason.iloc[0].startswith("40.42,-3.7 is on land")
    assert set(summary.weather) == {"synthetic"}
    pair = summary.loc["both", "SUVA-TONGA"]
    assert pair.gain_percent["shortest"] == 0 < pair.gain_percent["astar_fms"]
    assert (pair.baseline_hours == pair.hours["shortest"]).all()


def test_each_stage_leaves_its_files_and_logs(small):
    folder, _ = small
    cube = xr.open_zarr(folder / "results/cubes/waves/SUVA-TONGA/2023-07-02.zarr")
    assert cube.sizes["time"] == 56 and cube.longitude[0] < 180 < cube.longitude[-1]
    provenance = json.loads((folder / f"{ROUTE}.json").read_text())["provenance"]
    assert provenance["settings"]["rings"] == 3 and "seed 1" in provenance["sources"]["waves"]
    for odp in SMALL["odps"]:
        assert imread(folder / f"results/figures/routes/both/{odp}.png").std() > 0.05
    logs = list((folder / "logs").rglob("*.log"))
    assert len(logs) == 21 and all("Done in" in log.read_text() for log in logs)


def test_the_library_agrees_with_the_workflow(small):
    folder, summary = small
    files = {name: folder / f"results/synthetic/{name}/*/*.nc" for name in ("currents", "waves")}
    result = seaway.score(folder / f"{ROUTE}.csv", speed=12, depart="2023-07-02T06:00", **files)
    row = summary.loc["both", "SUVA-TONGA", "astar_fms"]
    assert (result.hours, result.gain_percent) == pytest.approx(
        (row.hours, row.gain_percent), abs=2e-6
    )
    assert result.synthetic


def test_a_run_with_nothing_to_do_still_says_how_the_voyages_ended(small):
    folder, _ = small
    last = run(folder, SMALL).stderr.split("Nothing to be done")[1].splitlines()
    assert "Left out: weekly. The study has a single departure." in last
    assert last[-5] == "2 of 4 jobs have a valid route (2 no_route)."
    assert last[-3].startswith("  both/MADRID-ESALG/2023-07-02T0600/12/shortest: no_route. 40.42")
    assert last[-1] == f"Report: {folder}/results/report.html"
    page = (folder / "results/report.html").read_text()
    assert "Synthetic weather." in page and "The study has a single departure." in page


@pytest.mark.slow
def test_a_run_killed_in_each_stage_resumes_to_the_same_results(small, tmp_path):
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(SMALL))
    words = [sys.executable, "-m", "seaway", "run", "study.yaml", "--cores", "2"]
    for stage in ("synthetic", "cubes", "tiles", "routes/both/SUVA-TONGA", "analyses"):
        with subprocess.Popen(
            words, cwd=tmp_path, start_new_session=True, stderr=subprocess.DEVNULL
        ) as process:
            while process.poll() is None and not list(tmp_path.glob(f"logs/{stage}/**/*.log")):
                time.sleep(0.002)
            os.killpg(process.pid, signal.SIGKILL)
        assert process.returncode == -signal.SIGKILL
    done = run(tmp_path, SMALL)
    assert done.returncode == 0 and re.search(r"\d+ s gone, about \d+ s left", done.stderr)
    assert routes_of(tmp_path) == routes_of(small[0])
    for name in ("tables/conditions.csv", "tiles/waves/SUVA-TONGA/2023-07-02.npy"):
        assert (tmp_path / "results" / name).read_bytes() == (
            small[0] / "results" / name
        ).read_bytes()


@pytest.mark.slow
def test_the_manuals_own_method_runs_beside_ours(small, tmp_path):
    manual = (Path(__file__).parents[1] / "docs" / "own-method.md").read_text()
    code, entries = (
        re.search(rf"```{kind}\n(.*?)```", manual, re.S)[1] for kind in ("python", "yaml")
    )
    (tmp_path / "bow.py").write_text(code)
    currents = {"files": str(small[0] / "results/synthetic/currents/*/*.nc")}
    config = SMALL | {"weather": {"currents": currents}, "odps": ["SUVA-TONGA"]}
    config |= {"ports": {"SUVA": [-20.5, 177.5], "TONGA": [-22.0, -178.0]}} | yaml.safe_load(
        entries
    )
    summary = summary_of(tmp_path, config, "all", "zermelo").loc["both", "SUVA-TONGA"]
    assert summary.status.to_dict() == dict.fromkeys(
        ["shortest", "front", "best_bow", "wide_bow"], "ok"
    )
    assert 0 < summary.gain_percent["best_bow"] < summary.gain_percent["front"]
    assert summary.hours["wide_bow"] != summary.hours["best_bow"]
    times = pd.read_csv(tmp_path / "results/tables/zermelo/circular.csv", index_col="method").time
    assert times["front"] == pytest.approx(11.2891, rel=5e-4)
    assert times["front"] < times["best_bow"] < times["shortest"]

    (tmp_path / "bow.py").write_text(code + "# Edited.\n")
    assert planned(tmp_path, config, "routes") == {"route": 2}


def test_a_bad_config_stops_before_any_job(tmp_path):
    done = run(tmp_path, SMALL | {"weather": {"waves": {"files": "nowhere/*.nc"}}})
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert "No file matches 'nowhere/*.nc'" in done.stderr.splitlines()[-1]
    assert not (tmp_path / "results").exists()


def test_the_sample_study_is_the_default(tmp_path):
    dry = command("run", "--directory", tmp_path / "new", "--dry-run")
    assert (
        dry.returncode == 0 and "routes/both/DEHAM-USNYC/2023-01-01/12/" in dry.stdout + dry.stderr
    )


def test_daily_files_with_a_day_missing(ocean, tmp_path):
    for path in ocean.glob("agulhas/2002-01-*.nc"):
        if path.stem != "2002-01-15":
            shutil.copy(path, tmp_path)
    config = {
        "weather": {"currents": {"files": "*.nc"}},
        "ports": {"CAPE": [-34.0, 18.2], "NATAL": [-30.5, 31.0]},
        "odps": ["NATAL-CAPE", "CAPE-NATAL"],
        "departures": {"first": "2002-01-06", "every_days": 7, "count": 2},
        "speeds": [6],
        "methods": ["shortest"],
    }
    summary = summary_of(tmp_path, config, "results/summary.csv")
    assert summary.status.tolist() == ["ok", "out_of_data"] * 2
    assert summary.hours.iloc[0] == pytest.approx(113.64, rel=0.003)
    assert "between 2002-01-14 00:00 and 2002-01-16 00:00" in summary.reason.iloc[1]


def test_steady_currents_and_hourly_waves_on_two_grids(ocean, tmp_path):
    config = {
        "weather": {
            "currents": {"files": str(ocean / "atlantic/*.nc")},
            "waves": {"files": str(ocean / "balearic/*.nc")},
        },
        "ports": {"PALMA": [39.5, 2.6], "BCN": [41.3, 2.2]},
        "odps": ["PALMA-BCN"],
        "departures": ["2020-01-20"],
        "speeds": [12],
        "methods": ["shortest"],
        "forcings": ["both", "currents", "waves"],
    }
    summary = summary_of(tmp_path, config, "results/summary.csv")
    both, currents, waves = summary.hours
    calm = summary.km.iloc[0] / (12 * 1.852)
    assert waves == pytest.approx(12.101, rel=0.003)
    assert both / waves == pytest.approx(currents / calm, abs=0.004) and both != waves
    assert "taken as steady" in summary.notes.iloc[0] and set(summary.weather) == {"files"}
