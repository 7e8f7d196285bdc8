"""`seaway route`, `score` and `replay`: one voyage, without the workflow."""

import inspect
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

import seaway
from seaway.cli import options
from seaway.cli.options import TIME_METHODS, AsJson, option, report, writing
from seaway.constraints.options import Constraints
from seaway.errors import InputError
from seaway.forecasting.options import HORIZON_DAYS, KINDS, REPLAN_HOURS
from seaway.methods.registry import BASELINE, DEFAULT_METHODS, METHODS, ObjectiveName
from seaway.ship.hazards import HAZARDS
from seaway.ship.model import FORMULAS, Engine, Ship, WaveModel
from seaway.weather.variables import HINT_KEYS

_PLACE = "A port's UN/LOCODE or name, or LAT,LON."
_FROM, _TO = option("PLACE", _PLACE, "--from"), option("PLACE", _PLACE, "--to")
_FUEL = ", ".join(METHODS["fuel"])
_METHODS = f"{TIME_METHODS}; by default astar_fms. For fuel: {_FUEL}; by default wrm_rs."
_MODELS = f"{', '.join(FORMULAS)}, or a .npz file from `seaway fit`."
_OUT = (
    "Write the route as .csv, .geojson, .gpx, .rtz, a .png map or an .html page. May be repeated."
)
_ZONES = "Polygons to avoid: GeoJSON, KML, KMZ, shapefile or GeoPackage. May be repeated."
_DEPTH = "GEBCO, ETOPO, EMODnet or Copernicus depths. By default ETOPO 2022 is fetched."
_SAILED = "The file is a record, such as an AIS export: clean it, and let it touch the shore."
_FORMATS = "CSV, GeoJSON, GPX, RTZ or RTZP."
_WAIT = "Let the ship leave late or heave to, until a storm or ice has passed."
_FORECAST = f"{', '.join(KINDS)}, or a quoted glob of archived runs, which may be repeated."
_DAILY = "Whether the currents are means of a day. By default the files tell."
Texts = list[str] | None
Paths = list[Path] | None
Globs = Annotated[Texts, option("GLOB", "NetCDF, Zarr or GRIB, as a quoted glob. May be repeated.")]
Kilowatts = Annotated[float | None, option("KW", "In place of the power model's own.")]


def _describe(result: dict) -> str:
    line = "{hours:.2f} h over {km:.1f} km"
    baseline = "{baseline_hours:.2f} h"
    if "energy_kwh" in result:
        line += ", from {start} to {arrival}\n"
        line += "{energy_kwh:,.0f} kWh: {fuel_tonnes:.1f} t of fuel, {co2_tonnes:.1f} t of CO2"
        baseline = "{baseline_energy_kwh:,.0f} kWh"
    if result["gain_percent"] is not None:
        line += f"; baseline {baseline}, gain {{gain_percent:z.2f}} %"
    if result["waited_hours"] and "energy_kwh" not in result:
        line += "; waits {waited_hours:.2f} h"
    if result["least_depth_m"] is not None:
        line += "; least depth {least_depth_m:.1f} m"
    if result["hindsight_hours"] is not None:
        best = (
            "{hindsight_energy_kwh:,.0f} kWh"
            if "energy_kwh" in result
            else "{hindsight_hours:.2f} h"
        )
        line += f"\nReplans: {{replans}}; hindsight {best}"
        line += ", regret {regret_percent:z.2f} %" * (result["regret_percent"] is not None)
        line += "; {late_hours:.2f} h late" * bool(result["late_hours"])
    if met := [f"{text} {result[key]:.1f} h" for key, text in HAZARDS.items() if result[key]]:
        line += f"\nHazards: {', '.join(met)}"
    if result["recorded_hours"] is not None:
        line += "\nThe ship took {recorded_hours:.2f} h."
    if result["best_hours"] is not None:
        saved = result["hours"] - result["best_hours"]
        line += "\nIn the model the best route takes {best_hours:.2f} h, and would have saved "
        line += f"{saved:.2f} h ({{saving_percent:.2f}} %)."
    return line.format(**result)


