"""The explorer's page, with its library, its own scripts and its index written into it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from seaway.analysis.explorer import STATIC
from seaway.analysis.explorer.parts import as_script
from seaway.analysis.route_lines import Styles
from seaway.io.files import write_text

FIGURES = "hours", "km", "gain_percent", "fuel_tonnes", "regret_percent"
"""Those that the page shows of a job, as far as it has them."""
_SCRIPTS = "parts", "format", "routes", "weather", "cells", "map", "charts", "tables", "main"
_DASHES = {"-": "solid", "--": "dash", "-.": "dashdot", ":": "dot"}


def looks_of(styles: Styles) -> list[dict[str, str]]:
    """The figures' line styles, in Plotly's words."""
    return [
        {"method": name, "colour": s["color"], "dash": _DASHES.get(s["linestyle"], "longdashdot")}
        for name, s in styles.items()
    ]


def write_page(index: Mapping[str, Any], path: Path, parts: Sequence[str] = ()) -> None:
    """`static/main.js` describes the index. `parts` are the scripts of any that the page holds."""

    loader = jinja2.FileSystemLoader(STATIC)
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    first, *own = ((STATIC / f"{name}.js").read_text(encoding="utf-8") for name in _SCRIPTS)
    scripts = [first, *parts, get_plotlyjs(), *own, f"seaway.start({as_script(index)});"]
    write_text(path, pages.get_template("page.html.j2").render(index=index, scripts=scripts))
