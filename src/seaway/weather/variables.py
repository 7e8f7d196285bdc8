"""Which of a file's variables are a field's, and how their values become the cube's."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import xarray as xr

from seaway.errors import InputError
from seaway.weather.fields import FIELDS, Hints, Variable

_GOING_TO = re.compile(r"to[ _]direction|direction[ _(]+to\b|going to|towards?\b|oceanographic")
_COMING_FROM = re.compile(r"from[ _]direction|direction[ _(]+from\b|coming from|meteorological")


def _standard_name(variable: xr.DataArray) -> str:
    name = str(variable.attrs.get("standard_name", "")).strip()
    return "" if name == "unknown" else name


def _words(variable: xr.DataArray) -> str:
    return " ".join(str(variable.attrs.get(key, "")) for key in ("long_name", "comment")).lower()


def _rank(variable: xr.DataArray, wanted: Variable) -> tuple[float, float]:
    """Its standard name's place in the list, then its name's. Infinite if neither fits."""
    standard, name = _standard_name(variable), str(variable.name).lower()
    by_name = wanted.names.index(name) if name in wanted.names else math.inf
    if standard in wanted.standard_names:
        return wanted.standard_names.index(standard), by_name
    # A bare letter is as often the wind. Copernicus's names are trusted, whatever else is said.
    is_other = re.search(r"wind|swell|stokes|ice|bottom", standard) and by_name > 0
    if is_other or (len(name) == 1 and "current" not in _words(variable)):
        by_name = math.inf
    return (len(wanted.standard_names) if by_name < math.inf else math.inf), by_name


def _find(
    variables: Sequence[xr.DataArray], wanted: Variable, name: str, path: Path
) -> xr.DataArray:
    if name:
        found = [variable for variable in variables if variable.name == name]
        lack = f"{len(found) or 'no'} variables named {name}"
    else:
        best = min((_rank(variable, wanted) for variable in variables), default=(math.inf, 0))
        found = [v for v in variables if _rank(v, wanted) == best and best[0] < math.inf]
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
    for text in (_standard_name(direction), f"{_words(direction)} {direction.attrs.get('units')}"):
        said = bool(_GOING_TO.search(text)), bool(_COMING_FROM.search(text))
        if said[0] != said[1]:
            return said[0]
    if any(said) or str(direction.name).lower() not in wanted.names:
        raise InputError(
            f"{path} does not say whether {direction.name} is where the waves come from or go to. "
            "Give the waves' direction as 'from' or 'to'."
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
    ranks = {_rank(found[wanted.name], wanted) for wanted in kinds}
    if (
        field == "currents"
        and not hints.variables
        and len({by_name for _, by_name in ranks} - {math.inf}) > 1
    ):
        names = " and ".join(str(variable.name) for variable in found.values())
        raise InputError(
            f"{path}: {names} are parts of different currents. Name the two variables."
        )
    return found
