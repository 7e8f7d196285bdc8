import os
import subprocess
import sys

SCRIPT = """
from seaway.cache.kernels import is_cached, kernel

@kernel
def double(x):
    return 2 * x

print(is_cached(__name__), double(2))
"""


def test_each_processor_keeps_its_kernels_apart(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)

    def output(**processor):
        env = os.environ | {"SEAWAY_CACHE": str(tmp_path / "cache"), **processor}
        return subprocess.check_output([sys.executable, tmp_path / "script.py"], env=env, text=True)

    assert [output(), output(NUMBA_CPU_NAME="generic"), output()] == [
        "False 4\n",
        "False 4\n",
        "True 4\n",
    ]
    assert len({path.parent for path in tmp_path.rglob("*.nbc")}) == 2
