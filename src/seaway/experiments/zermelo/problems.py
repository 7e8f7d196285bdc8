"""The analytic problems. The ship's speed is 1."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple


class Problem(NamedTuple):
    current: Callable[[Any, Any, float], tuple[Any, Any]]
    """(u, v) at arrays of x and y, and a time."""
    start: tuple[float, float]
    end: tuple[float, float]
    bounds: tuple[float, float, float, float]
    """Least and greatest x, then y. Routes stay within."""
    times: tuple[float, ...]
    """The current is linear in time between these. One means that it is steady."""
    optimum: float


def _four_vortices(x: Any, y: Any, t: float) -> tuple[Any, Any]:
    u = v = 0.0
    for sign, a, b in ((-1, 2, 2), (-1, 4, 4), (-1, 2, 5), (1, 5, 1)):
        strength = 1.7 * sign / (3 * ((x - a) ** 2 + (y - b) ** 2) + 1)
        u, v = u - strength * (y - b), v + strength * (x - a)
    return u, v


PROBLEMS = {
    "circular": Problem(
        lambda x, y, t: (0.05 * (y + 1), -0.05 * (x + 3)),
        (3, 2), (-7, 2), (-9, 5, -5, 7), (0,), 11.2891,
    ),
    "four_vortices": Problem(_four_vortices, (0, 0), (6, 2), (-2, 8, -3, 7), (0,), 8.9495),
    "techy": Problem(
        lambda x, y, t: (-0.3 * x - (t - 0.5) * y, (t - 0.5) * x - 0.3 * y),
        (math.cos(math.pi / 6), 0.5), (0, 1), (-0.5, 1.4, -0.3, 1.6), (0, 3), 1.0301,
    ),
}  # fmt: skip