def _sail(
    call: Callable[..., Any],
    method: str | None,
    *,
    speed: Annotated[str | None, option("S", "In calm water: 12, 12kn or 6m/s.")] = None,
    depart: Annotated[str | None, option("TIME", "UTC. By default, when the data begins.")] = None,
    currents: Globs = None,
    waves: Globs = None,
    weather: options.Weather = None,
    ecmwf_run: options.EcmwfRun = None,
    member: options.Member = None,
    current_variables: options.CurrentVariables = None,
    wave_variables: options.WaveVariables = None,
    wave_direction: options.WaveDirection = None,
    daily_means: Annotated[bool | None, typer.Option(help=_DAILY)] = None,
    wave_model: Annotated[WaveModel, typer.Option(help="The speed loss.")] = Ship.wave_model,
    length: options.Length = Ship.length_m,
    displacement: options.Displacement = Ship.displacement_m3,
    speed_loss: Annotated[Path | None, option("FILE", "A table of speed lost to waves.")] = None,
    roll_period: Annotated[float | None, option("S", "To count hours of resonant roll.")] = None,
    objective: Annotated[ObjectiveName, typer.Option(help="What to minimise.")] = "time",
    arrive_by: Annotated[str | None, option("TIME", "The deadline, for the least fuel.")] = None,
    wind: Globs = None,
    power_model: Annotated[str, option("NAME", _MODELS)] = str(Engine.model),
    ballast: Annotated[bool, typer.Option("--ballast", help="The ship is not laden.")] = False,
    min_power: Kilowatts = None,
    max_power: Kilowatts = None,
    fuel_rate: Annotated[float, option("G", "Grams of fuel a kWh.")] = Engine.fuel_g_per_kwh,
    no_go: Annotated[Paths, option("FILE", _ZONES)] = None,
    clearance: Annotated[float, option("KM", "The least distance from the coast.")] = 0.0,
    max_wave_height: Annotated[float | None, option("M", "The highest waves to meet.")] = None,
    via: Annotated[Texts, option("PLACE", "A place to pass through. May be repeated.")] = None,
    canal: Annotated[Texts, option("NAME", "Open suez or panama. May be repeated.")] = None,
    draught: Annotated[float | None, option("M", "The ship's. Depth counts only with it.")] = None,
    under_keel: Annotated[float | None, option("M", "By default 10 % of the draught.")] = None,
    depth: Annotated[Texts, option("GLOB", _DEPTH)] = None,
    polar: Annotated[bool, typer.Option("--polar", help="Open polar water.")] = False,
    may_wait: Annotated[bool, typer.Option("--may-wait", help=_WAIT)] = False,
    out: Annotated[Paths, option("FILE", _OUT)] = None,
    as_json: AsJson = False,
) -> None:
    """Make a call of the API with the options that the commands share, and report its result."""
    from seaway.routing.route_files import MAP, PAGE, check_format
    from seaway.solver.warm_up import compiling_meanwhile

    for path in out or ():
        check_format(path, MAP, PAGE)
    hints = options.hints_of(current_variables, wave_variables, wave_direction, daily_means, member)
    fields: dict[str, Any] = {
        name: {"files": files, **dict(zip(HINT_KEYS, hints[name], strict=False))}
        for name, files in (("currents", currents), ("waves", waves), ("wind", wind))
        if files
    }
    fields["weather"] = options.service_of(weather, ecmwf_run)
    constraints = Constraints(
        no_go=no_go or (),
        clearance_km=clearance,
        max_wave_height_m=max_wave_height,
        via=via or (),
        canals=canal or (),
        draught_m=draught,
        under_keel_m=under_keel,
        depth=depth or (),
        polar=polar,
        may_wait=may_wait,
    )
    ship = Ship(length, displacement, wave_model, speed_loss, roll_period)
    engine = Engine(
        model=power_model,
        loading="ballast" if ballast else "laden",
        min_kw=min_power,
        max_kw=max_power,
        fuel_g_per_kwh=fuel_rate,
    )
    terms = {"speed": speed, "depart": depart, "objective": objective, "arrive_by": arrive_by}
    with compiling_meanwhile(method or DEFAULT_METHODS[objective], objective):
        result = call(ship=ship, engine=engine, constraints=constraints, **terms, **fields)
    for path in out or ():
        if result.status != "ok":
            print(f"Note: {path} is not written, as there is no valid route.", file=sys.stderr)
            continue
        with writing(path):
            result.write(path)
    if result.status == "ok" and not draught:
        print("Note: Depth was not checked. Give --draught to keep off shoals.", file=sys.stderr)
    report(result.to_dict(), as_json, _describe)


def _with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """Typer reads a command's signature. This one's `**shared` becomes the options of `_sail`."""
    *own, _ = inspect.signature(command).parameters.values()
    _, _, *shared = inspect.signature(_sail).parameters.values()
    command.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    return command


@_with_shared_options
def route(
    origin: Annotated[str, _FROM],
    destination: Annotated[str, _TO],
    method: Annotated[str | None, option("NAME", _METHODS)] = None,
    **shared: Any,
) -> None:
    """Find the route for one voyage. Without weather files the sea is calm."""
    _sail(partial(seaway.route, origin, destination, method=method), method, **shared)


@_with_shared_options
def replay(
    origin: Annotated[str, _FROM],
    destination: Annotated[str, _TO],
    forecast: Annotated[list[str], option("KIND|GLOB", _FORECAST)],
    replan_hours: Annotated[float, option("H", "The time between plans.")] = REPLAN_HOURS,
    horizon_days: Annotated[float, option("D", "How far a forecast sees.")] = HORIZON_DAYS,
    method: Annotated[str | None, option("NAME", _METHODS)] = None,
    **shared: Any,
) -> None:
    """Sail one voyage on what was known at the time. The weather files are the truth."""
    own: dict[str, Any] = {"replan_hours": replan_hours, "horizon_days": horizon_days}
    _sail(
        partial(seaway.replay, origin, destination, forecast=forecast, method=method, **own),
        method,
        **shared,
    )


@_with_shared_options
def score(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FORMATS)],
    origin: Annotated[str | None, _FROM] = None,
    destination: Annotated[str | None, _TO] = None,
    as_sailed: Annotated[bool, typer.Option("--as-sailed", help=_SAILED)] = False,
    select: Annotated[Texts, option("COLUMN=VALUE", "Pick one ship or track of several.")] = None,
    **shared: Any,
) -> None:
    """Referee a route file: check its ends and the land, and work out its time afresh."""
    for text in (text for text in select or () if "=" not in text):
        raise InputError(f"--select is '{text}'. Write it as COLUMN=VALUE, as in MMSI=219000001.")
    own: dict[str, Any] = {"origin": origin, "destination": destination, "as_sailed": as_sailed}
    selection = dict(text.split("=", 1) for text in select or ())
    _sail(partial(seaway.score, file, select=selection, **own), BASELINE, **shared)
