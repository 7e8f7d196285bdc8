"""Which of a file's variables are a field's, and how their values become the cube's."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import xarray as xr

from seaway.errors import InputError
from seaway.weather.variables import FIELDS, Hints, Variable

_MOVING = r"(going|travel+ing|travel|moving|propagating|heading)"
_GOING_TO = re.compile(
    rf"\bto[ _]direction|_to_direction|direction[ _(]+to(wards?)?\b|{_MOVING} to(wards?)?\b"
    r"|towards? which|oceanographic (convention|\(to\))"
)
_COMING_FROM = re.compile(
    r"from[ _]direction|direction[ _(]+from\b(?! (true )?north)|com(e|ing) from|from which"
    r"|meteorological convention"
)
_UNCLEAR = re.compile(r"propagation|cartesian|counter-?clockwise|anti-?clockwise|from east")
_KIN = {
    "current": r"(?!.*(stokes|bottom|sea_level)).*(east|north)ward_.*(current|sea_water)_velocity",
    # GFS's primary direction and the like are still the waves'. The wind sea's is only a part.
    "wave": r"sea_surface_(primary_)?wave_\w*(height|direction)\w*",
    "wind": r"(east|north)ward_wind",
}
"""Other standard names that a variable with a well-known name may have."""
_OF_SOMETHING_ELSE = {
    "wind": re.compile(r"current|stress|gust"),
    "current": re.compile(r"\bwind (speed|velocity|component)|of wind|stokes|\bice\b|bottom"),
    "wave": re.compile(r"wind (dir|speed)|current|sea (surface height|level)|above geoid|\bice\b"),
}


def _standard_name(variable: xr.DataArray) -> str:
    name = str(variable.attrs.get("standard_name", "")).strip()
    return "" if name == "unknown" else name


def _words(variable: xr.DataArray) -> str:
    keys = "long_name", "description", "comment", "convention", "units"
    return " ".join(str(variable.attrs.get(key, "")) for key in keys).lower()


def _name_rank(variable: xr.DataArray, wanted: Variable) -> float:
    name = str(variable.name).lower()
    return wanted.names.index(name) if name in wanted.names else math.inf


def _fits_by_name(variable: xr.DataArray, wanted: Variable) -> bool:
    """Unless the variable says that it is something else. A bare letter is as often the wind."""
    kind, standard = next(kind for kind in _KIN if kind in wanted.meaning), _standard_name(variable)
    return (
        _name_rank(variable, wanted) < math.inf
        and bool(not standard or re.fullmatch(_KIN[kind], standard))
        and not _OF_SOMETHING_ELSE[kind].search(str(variable.attrs.get("long_name", "")).lower())
        and (len(str(variable.name)) > 1 or kind in _words(variable))
    )


def _candidates(variables: Sequence[xr.DataArray], wanted: Variable) -> list[xr.DataArray]:
    """The first of these that has any: the one variable with the usual standard name, Copernicus's
    name, any standard name in its order, and the other names. Of several, the best known name."""
    standard = [[v for v in variables if _standard_name(v) == n] for n in wanted.standard_names]
    tiers = [
        standard[0] if len(standard[0]) == 1 else [],
        [variable for variable in variables if variable.name == wanted.name],
        *standard,
        [variable for variable in variables if _fits_by_name(variable, wanted)],
    ]
    tier = next(filter(None, tiers), [])
    best = min((_name_rank(variable, wanted) for variable in tier), default=0)
    return [variable for variable in tier if _name_rank(variable, wanted) == best]


def _find(
    variables: Sequence[xr.DataArray], wanted: Variable, name: str, path: Path
) -> xr.DataArray:
    if name:
        found = [variable for variable in variables if variable.name == name]
        lack = f"{len(found) or 'no'} variables named {name}"
    else:
        found = _candidates(variables, wanted)
        lack = f"{len(found) or 'no'} variables for the {wanted.meaning}"
        if not found:
            lack += f": none with the standard name {wanted.standard_name}"
            lack += f", and none named {wanted.name}"
    if len(found) != 1:
        held = ", ".join(str(variable.name) for variable in variables[:30])
        raise InputError(
            f"{path} has {lack}. It holds: {held}. Check the file, or name the two variables."
        )
    return found[0]


def _factor(variable: xr.DataArray, wanted: Variable, path: Path) -> float:
    # Copernicus's and the benchmark's own names carry their units with them.
    known = variable.name in (wanted.name, "height", "direction")
    units = variable.attrs.get("units", wanted.units if known else "")
    spelling = re.sub(r"[ ._*^()]", "", str(units).lower()).replace("metre", "meter")
    for pattern, factor in wanted.known_units.items():
        if re.fullmatch(pattern, spelling):
            return factor
    raise InputError(
        f"{path}: {variable.name} has the unknown units '{units}'. "
        f"Convert it to {wanted.units} and set its units attribute."
    )


def _goes_to(direction: xr.DataArray, wanted: Variable, hints: Hints, path: Path) -> bool:
    if hints.direction:
        return hints.direction == "to"
    standard, words = _standard_name(direction), _words(direction)
    for text in (standard, words):
        said = bool(_GOING_TO.search(text)), bool(_COMING_FROM.search(text))
        if said[0] != said[1] and not (text is words and _UNCLEAR.search(words)):
            return said[0]
    if any(said) or _UNCLEAR.search(words) or _name_rank(direction, wanted) == math.inf:
        raise InputError(
            f"{path} does not say whether {direction.name} is where the waves come from or go to. "
            "If it is clockwise from north, give the waves' direction as 'from' or 'to'."
        )
    return False


def field_variables(
    variables: Sequence[xr.DataArray], field: str, hints: Hints, path: Path
) -> dict[str, xr.DataArray]:
    """By the cube's names. Values times the attribute `factor`, plus `offset`, are the cube's."""
    found, kinds = {}, FIELDS[field].variables
    for wanted, name in zip(kinds, hints.variables or ("", ""), strict=True):
        variable = _find(variables, wanted, name, path)
        turned = wanted.units == "degree" and _goes_to(variable, wanted, hints, path)
        scale = {"factor": _factor(variable, wanted, path), "offset": 180.0 * turned}
        found[wanted.name] = variable.assign_attrs(scale, given_name=variable.name)
    ranks = {_name_rank(found[wanted.name], wanted) for wanted in kinds} - {math.inf}
    if field != "waves" and not hints.variables and len(ranks) > 1:
        names = " and ".join(str(variable.name) for variable in found.values())
        raise InputError(f"{path}: {names} are parts of different {field}. Name the two variables.")
    return found
