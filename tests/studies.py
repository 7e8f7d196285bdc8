"""Run small studies through Snakemake, as a user runs them."""

import os
import re
import shutil
from pathlib import Path

import pandas as pd
import yaml

from made import command

SMALL = {
    "weather": {"currents": {"synthetic": {"seed": 1}}, "waves": {"synthetic": {"seed": 1}}},
    "ports": {"SUVA": [-18.3, 178.4], "TONGA": [-19.5, -178.0], "MADRID": [40.42, -3.7]},
    "odps": ["SUVA-TONGA", "MADRID-ESALG"],
    "departures": ["2023-07-02T06:00"],
    "speeds": [12],
    "methods": ["astar_fms"],
}


def run(folder, config, *options, **process):
    folder.mkdir(exist_ok=True)
    (folder / "study.yaml").write_text(yaml.safe_dump(config))
    return command("run", "study.yaml", "--cores", 2, *options, cwd=folder, **process)


def summary_of(folder, config, *options, **process):
    done = run(folder, config, *options, **process)
    assert done.returncode == 0, done.stderr
    return pd.read_csv(folder / "results/summary.csv").set_index(["forcing", "odp", "method"])


def planned(folder, config, *options, **process):
    """How many jobs of each rule a run would start."""
    dry = run(folder, config, *options, "--dry-run", **process)
    assert dry.returncode == 0, dry.stderr
    counts = re.findall(r"^(\w+) +(\d+)$", dry.stdout + dry.stderr, re.MULTILINE)
    return {rule: int(count) for rule, count in counts if rule not in ("all", "routes", "total")}


def copied(folder):
    """The environment in which `seaway` is a copy in this folder."""
    checkout = Path(__file__).parents[1]
    for part in ("src", "workflow", "profiles"):
        shutil.copytree(checkout / part, folder / part)
    shutil.copy(checkout / "Snakefile", folder)
    return os.environ | {"PYTHONPATH": str(folder / "src")}


def edited(folder, module):
    """As `copied`, with one module changed."""
    env = copied(folder)
    with (folder / "src/seaway" / module).open("a") as file:
        file.write("# Edited.\n")
    return env


def routes_of(folder):
    routes = folder / "results/routes"
    return {path.relative_to(routes): path.read_bytes() for path in routes.rglob("*.csv")}
