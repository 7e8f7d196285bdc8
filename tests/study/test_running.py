"""The lock of a run, and a disk that fills up."""

import errno
import os
import subprocess
import sys

import pytest
import yaml

from seaway import InputError
from seaway.io.files import atomic
from studies import SMALL


def test_only_a_live_run_holds_the_lock(tmp_path):
    code = "import pathlib, seaway.study.running as r; print(r.hold_lock(pathlib.Path('a/lock')))"

    def is_alone():
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path) == b"True\n"

    waiting = [sys.executable, "-u", "-c", f"{code}; input()"]
    with subprocess.Popen(
        waiting, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as live:
        assert live.stdout.readline() == b"True\n" and not is_alone()
        live.kill()
    assert is_alone()


def test_a_quota_is_a_full_disk(tmp_path):
    (tmp_path / "old").write_text("whole")
    with pytest.raises(InputError, match="old: the disk is full"), atomic(tmp_path / "old"):
        raise OSError(errno.EDQUOT, os.strerror(errno.EDQUOT))
    assert (tmp_path / "old").read_text() == "whole"


FILL_THE_DISK = """
mount -t tmpfs -o size=12m tmpfs disk && cd disk
run() { "$0" -m seaway run --cores 2 "$@" results/summary.csv; }
run ../first.yaml 2>../first.log
cp -r results ../before
fallocate -l $(($(df -B1 --output=avail . | tail -n 1) - 200000)) filler
run ../second.yaml 2>../full.log
diff -r ../before/routes results/routes && cmp ../before/summary.csv results/summary.csv &&
    rm filler && run ../second.yaml 2>../resumed.log
"""


@pytest.mark.slow
def test_a_full_disk_is_named_and_costs_no_result(tmp_path):
    private = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run(" ".join([*private, "true"]), shell=True, capture_output=True).returncode:
        pytest.skip("A small disk of the test's own needs a mount namespace.")
    (tmp_path / "disk").mkdir()
    study = SMALL | {"methods": ["shortest"], "odps": ["SUVA-TONGA"]}
    (tmp_path / "first.yaml").write_text(yaml.safe_dump(study))
    study["departures"] = [*study["departures"], "2023-08-06"]
    (tmp_path / "second.yaml").write_text(yaml.safe_dump(study))
    done = subprocess.run([*private, "bash", "-c", FILL_THE_DISK, sys.executable], cwd=tmp_path)
    full = (tmp_path / "full.log").read_text()
    assert done.returncode == 0 and "the disk is full" in "".join(full.splitlines()[-5:]), full
    assert "2 of 2 jobs have a valid route" in (tmp_path / "resumed.log").read_text()
