"""`make bench-dry-run`: a dry run of config/bench.yaml, with no weather and no account.

The baseline is Snakemake by itself, with as many jobs of one rule that has no input.
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CONFIG = Path(__file__).parents[1] / "config" / "bench.yaml"
REPEATS = 3
FORGOTTEN = {
    "First command after installing": ["."],
    "First with these ports": ["crossings", "passages"],
    "Any later one": [],
}
"""The folders of the cache that each case lacks."""
BARE = """
rule all:
    input: expand("out/{n}.txt", n=range(config["jobs"] - 1))
rule job:
    output: "out/{n}.txt"
    shell: "touch {output}"
"""


def dry_run(folder: Path, *command: str) -> tuple[float, int]:
    """The seconds that it takes, and the jobs that it lists."""
    started = time.perf_counter()
    listing = subprocess.run(
        [sys.executable, "-m", *command, "--dry-run"],
        cwd=folder,
        env=os.environ | {"SEAWAY_CACHE": str(folder / "cache")},
        capture_output=True,
        text=True,
        check=True,
    )
    jobs = re.findall(r"^total +(\d+)$", listing.stdout + listing.stderr, re.MULTILINE)
    return time.perf_counter() - started, int(jobs[0])


def main() -> None:
    runs: dict[str, list[tuple[float, float]]] = {case: [] for case in FORGOTTEN}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "bare.smk").write_text(BARE)
        for case in list(FORGOTTEN) * REPEATS:
            for name in FORGOTTEN[case]:
                shutil.rmtree(folder / "cache" / name, ignore_errors=True)
            seconds, jobs = dry_run(folder, "seaway", "run", str(CONFIG))
            bare, _ = dry_run(folder, "snakemake", "-s", "bare.smk", "--config", f"jobs={jobs}")
            runs[case].append((seconds, seconds / bare))
    print(f"{f'{jobs:,} jobs':32}{'seconds':>18}{'x bare Snakemake':>18}")
    for case, pairs in runs.items():
        seconds, ratios = zip(*pairs, strict=True)
        each = " ".join(f"{s:.1f}" for s in sorted(seconds))
        print(f"{case:32}{each:>18}{statistics.median(ratios):18.1f}")


if __name__ == "__main__":
    main()
