"""`seaway inspect`: what Seaway finds in weather files."""

import json
import sys
from typing import Annotated

import typer

from seaway.cli.options import (
    AsJson,
    CurrentVariables,
    Member,
    WaveDirection,
    WaveVariables,
    hints_of,
)


def inspect(
    files: Annotated[list[str], typer.Argument(metavar="FILES", help="Paths, or quoted globs.")],
    current_variables: CurrentVariables = None,
    wave_variables: WaveVariables = None,
    wave_direction: WaveDirection = None,
    member: Member = None,
    as_json: AsJson = False,
) -> None:
    """Say which currents, waves and wind these files hold, and how they would be read."""
    from seaway.weather import inspection

    hints = hints_of(current_variables, wave_variables, wave_direction, None, member)
    held = inspection.inspect(files, hints)
    if as_json:
        print(json.dumps(held))
    elif held["found"]:
        print("\n\n".join(map(inspection.describe, held["found"])))
    for file in held["unusable"]:
        print(*(f"Error: {reason}" for reason in file["reasons"]), sep="\n", file=sys.stderr)
    if held["unusable"]:
        raise typer.Exit(2)
