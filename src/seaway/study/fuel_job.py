"""One route job under the fuel objective."""

from functools import cache
from pathlib import Path
from typing import Any

from seaway.geo.grid import Region
from seaway.geo.passage import sea_passage
from seaway.geo.region import region_around
from seaway.geo.sphere import Track
from seaway.io.times import DAY
from seaway.methods.fuel.solve import solve_fuel
from seaway.methods.registry import FUEL_METHODS, Method, load_method
from seaway.objectives.fuel import FuelReferee
from seaway.routing.referee import Referee
from seaway.ship.engine import Engine
from seaway.ship.model import Ship
from seaway.solver.result import Result
from seaway.study.route_job import carry_out


def run_fuel_job(order: dict[str, Any], route_path: Path, result_path: Path) -> None:
    def solver(referee: Referee, passage: Track, region: Region, method: Method) -> Result:
        deadline = referee.departure + order["allowed_seconds"]
        return solve_fuel(
            FuelReferee(referee, Engine(**order["engine"]), deadline), passage, region, method
        )

    compile_fuel_methods(order["method"])
    carry_out(
        order,
        load_method(order["method"], order["settings"], "fuel"),
        solver,
        route_path,
        result_path,
    )


@cache
def compile_fuel_methods(*names: str) -> None:
    """Sail a short, calm voyage with these methods, or with all, to have their kernels at hand."""
    passage = sea_passage((35.0, -150.0), (35.0, -148.0))
    referee = FuelReferee(Referee(Ship(), 12.0, 0, []), Engine(), DAY // 2)
    for name in names or FUEL_METHODS:
        slight = {"effort": 0.01} if name.startswith("wrm") else {}
        solve_fuel(referee, passage, region_around([passage]), load_method(name, slight, "fuel"))
