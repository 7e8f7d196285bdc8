"""`seaway route` and `seaway score`: one voyage, without the workflow."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import seaway
from seaway.errors import InputError
from seaway.methods.registry import DEFAULT_METHOD, METHODS
from seaway.ship.model import Ship, WaveModel

if TYPE_CHECKING:
    from seaway.voyage.result import Result

_FROM = typer.Option("--from", metavar="PLACE", help="A port code, or LAT,LON.")
_TO = typer.Option("--to", metavar="PLACE", help="A port code, or LAT,LON.")
Speed = Annotated[str, typer.Option(metavar="S", help="In calm water: 12, 12kn or 6m/s.")]
Depart = Annotated[
    str | None,
    typer.Option(
        metavar="TIME", help="UTC, as 2023-01-01T06:00. By default, when the data begins."
    ),
]
Files = Annotated[
    list[str] | None,
    typer.Option(metavar="GLOB", help="NetCDF files; put the glob in quotes. May be repeated."),
]
Waves = Annotated[WaveModel, typer.Option(help="The formula for speed lost to waves.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]


def _describe(result: "Result") -> str:
    line = f"{result.hours:.2f} h over {result.km:.1f} km"
    if result.gain_percent is None:
        return line
    return f"{line}; baseline {result.baseline_hours:.2f} h, gain {result.gain_percent:z.2f} %"


def _report(result: "Result", as_json: bool) -> None:
    for note in result.notes:
        print(f"Note: {note}", file=sys.stderr)
    if as_json:
        print(json.dumps(result.to_dict()))
    elif result.status == "ok":
        print(_describe(result))
    if result.status != "ok":
        print(f"{result.status}: {result.reason}", file=sys.stderr)
        raise typer.Exit(1)


def route(
    origin: Annotated[str, _FROM],
    destination: Annotated[str, _TO],
    speed: Speed,
    depart: Depart = None,
    currents: Files = None,
    waves: Files = None,
    method: Annotated[str, typer.Option(metavar="NAME", help=", ".join(METHODS))] = DEFAULT_METHOD,
    wave_model: Waves = Ship.wave_model,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the route (.csv).")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find the route for one voyage. Without weather files the sea is calm."""
    if out is not None:
        from seaway.voyage.route_files import check_format

        check_format(out)
    result = seaway.route(
        origin,
        destination,
        speed=speed,
        depart=depart,
        currents=currents,
        waves=waves,
        method=method,
        ship=Ship(wave_model=wave_model),
    )
    if out is not None and result.status == "ok":
        try:
            result.write(out)
        except OSError as error:
            raise InputError(
                f"Cannot write {out}: {error.strerror}. Choose another path."
            ) from None
    _report(result, as_json)


def score(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV route with lat and lon.")],
    speed: Speed,
    origin: Annotated[str | None, _FROM] = None,
    destination: Annotated[str | None, _TO] = None,
    depart: Depart = None,
    currents: Files = None,
    waves: Files = None,
    wave_model: Waves = Ship.wave_model,
    as_json: AsJson = False,
) -> None:
    """Referee a route file: check its ends and the land, and work out its time afresh."""
    result = seaway.score(
        file,
        speed=speed,
        origin=origin,
        destination=destination,
        depart=depart,
        currents=currents,
        waves=waves,
        ship=Ship(wave_model=wave_model),
    )
    _report(result, as_json)
