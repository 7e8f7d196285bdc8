import subprocess
import sys

import pytest

from seaway.io.files import atomic


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "a.csv").write_text("old")
    with pytest.raises(OSError, match="full"), atomic(tmp_path / "a.csv") as draft:
        draft.write_text("half")
        raise OSError("full")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "old")]


def test_a_killed_write_leaves_no_output(tmp_path):
    code = (
        "import os\nfrom seaway.io.files import atomic\n"
        "with atomic('a.csv') as draft:\n draft.write_text('half'); os.kill(os.getpid(), 9)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == -9
    assert not list(tmp_path.glob("*.csv"))
