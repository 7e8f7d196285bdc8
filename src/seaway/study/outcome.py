"""The last words of a run: how its voyages ended, and where to look."""

import csv
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from seaway.layout import JOB, REPORT, SUMMARY

_MOST_LISTED = 10


def outcome(left_out: Mapping[str, str]) -> str:
    """Of the summary in the working directory. Empty if there is none."""
    if not Path(SUMMARY).exists():
        return ""
    with Path(SUMMARY).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    failed = [row for row in rows if row["status"] != "ok"]
    counts = Counter(row["status"] for row in failed)
    kinds = ", ".join(f"{count} {status}" for status, count in counts.items())
    lines = [f"Left out: {name}. {reason}" for name, reason in left_out.items()]
    lines.append(f"{len(rows) - len(failed)} of {len(rows)} jobs have a valid route")
    lines[-1] += f" ({kinds})." if failed else "."
    lines += [f"  {JOB.format(**r)}: {r['status']}. {r['reason']}" for r in failed[:_MOST_LISTED]]
    if len(failed) > _MOST_LISTED:
        lines.append(f"  The table lists {len(failed) - _MOST_LISTED} more.")
    lines.append(f"Table:  {Path(SUMMARY).resolve()}")
    # A run with another target leaves an older report behind.
    if Path(REPORT).exists() and Path(REPORT).stat().st_mtime >= Path(SUMMARY).stat().st_mtime:
        lines.append(f"Report: {Path(REPORT).resolve()}")
    return "\n".join(lines)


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
