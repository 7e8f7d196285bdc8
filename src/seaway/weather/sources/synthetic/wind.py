"""Synthetic wind: the one that would raise the synthetic waves."""

import numpy as np

from seaway.geo.grid import Grid
from seaway.weather.sources.synthetic.waves import Field2D, Waves


class Wind:
    def __init__(self, grid: Grid, seed: int) -> None:
        self._waves = Waves(grid, seed)

    def at(self, seconds: int) -> tuple[Field2D, Field2D]:
        """East and north at 10 m, in m/s. A fully grown sea is 0.0246 times the speed squared."""
        height, coming_from = self._waves.at(seconds)
        speed, angle = np.sqrt(height / 0.0246), np.radians(coming_from)
        return -speed * np.sin(angle), -speed * np.cos(angle)
