"""`seaway route` and `seaway score`: one voyage, without the workflow."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

import seaway
from seaway.cli import options
from seaway.cli.options import AsJson, report, writing
from seaway.constraints.options import Constraints
from seaway.ship.model import Engine, Ship


def _describe(result: dict) -> str:
    line = "{hours:.2f} h over {km:.1f} km"
    baseline = "{baseline_hours:.2f} h"
    if "energy_kwh" in result:
        line += ", from {start} to {arrival}\n"
        line += "{energy_kwh:,.0f} kWh: {fuel_tonnes:.1f} t of fuel, {co2_tonnes:.1f} t of CO2"
        baseline = "{baseline_energy_kwh:,.0f} kWh"
    if result["gain_percent"] is not None:
        line += f"; baseline {baseline}, gain {{gain_percent:z.2f}} %"
    return line.format(**result)


def _sail(
    call: Callable[..., Any],
    *,
    speed: options.Speed = None,
    depart: options.Depart = None,
    currents: options.Globs = None,
    waves: options.Globs = None,
    current_variables: options.CurrentVariables = None,
    wave_variables: options.WaveVariables = None,
    wave_direction: options.WaveDirection = None,
    daily_means: options.DailyMeans = None,
    wave_model: options.Formula = Ship.wave_model,
    length: options.Length = Ship.length_m,
    displacement: options.Displacement = Ship.displacement_m3,
    speed_loss: options.SpeedLoss = None,
    objective: options.Goal = "time",
    arrive_by: options.ArriveBy = None,
    wind: options.Globs = None,
    power_model: options.PowerModel = str(Engine.model),
    ballast: options.Ballast = False,
    min_power: options.Kilowatts = None,
    max_power: options.Kilowatts = None,
    fuel_rate: options.FuelRate = Engine.fuel_g_per_kwh,
    no_go: options.NoGo = None,
    clearance: options.ClearanceKm = 0.0,
    max_wave_height: options.MaxWaveHeightM = None,
    via: options.Via = None,
    canal: options.Canal = None,
    out: options.Out = None,
    as_json: AsJson = False,
) -> None:
    """Make a call of the API with the options that both commands have, and report its result."""
    from seaway.routing.route_files import MAP, check_format

    for path in out or ():
        check_format(path, MAP)
    hints = options.hints_of(current_variables, wave_variables, wave_direction, daily_means)
    weather = {
        name: {"files": files, **hints[name]._asdict()}
        for name, files in (("currents", currents), ("waves", waves), ("wind", wind))
        if files
    }
    constraints = Constraints(
        no_go=no_go or (),
        clearance_km=clearance,
        max_wave_height_m=max_wave_height,
        via=via or (),
        canals=canal or (),
    )
    ship = Ship(length, displacement, wave_model, speed_loss)
    engine = Engine(
        model=power_model,
        loading="ballast" if ballast else "laden",
        min_kw=min_power,
        max_kw=max_power,
        fuel_g_per_kwh=fuel_rate,
    )
    terms = {"objective": objective, "arrive_by": arrive_by, "engine": engine}
    result = call(
        speed=speed, depart=depart, ship=ship, constraints=constraints, **terms, **weather
    )
    for path in out or () if result.status == "ok" else ():
        with writing(path):
            result.write(path)
    report(result.to_dict(), as_json, _describe)


def _with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """Typer reads a command's signature. This one's `**shared` becomes the options of `_sail`."""
    *own, _ = inspect.signature(command).parameters.values()
    _, *shared = inspect.signature(_sail).parameters.values()
    command.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    return command


@_with_shared_options
def route(
    origin: Annotated[str, options.FROM],
    destination: Annotated[str, options.TO],
    method: options.MethodOption = None,
    **shared: Any,
) -> None:
    """Find the route for one voyage. Without weather files the sea is calm."""
    _sail(lambda **given: seaway.route(origin, destination, method=method, **given), **shared)


@_with_shared_options
def score(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, GeoJSON, GPX or RTZ.")],
    origin: Annotated[str | None, options.FROM] = None,
    destination: Annotated[str | None, options.TO] = None,
    **shared: Any,
) -> None:
    """Referee a route file: check its ends and the land, and work out its time afresh."""
    ends: dict[str, Any] = {"origin": origin, "destination": destination}
    _sail(lambda **given: seaway.score(file, **ends, **given), **shared)
