"""`make bench-explorer STUDY=folder`: what a study's explorer costs to write, and to open.

The study must have been run in that folder from `study.yaml`, as `scale.py year --keep` does. Its
explorer is written anew in a scratch folder, and opened in headless Chromium.
"""

import argparse
import contextlib
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.request import Request, urlopen

from playwright.sync_api import Playwright, sync_playwright
from scale import megabytes, stages

from seaway.analysis.explorer.study import write_explorer
from seaway.io.layout import SUMMARY
from seaway.study.config.reading import read_config
from seaway.study.config.study import parse_study
from seaway.study.scope import scope_of

OPENINGS = 7
FLAGS = (
    "--headless --no-sandbox --no-first-run --disable-background-networking "
    "--disable-component-update --window-size=1400,900 --remote-debugging-port=0"
)
FIRST_DRAWN = "performance.getEntriesByName('drawn')[0].startTime / 1000"


@contextlib.contextmanager
def chromium() -> Iterator[str]:
    """A new browser, which has cached nothing. Yields the address at which it is driven."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = ["chromium", *FLAGS.split(), f"--user-data-dir={profile}"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            try:
                time.sleep(4)  # The browser's own start goes on for a while.
                port = Path(profile, "DevToolsActivePort").read_text().split()[0]
                yield f"http://127.0.0.1:{port}"
            finally:
                process.terminate()


def opened_alone(playwright: Playwright, url: str) -> float:
    """As a user opens it. The driver connects only afterwards, to read the page's own clock."""
    with chromium() as address:
        urlopen(Request(f"{address}/json/new?{url}", method="PUT")).close()
        time.sleep(6)
        pages = playwright.chromium.connect_over_cdp(address).contexts[0].pages
        return next(page for page in pages if page.url == url).evaluate(FIRST_DRAWN)


def opened_by_driver(playwright: Playwright, url: str) -> float:
    """A debugger makes V8 parse Plotly again, for the stack of each error that Plotly catches."""
    with chromium() as address:
        page = playwright.chromium.connect_over_cdp(address).contexts[0].new_page()
        page.goto(url)
        page.wait_for_selector("main[aria-busy=false]")
        return page.evaluate(FIRST_DRAWN)


def time_in_browser(url: str) -> None:
    ways = {"Opening": opened_alone, "Opening under a debugger": opened_by_driver}
    with sync_playwright() as playwright:
        rounds = [[way(playwright, url) for way in ways.values()] for _ in range(OPENINGS)]
    for name, seconds in zip(ways, zip(*rounds, strict=True), strict=True):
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
