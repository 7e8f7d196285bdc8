"""Refuse files that do not belong together in one field."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

from seaway.errors import InputError
from seaway.weather.grids import distinct
from seaway.weather.headers import Header, Layer
from seaway.weather.readers.recipes import Recipe


def check_grids(field: str, used: Sequence[tuple[Header, Layer]]) -> None:
    """One run keeps to one area. It may change its grid as time goes on, or stagger a variable."""
    outlines = distinct(layer.outline for _, layer in used)
    if len(outlines) == 1:
        return
    are_forecasts = all(layer.steps[0].run is not None for _, layer in used)
    runs: dict[int | None, dict[tuple, list]] = defaultdict(dict)
    for header, layer in used:
        key = layer.row, layer.name, next(filter(layer.outline.matches, outlines))
        for step in layer.steps:
            run = runs[step.run if are_forecasts else None]
            run.setdefault(key, [header.label, []])[1].append(step.stamp)
    for run in runs.values():
        for (a, (file, times)), (b, (other, others)) in itertools.combinations(run.items(), 2):
            overlap = (min(times) < max(others) and min(others) < max(times)) or times == others
            are_rivals = a[0] == b[0] and a[2] != b[2] and file != other
            if not a[2].has_area_of(b[2]) or (are_rivals and (overlap or a[1] != b[1])):
                files = f"{other} and {file} are" if file != other else f"The steps in {file} are"
                raise InputError(
                    f"{files} on different grids. "
                    f"Narrow the glob for the {field} to one product and area."
                )


def check_family(field: str, recipe: Recipe, used: Sequence[tuple[Header, Layer]]) -> None:
    east, north = (
        {layer.family: (header, layer) for header, layer in used if layer.row == row}
        for row in recipe.variables[:2]
    )
    if recipe.has_components and None not in east | north and not east.keys() & north.keys():
        (header, first), (_, second) = next(iter(east.values())), next(iter(north.values()))
        raise InputError(
            f"{header.label}: {first.name} and {second.name} are parts of different {field}. "
            "Name the two variables."
        )
