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

SMALL = {
    "weather": {"currents": {"synthetic": {"seed": 1}}, "waves": {"synthetic": {"seed": 1}}},
    "ports": {"SUVA": [-18.3, 178.4], "TONGA": [-19.5, -178.0], "MADRID": [40.42, -3.7]},
    "odps": ["SUVA-TONGA", "MADRID-ESALG"],
    "departures": ["2023-07-02T06:00"],
    "speeds": [12],
    "methods": ["astar_fms"],
}
ROUTE = "results/routes/both/SUVA-TONGA/2023-07-02T0600/12/astar_fms"


def run(folder, config, *options):
    (folder / "study.yaml").write_text(yaml.safe_dump(config))
    return command("run", "study.yaml", "--cores", 2, *options, cwd=folder)


def summary_of(folder, config, *options):
    done = run(folder, config, *options)
    assert done.returncode == 0, done.stderr
    return pd.read_csv(folder / "results/summary.csv").set_index(["forcing", "odp", "method"])


def planned(folder, config):
    """How many jobs of each rule a run would start."""
    dry = run(folder, config, "--dry-run")
    assert dry.returncode == 0, dry.stderr
    counts = re.findall(r"^(\w+) +(\d+)$", dry.stdout + dry.stderr, re.MULTILINE)
    return {rule: int(count) for rule, count in counts if rule not in ("all", "total")}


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
    assert len(logs) == 15 and all("Done in" in log.read_text() for log in logs)


def test_the_library_agrees_with_the_workflow(small):
    folder, summary = small
    files = {name: folder / f"results/synthetic/{name}/*/*.nc" for name in ("currents", "waves")}
    result = seaway.score(folder / f"{ROUTE}.csv", speed=12, depart="2023-07-02T06:00", **files)
    row = summary.loc["both", "SUVA-TONGA", "astar_fms"]
    assert (result.hours, result.gain_percent) == pytest.approx(
        (row.hours, row.gain_percent), abs=2e-6
    )
    assert result.synthetic


def test_only_what_changed_runs_again(small):
    folder, _ = small
    analyses = {"summary": 1, "route_map": 2}
    assert planned(folder, SMALL) == {}
    assert planned(folder, SMALL | {"speeds": [12, 24]}) == {"route": 4, **analyses}
    retuned = [{"method": "astar_fms", "settings": {"rings": 2}}]
    assert planned(folder, SMALL | {"methods": retuned}) == {"route": 2, **analyses}


def test_a_killed_run_resumes_to_the_same_routes(small, tmp_path):
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(SMALL))
    words = [sys.executable, "-m", "seaway", "run", "study.yaml", "--cores", "2"]
    with subprocess.Popen(
        words, cwd=tmp_path, start_new_session=True, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and not list(tmp_path.glob("results/cubes/waves/*/*")):
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    assert not (tmp_path / f"{ROUTE}.csv").exists()
    for cube in tmp_path.glob("results/cubes/*/*/*.zarr"):
        assert xr.open_zarr(cube).equals(xr.open_zarr(small[0] / cube.relative_to(tmp_path)))
    assert run(tmp_path, SMALL, "--unlock").returncode == 0
    assert run(tmp_path, SMALL, "routes").returncode == 0
    assert (tmp_path / f"{ROUTE}.csv").read_bytes() == (small[0] / f"{ROUTE}.csv").read_bytes()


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
    assert planned(tmp_path, config) == {"compile": 2, "route": 2, "summary": 1, "route_map": 1}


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


def test_daily_files_with_a_day_missing_touched_and_replaced(ocean, tmp_path):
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

    other = tmp_path / "2002-01-08.nc"
    other.touch()
    assert "cube" not in planned(tmp_path, config)
    slack = xr.load_dataset(other)
    slack.uo.values[:] *= 0.5
    other.unlink()
    slack.to_netcdf(other)
    os.utime(other, (0, 0))
    assert planned(tmp_path, config) == {
        "cube": 1,
        "tile": 1,
        "route": 2,
        "summary": 1,
        "route_map": 2,
    }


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
