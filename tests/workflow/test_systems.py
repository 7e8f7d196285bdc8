"""Systems that lack something which Seaway or Snakemake needs."""

import logging
import platform

import pytest
from snakemake_executor_plugin_slurm.accounts import get_account

import made
import seaway
from seaway.study.running import stand_in_for_sacct


def test_windows_is_refused_with_the_way_round(monkeypatch):
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    done = made.invoke("run")
    assert done.returncode == 2 and "Windows Subsystem for Linux" in done.stderr
    with pytest.raises(seaway.InputError, match="does not run on Windows"):
        seaway.route(made.WEST, made.EAST, speed=12)


def test_the_slurm_executor_finds_no_account_on_a_cluster_without_sacct(tmp_path, monkeypatch):
    (tmp_path / "sbatch").touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FileNotFoundError):
        get_account(logging.getLogger())
    stand_in_for_sacct(tmp_path / "run")
    assert get_account(logging.getLogger()) is None
