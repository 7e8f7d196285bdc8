"""The weather fields, and how each is recognised in a file and stored in a tile."""

from collections.abc import Mapping
from typing import NamedTuple

from seaway.times import DAY, HOUR

_SPEED_UNITS = {
    **dict.fromkeys(
        ["ms-1", "m/s", "m/sec", "metersecond-1", "meter/second", "meters/second"], 1.0
    ),
    **dict.fromkeys(["cms-1", "cm/s"], 0.01),
    **dict.fromkeys(["kn", "kt", "knot", "knots"], 1852 / 3600),
}
_HEIGHT_UNITS = {**dict.fromkeys(["m", "meter", "meters", "metre", "metres"], 1.0), "cm": 0.01}
_ANGLE_UNITS = dict.fromkeys(["degree", "degrees", "deg", "degreetrue", "degreestrue"], 1.0)


class Variable(NamedTuple):
    name: str
    """Copernicus's name, which cubes use too."""
    standard_name: str
    units: str
    known_units: Mapping[str, float]
    """The factor to `units`, by spelling in lower case without spaces or punctuation."""
    limits: tuple[float, float]
    """Beyond these a value is an undeclared fill value or is in other units."""
    other_names: tuple[str, ...] = ()
    """Of the benchmark's own files, which have Copernicus's units too."""


class Hints(NamedTuple):
    """What a config says of its files, where they might not say it themselves."""

    daily_means: bool | None = None


class FieldKind(NamedTuple):
    variables: tuple[Variable, Variable]
    components: int
    """Numbers a node in a tile: east and north, or height and a direction's sine and cosine."""
    counts_per_unit: int
    """A tile holds each number times this, rounded to 16 bits."""
    copernicus_step_seconds: int


FIELDS = {
    "currents": FieldKind(
        (
            Variable("uo", "eastward_sea_water_velocity", "m s-1", _SPEED_UNITS, (-8, 8)),
            Variable("vo", "northward_sea_water_velocity", "m s-1", _SPEED_UNITS, (-8, 8)),
        ),
        components=2,
        counts_per_unit=4000,
        copernicus_step_seconds=DAY,
    ),
    "waves": FieldKind(
        (
            Variable(
                "VHM0",
                "sea_surface_wave_significant_height",
                "m",
                _HEIGHT_UNITS,
                (-0.1, 32),
                ("height",),
            ),
            Variable(
                "VMDR",
                "sea_surface_wave_from_direction",
                "degree",
                _ANGLE_UNITS,
                (-361, 721),
                ("direction",),
            ),
        ),
        components=3,
        counts_per_unit=1000,
        copernicus_step_seconds=3 * HOUR,
    ),
}

NO_HINTS = Hints()

FORCINGS = {"both": ("currents", "waves"), "currents": ("currents",), "waves": ("waves",)}
"""The fields that the ship feels under each forcing, as far as the study has them."""

MAX_GAP_CELLS = 3
"""Water farther than this many source cells from valid data is closed."""
HALO_CELLS = 8
"""Nodes kept around a region, so that filling and interpolating at its edge see real data."""
