"""`seaway route` and `seaway score`: one voyage, without the workflow."""

from pathlib import Path
from typing import Annotated

import typer

import seaway
from seaway.cli.common import AsJson, MethodName, report, writing
from seaway.methods.registry import DEFAULT_METHOD
from seaway.ship.model import Ship, WaveModel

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


def _describe(result: dict) -> str:
    line = "{hours:.2f} h over {km:.1f} km"
    if result["gain_percent"] is not None:
        line += "; baseline {baseline_hours:.2f} h, gain {gain_percent:z.2f} %"
    return line.format(**result)


def route(
    origin: Annotated[str, _FROM],
    destination: Annotated[str, _TO],
    speed: Speed,
    depart: Depart = None,
    currents: Files = None,
    waves: Files = None,
    method: MethodName = DEFAULT_METHOD,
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
        with writing(out):
            result.write(out)
    report(result.to_dict(), as_json, _describe)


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
    report(result.to_dict(), as_json, _describe)
