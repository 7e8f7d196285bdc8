"""The weather fields, and how each is recognised in a file and stored in a tile."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from seaway.errors import InputError
from seaway.io.times import DAY, HOUR

_PER_SECOND = "(s-1|(/|per)s(ec(ond)?)?|sec(ond)?-1)"
_SPEED_UNITS = {
    f"(m|meters?){_PER_SECOND}": 1.0,
    f"(cm|centimeters?){_PER_SECOND}": 0.01,
    "kn|kts?|knots?": 1852 / 3600,
    "km(/h|h-1)": 1 / 3.6,
}
_HEIGHT_UNITS = {"m|meters?": 1.0, "cm|centimeters?": 0.01, "ft|feet|foot": 0.3048}
_ANGLE_UNITS = {
    "(deg|degrees?|°)(true|t)?(comingfrom|goingto)?": 1.0,
    "rad|radians?": 180 / math.pi,
}


class Variable(NamedTuple):
    name: str
    """Copernicus's name, which cubes use too."""
    meaning: str
    standard_names: tuple[str, ...]
    names: tuple[str, ...]
    """In lower case. Of several in a file, as of several standard names, the earliest is taken."""
    units: str
    known_units: Mapping[str, float]
    """The factor to `units`, by a pattern for the spelling in lower case without spaces or dots."""
    limits: tuple[float, float]
    """Beyond these a value is an undeclared fill value or is in other units."""

    @property
    def standard_name(self) -> str:
        return self.standard_names[0]


def _current(way: str, letter: str, ecmwf_name: str) -> Variable:
    velocity = f"{way}_sea_water_velocity"
    # Copernicus's two, HYCOM's two, RTOFS's, GlobCurrent's, GRIB's three, altimetry's and OSCAR's.
    names = "#o #total water_# ss# #_velocity {}_eulerian_current_velocity {} #curr oc# #gos #"
    return Variable(
        f"{letter}o",
        f"{way} current",
        (velocity, f"surface_{velocity}", f"surface_geostrophic_{velocity}"),
        tuple(names.format(way, ecmwf_name).replace("#", letter).split()),
        "m s-1",
        _SPEED_UNITS,
        (-8, 8),
    )


def _wind(way: str, letter: str) -> Variable:
    names = (
        "#10 10# #grd10m #grd_10maboveground #-component_of_wind_height_above_ground wind_# #wnd #"
    )
    known = tuple(names.replace("#", letter).split())
    return Variable(
        f"{letter}10", f"{way} wind", (f"{way}_wind",), known, "m s-1", _SPEED_UNITS, (-80, 80)
    )


_HEIGHT = Variable(
    "VHM0",
    "significant wave height",
    ("sea_surface_wave_significant_height", "significant_height_of_wind_and_swell_waves"),
    (
        *("vhm0", "swh", "hs", "htsgw", "htsgwsfc", "htsgw_surface", "thgt", "height"),
        "significant_height_of_combined_wind_waves_and_swell_surface",
    ),
    "m",
    _HEIGHT_UNITS,
    (-0.1, 32),
)
_DIRECTION = Variable(
    "VMDR",
    "wave direction",
    tuple(f"sea_surface_wave_{way}_direction" for way in ("from", "mean_from", "to", "mean_to")),
    (
        *("vmdr", "mwd", "dir", "direction", "dirpw", "dirpwsfc", "dirpw_surface", "tdir"),
        "primary_wave_direction_surface",
    ),
    "degree",
    _ANGLE_UNITS,
    (-361, 721),
)


class Hints(NamedTuple):
    """What a user says of their files, where those might not say it themselves."""

    daily_means: bool | None = None
    variables: tuple[str, ...] | None = None
    direction: str | None = None
    """Of the waves: `from` or `to`."""


def checked_hints(
    field: str,
    daily_means: bool | None = None,
    variables: str | Sequence[str] | None = None,
    direction: str | None = None,
) -> Hints:
    given = variables.split(",") if isinstance(variables, str) else variables
    names = None if given is None else tuple(str(name).strip() for name in given)
    if names is not None and (len(set(names) - {""}) != 2 or len(names) != 2):
        meanings = " and then the ".join(variable.meaning for variable in FIELDS[field].variables)
        raise InputError(f"The variables are {variables!r}. Name two: the {meanings}.")
    if direction is not None and (field != "waves" or direction not in ("from", "to")):
        raise InputError(f"The direction is {direction!r}. It is for waves, and is 'from' or 'to'.")
    return Hints(daily_means, names, direction)


class FieldKind(NamedTuple):
    variables: tuple[Variable, Variable]
    components: int
    """Numbers a node in a tile: east and north, or height and a direction's sine and cosine."""
    counts_per_unit: int
    """A tile holds each number times this, rounded to 16 bits."""
    copernicus_step_seconds: int
    level_m: float = 0.0
    """Of several depths or heights, the nearest to this is used."""


FIELDS = {
    "currents": FieldKind(
        (_current("eastward", "u", "uoe"), _current("northward", "v", "von")),
        components=2,
        counts_per_unit=4000,
        copernicus_step_seconds=DAY,
    ),
    "waves": FieldKind(
        (_HEIGHT, _DIRECTION), components=3, counts_per_unit=1000, copernicus_step_seconds=3 * HOUR
    ),
    "wind": FieldKind(
        (_wind("eastward", "u"), _wind("northward", "v")),
        components=2,
        counts_per_unit=400,
        copernicus_step_seconds=3 * HOUR,
        level_m=10.0,
    ),
}

NO_HINTS = Hints()

FORCINGS = {"both": ("currents", "waves", "wind"), "currents": ("currents",), "waves": ("waves",)}
"""The fields that the ship feels under each forcing, as far as the study has them."""

MAX_GAP_CELLS = 3
"""Water farther than this many source cells from valid data is closed."""
HALO_CELLS = 8
"""Nodes kept around a region, so that filling and interpolating at its edge see real data."""
