"""What all figures share: a line for each method, the weather's shades, and how they are saved."""

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cmocean
import numpy as np
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.figure import Figure

from seaway.files import atomic
from seaway.methods.registry import BASELINE

# For colour-blind readers these differ in lightness or in dashes as well as in hue.
_LINES = {
    BASELINE: ("#000000", "--"),
    "astar": ("#e69f00", "-"),
    "astar_fms": ("#b2182b", "-"),
    "hybrid": ("#cc79a7", "-."),
    "bees": ("#009e73", ":"),
    "bees_fms": ("#009e73", "-"),
    "front": ("#332288", "-"),
}
_SPARE_COLOURS = ["#d55e00", "#666666", "#882255", "#999933", "#0072b2"]
_NO_DATA_COLOUR = "#e2e2e2"


def line_styles(methods: Iterable[str]) -> dict[str, dict[str, Any]]:
    spare, styles = itertools.cycle(_SPARE_COLOURS), {}
    for method in dict.fromkeys(methods):
        colour, dashes = _LINES.get(method) or (next(spare), (0, (5, 1)))
        layer = 4.5 if method == BASELINE else 4
        styles[method] = {"color": colour, "linestyle": dashes, "linewidth": 1.5, "zorder": layer}
    return styles


def weather_colours() -> Colormap:
    """Pale enough throughout for routes to show on it."""
    shades = ListedColormap(cmocean.cm.ice_r(np.linspace(0.0, 0.5, 256)))
    return shades.with_extremes(bad=_NO_DATA_COLOUR)


def save_figure(figure: Figure, path: Path) -> None:
    with atomic(path) as draft:
        figure.savefig(draft, format=path.suffix[1:].lower(), dpi=130, bbox_inches="tight")
