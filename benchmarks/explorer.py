"""`make bench-explorer STUDY=folder`: what a study's explorer costs to write, and to open.

The study must have been run in that folder from `study.yaml`, as `scale.py year --keep` does. Its
explorer is written anew in a scratch folder, and opened in headless Chromium.
"""

import argparse
import contextlib
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from scale import megabytes, stages

from seaway.analysis.explorer.study import write_explorer
from seaway.io.layout import SUMMARY
from seaway.study.config.reading import read_config
from seaway.study.config.study import parse_study
from seaway.study.scope import scope_of

OPENINGS = 7


def until_drawn(page: Page, action: Callable[[Page], object]) -> float:
    started = time.perf_counter()
    action(page)
    page.wait_for_selector("main[aria-busy=false]")
    return time.perf_counter() - started


def time_in_browser(url: str) -> None:
    actions: dict[str, Callable[[Page], object]] = {
        "Opening": lambda page: page.goto(url),
        "Another departure": lambda page: page.click("[aria-label^=Next]"),
        "A step of the slider": lambda page: page.press("#hour", "ArrowRight"),
    }
    rounds = []
    with sync_playwright() as playwright:
        for _ in range(OPENINGS):  # A new browser has cached nothing.
            with playwright.chromium.launch(executable_path=shutil.which("chromium")) as browser:
                page = browser.new_page(viewport={"width": 1400, "height": 900})
                time.sleep(2)  # The browser's own start goes on for a while.
                rounds.append([until_drawn(page, action) for action in actions.values()])
    for name, seconds in zip(actions, zip(*rounds, strict=True), strict=True):
        print(f"{name}: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    with contextlib.chdir(parser.parse_args().study), tempfile.TemporaryDirectory() as scratch:
        scope = scope_of(parse_study(read_config(Path("study.yaml")), "study.yaml"))
        page, started = Path(scratch, "explorer.html"), time.perf_counter()
        write_explorer(Path(SUMMARY), scope, page, page.with_suffix(""))
        seconds = time.perf_counter() - started
        others = stages(Path())["seconds"].drop("explorer", errors="ignore").sum()
        print(
            f"Writing: {seconds:.0f} s, or {100 * seconds / others:.1f} % of the other jobs' time"
        )
        print(f"Size: {page.stat().st_size / 1e6:.1f} MB, {megabytes(Path(scratch)):.0f} MB in all")
        time_in_browser(page.as_uri())


if __name__ == "__main__":
    main()
