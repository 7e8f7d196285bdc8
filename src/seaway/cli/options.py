"""The options and the output that the commands share."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from seaway.errors import InputError
from seaway.methods.registry import METHODS, ObjectiveName
from seaway.ship.model import FORMULAS, WaveModel
from seaway.weather.variables import Hints, checked_hints


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


_PLACE = "A port's UN/LOCODE or name, or LAT,LON."
FROM, TO = _option("PLACE", _PLACE, "--from"), _option("PLACE", _PLACE, "--to")
Speed = Annotated[
    str | None, _option("S", "In calm water: 12, 12kn or 6m/s. Needed for the least time.")
]
Depart = Annotated[
    str | None, _option("TIME", "UTC, as 2023-01-01T06:00. By default, when the data begins.")
]
Globs = Annotated[
    list[str] | None, _option("GLOB", "NetCDF, Zarr or GRIB, as a quoted glob. May be repeated.")
]
CurrentVariables = Annotated[
    str | None, _option("EAST,NORTH", "If they are not found by themselves.")
]
WaveVariables = Annotated[str | None, _option("HEIGHT,DIRECTION", "Likewise.")]
WaveDirection = Annotated[
    Literal["from", "to"] | None,
    typer.Option(help="What the waves' direction means, if the file does not say."),
]
DailyMeans = Annotated[
    bool | None,
    typer.Option(help="Whether the currents are means of a day. By default their title tells."),
]
Out = Annotated[
    list[Path] | None,
    _option(
        "FILE", "Write the route as .csv, .geojson, .gpx, .rtz or a .png map. May be repeated."
    ),
]

Formula = Annotated[WaveModel, typer.Option(help="The formula for speed lost to waves.")]
Length = Annotated[float, _option("M", "The ship's length.")]
Displacement = Annotated[float, _option("M3", "The ship's displacement.")]
SpeedLoss = Annotated[
    Path | None, _option("FILE", "A table of speed lost, in place of the formula.")
]

MethodOption = Annotated[
    str | None,
    _option(
        "NAME",
        f"{', '.join(METHODS['time'])}, or your own module:function; by default astar_fms. "
        f"For fuel: {', '.join(METHODS['fuel'])}; by default wrm_rs.",
    ),
]
Goal = Annotated[
    ObjectiveName, typer.Option(help="The least time, or the least fuel by a deadline.")
]
ArriveBy = Annotated[str | None, _option("TIME", "The deadline, for the least fuel.")]
PowerModel = Annotated[
    str, _option("NAME", f"{', '.join(FORMULAS)}, or a .npz file from `seaway fit`.")
]
Ballast = Annotated[bool, typer.Option("--ballast", help="The ship is in ballast, not laden.")]
Kilowatts = Annotated[float | None, _option("KW", "In place of the power model's own.")]
FuelRate = Annotated[float, _option("G", "Grams of fuel a kilowatt-hour.")]

NoGo = Annotated[
    list[Path] | None, _option("FILE", "GeoJSON polygons to keep out of. May be repeated.")
]
ClearanceKm = Annotated[float, _option("KM", "The least distance from the coast.")]
MaxWaveHeightM = Annotated[
    float | None, _option("M", "The highest significant wave height to meet.")
]
Via = Annotated[list[str] | None, _option("PLACE", "A place to pass through. May be repeated.")]
Canal = Annotated[list[str] | None, _option("NAME", "Open suez or panama. May be repeated.")]


def hints_of(
    currents: str | None, waves: str | None, direction: str | None, daily_means: bool | None
) -> dict[str, Hints]:
    return {
        "currents": checked_hints("currents", daily_means, variables=currents),
        "wind": Hints(),
        "waves": checked_hints("waves", variables=waves, direction=direction),
    }


AsJson = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]
MethodName = Annotated[
    str,
    typer.Option(
        metavar="NAME", help=f"{', '.join(METHODS['time'])}, or your own module:function."
    ),
]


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
