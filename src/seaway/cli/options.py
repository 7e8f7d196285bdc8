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
Weather = Annotated[
    Literal["ecmwf"] | None,
    typer.Option(help="Fetch ECMWF's open forecast for the fields that have no files."),
]
EcmwfRun = Annotated[str | None, option("TIME", "That forecast's run. By default the latest.")]
Member = Annotated[int | None, option("N", "The member to use, of weather that is an ensemble.")]


def hints_of(
    currents: str | None,
    waves: str | None,
    direction: str | None,
    daily_means: bool | None,
    member: int | None = None,
) -> dict[str, Hints]:
    return {
        "currents": checked_hints("currents", daily_means, variables=currents, member=member),
        "wind": checked_hints("wind", member=member),
        "waves": checked_hints("waves", variables=waves, direction=direction, member=member),
    }


def service_of(weather: str | None, run: str | None) -> dict[str, Any] | None:
    if run is not None and weather is None:
        raise InputError("--ecmwf-run is for --weather ecmwf. Add that, or drop it.")
    return None if weather is None else {weather: run or True}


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
