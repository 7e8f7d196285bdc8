"""The manual agrees with the code, and with itself."""

import re
import runpy

import pytest
import yaml

import seaway
from made import CHECKOUT

PAGES = [CHECKOUT / "README.md", CHECKOUT / "config/README.md", *sorted(CHECKOUT.glob("docs/*.md"))]


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_reference_is_what_the_code_gives():
    for page, content in runpy.run_path(CHECKOUT / "tools/write_reference.py")["pages"]().items():
        assert page.read_text() == content, "Run `make docs`."


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(CHECKOUT)))
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), (file, anchor)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []


def test_the_citation_has_this_version_and_the_readmes_papers():
    citation = yaml.safe_load((CHECKOUT / "CITATION.cff").read_text())
    credit = " ".join(PAGES[0].read_text().partition("## Credit")[2].split())
    assert citation["version"] == seaway.__version__
    assert [paper["title"] for paper in citation["references"]] == re.findall(
        r"\*(\w.{20,}?)\*,", credit.replace("A*", "A")
    )
