"""The options and the output that several commands share."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from seaway.errors import InputError
from seaway.methods.registry import METHODS
from seaway.weather.variables import Hints, checked_hints


def option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


TIME_METHODS = f"{', '.join(METHODS['time'])}, or your own module:function"
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]
Length = Annotated[float, option("M", "The ship's length.")]
Displacement = Annotated[float, option("M3", "The ship's displacement.")]
CurrentVariables = Annotated[str | None, option("EAST,NORTH", "If Seaway does not find them.")]
WaveVariables = Annotated[str | None, option("HEIGHT,DIRECTION", "Likewise.")]
WaveDirection = Annotated[
    Literal["from", "to"] | None,
    typer.Option(help="What the waves' direction means, if the file does not say."),
]


def hints_of(
    currents: str | None, waves: str | None, direction: str | None, daily_means: bool | None
) -> dict[str, Hints]:
    return {
        "currents": checked_hints("currents", daily_means, variables=currents),
        "wind": Hints(),
        "waves": checked_hints("waves", variables=waves, direction=direction),
    }


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from None


def report(result: dict[str, Any], as_json: bool, describe: Callable[[dict], str]) -> None:
    """Print a result, and exit with 1 if it has no valid route."""
    for note in result.get("notes", ()):
        print(f"Note: {note}", file=sys.stderr)
    if as_json:
        print(json.dumps(result))
    elif result["status"] == "ok":
        print(describe(result))
    if result["status"] != "ok":
        print(f"{result['status']}: {result['reason']}", file=sys.stderr)
        raise typer.Exit(1)
