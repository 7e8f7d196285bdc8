"""A small study through profiles/slurm. `make test-slurm` runs this beside a real SLURM."""

import os
import re
from pathlib import Path

from studies import SMALL, routes_of, run

STUDY = SMALL | {"speeds": [10, 12, 14], "odps": ["SUVA-TONGA", "TONGA-SUVA", "MADRID-ESALG"]}


def test_a_cluster_gives_the_same_routes_in_few_submissions(tmp_path):
    local, cluster = tmp_path / "local", tmp_path / "cluster"
    assert run(local, STUDY, "routes").returncode == 0
    quick = "--slurm-init-seconds-before-status-checks", 2, "--seconds-between-status-checks", 1
    done = run(cluster, STUDY, "--profile", "profiles/slurm", "--show-log", *quick, timeout=900)
    assert done.returncode == 0, done.stderr
    assert len(routes_of(local)) == 18 and routes_of(cluster) == routes_of(local)
    assert "12 of 18 jobs have a valid route" in done.stderr
    assert (cluster / "results/report.html").exists() and (
        cluster / "results/explorer.html"
    ).exists()

    submissions = Path(os.environ["SEAWAY_SLURM_JOBS"]).read_text().splitlines()
    assert all("JobState=COMPLETED" in line for line in submissions)
    groups = re.findall(r"submitted with SLURM jobid \d+ .*slurm_logs/group_([a-z]+)", done.stderr)
    assert sorted(groups) == ["analyses", "kernels", "routes", "routes", "weather", "weather"]
    assert len(submissions) == len(groups) + 3  # The summary, the report and the explorer.
