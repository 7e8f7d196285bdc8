"""The last words of a run: how its voyages ended, and where to look."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from seaway.io.files import read_json
from seaway.io.layout import JOB, SUMMARY

_MOST_LISTED = 10


def outcome(results: Iterable[Path], left_out: Mapping[str, str], files: Iterable[str]) -> str:
    """Of these result files. `files` are the other outputs to point to."""
    jobs = [read_json(path) for path in sorted(results) if path.exists()]
    if not jobs:
        return ""
    failed = [job for job in jobs if job["status"] != "ok"]
    counts = Counter(job["status"] for job in failed)
    kinds = ", ".join(f"{count} {status}" for status, count in counts.items())
    lines = [f"Left out: {name}. {reason}" for name, reason in left_out.items()]
    lines.append(f"{len(jobs) - len(failed)} of {len(jobs)} jobs have a valid route")
    lines[-1] += f" ({kinds})." if failed else "."
    lines += [f"  {JOB.format(**j)}: {j['status']}. {j['reason']}" for j in failed[:_MOST_LISTED]]
    if len(failed) > _MOST_LISTED:
        lines.append(f"  And {len(failed) - _MOST_LISTED} more.")
    return "\n".join([*lines, *(f"{Path(f).stem.title()}: {Path(f).resolve()}" for f in files)])


def _cause(log: Path) -> str:
    try:
        lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        lines = []
    errors = [line.removeprefix("Error: ") for line in lines if line.startswith("Error: ")]
    return errors[-1] if errors else "It left no message. Snakemake's output above may have one."


def failures(logs: Mapping[str, str | None]) -> str:
    """For a run that some jobs did not finish: each cause once, with the first log that has it.

    A cause that is not given, as of a job on a cluster, is read from the log.
    """
    causes: dict[str, str] = {}
    for log, cause in logs.items():
        causes.setdefault(cause or _cause(Path(log)), log)
    lines = [
        f"{len(logs)} {'job' if len(logs) == 1 else 'jobs'} failed, so the study is unfinished."
    ]
    lines += [f"  {log}: {cause}" for cause, log in list(causes.items())[:_MOST_LISTED]]
    lines.append("Finished jobs are kept, and the next run goes on from them.")
    if Path(SUMMARY).exists():
        lines.append(f"{SUMMARY} and the report may be those of an earlier run.")
    return "\n".join(lines)
