"""Workers, locks, the estimate of the time left, and a disk that fills up."""

import errno
import os
import subprocess
import sys

import pytest
import yaml

from seaway import InputError
from seaway.io.files import atomic
from studies import SMALL

PRINT_PID = "builtins:exec", "import os; print(os.getpid())"


def test_a_worker_stays_warm_unless_its_job_must_be_alone(tmp_path):
    pids = []
    for alone in (False, True, False):
        run_job(tmp_path / "log", *PRINT_PID, alone=alone)
        pids.append((tmp_path / "log").read_text().splitlines()[0])
    assert pids[0] == pids[2] != pids[1]


def test_a_job_that_is_alone_starts_warm_and_shares_nothing(tmp_path):
    code = (
        "import sys; print('seaway.routing.referee' in sys.modules, hasattr(sys, 'left'));"
        "sys.left = True; import numpy; print(numpy.random.random())"
    )
    lines = []
    for _ in range(2):
        run_job(tmp_path / "log", "builtins:exec", code, alone=True)
        lines.append((tmp_path / "log").read_text().splitlines())
    assert lines[0][0] == lines[1][0] == "True False" and lines[0][1] != lines[1][1]


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize(
    ("code", "error", "message"),
    [
        ("import seaway; raise seaway.InputError('Fix it.')", InputError, "^Fix it.$"),
        ("1 / 0", RuntimeError, "ZeroDivisionError.*traceback is in"),
        ("import os; os.kill(os.getpid(), 9)", RuntimeError, "killed by signal 9"),
        ("import os; os._exit(3)", RuntimeError, "exited with code 3"),
    ],
)
def test_a_failed_job_says_why_and_spares_the_next(tmp_path, code, error, message, alone):
    with pytest.raises(error, match=message) as raised:
        run_job(tmp_path / "log", "builtins:exec", code, alone=alone)
    assert (tmp_path / "log").read_text().endswith(f"Error: {raised.value}\n")
    run_job(tmp_path / "log", *PRINT_PID, alone=alone)
    assert "Done in" in (tmp_path / "log").read_text()


def test_only_a_dead_runs_lock_is_cleared(tmp_path):
    lock = tmp_path / "locks/0.output.lock"
    lock.parent.mkdir()
    with clearing_stale(lock.parent):
        lock.touch()
        with clearing_stale(lock.parent):
            assert lock.exists()
    with clearing_stale(lock.parent):
        assert not lock.exists()


def test_the_time_left_weighs_each_kind_of_job():
    now = [0.0]
    progress = Progress({job: "slow" if job % 2 else "quick" for job in range(200)}, lambda: now[0])
    assert progress.seconds_left() is None
    for side_by_side, seconds in (((0, 2), 1), ((1, 3), 9)):
        list(map(progress.start, side_by_side))
        now[0] += seconds
        list(map(progress.finish, side_by_side))
    assert progress.seconds_left() == 98 * (1 + 9) / 2
    assert progress.line() == "10 s gone, about 8 min left"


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
