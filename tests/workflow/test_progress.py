"""The time left, and what a run shows of it."""

import io
import re

from snakemake_logger_plugin_seaway.progress import Progress, ProgressDisplay


def test_the_time_left_weighs_each_kind_of_job():
    now = [0.0]
    progress = Progress({"tile": 100, "route": 100, "total": 200}, lambda: now[0])
    assert progress.seconds_left() is None
    for rule, side_by_side, seconds in (("tile", (0, 2), 1), ("route", (1, 3), 9)):
        for job in side_by_side:
            progress.start(job, rule)
        now[0] += seconds
        list(map(progress.finish, side_by_side))
    assert progress.seconds_left() == 98 * (1 + 9) / 2
    assert progress.times() == "10 s gone, about 8 min left"
    assert progress.stages() == {"Weather": (2, 100), "Routes": (2, 100)}


def shown(monkeypatch, is_terminal):
    """By a run of ten hours."""
    screen, now = io.StringIO(), [0.0]
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    display = ProgressDisplay(Progress({"route": 3600, "report": 1}, lambda: now[0]), shown=True)
    for job in range(3600):
        display.progress.start(job, "route")
        now[0] += 10
        display.finish(job)
    display.stop()
    return screen.getvalue()


def test_without_a_terminal_a_long_run_prints_few_lines(monkeypatch):
    lines = shown(monkeypatch, is_terminal=False).splitlines()
    assert lines[0] == "Routes 1/3600, Analyses 0/1; 10 s gone, about 10 h 00 min left"
    assert 20 < len(lines) < 60


def test_a_terminal_gets_a_bar_for_each_stage(monkeypatch):
    screen = re.sub(r"\x1b\[[\d;?]*\w", "", shown(monkeypatch, is_terminal=True))
    assert re.search(r"Routes +\S{40} +3,600 of 3,600 *\nAnalyses .* 0 of 1", screen)
