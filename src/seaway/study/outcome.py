"""The last words of a run: how its voyages ended, and where to look."""

import csv
from collections import Counter
from pathlib import Path

from seaway.layout import JOB, REPORT, SUMMARY

_MOST_LISTED = 10


def outcome() -> str:
    """Of the summary in the working directory. Empty if there is none."""
    if not Path(SUMMARY).exists():
        return ""
    with Path(SUMMARY).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    failed = [row for row in rows if row["status"] != "ok"]
    counts = Counter(row["status"] for row in failed)
    kinds = ", ".join(f"{count} {status}" for status, count in counts.items())
    lines = [f"{len(rows) - len(failed)} of {len(rows)} jobs have a valid route"]
    lines[0] += f" ({kinds})." if failed else "."
    lines += [f"  {JOB.format(**r)}: {r['status']}. {r['reason']}" for r in failed[:_MOST_LISTED]]
    if len(failed) > _MOST_LISTED:
        lines.append(f"  The table lists {len(failed) - _MOST_LISTED} more.")
    lines.append(f"Table:  {Path(SUMMARY).resolve()}")
    # A run with another target leaves an older report behind.
    if Path(REPORT).exists() and Path(REPORT).stat().st_mtime >= Path(SUMMARY).stat().st_mtime:
        lines.append(f"Report: {Path(REPORT).resolve()}")
    return "\n".join(lines)
