"""`fuel_annealing`: as `fuel_astar`, on the same graph, by simulated annealing."""

from dataclasses import dataclass

from seaway.methods.energy_graph import annealed_path
from seaway.methods.fixed_speed import Settings as GridSettings
from seaway.methods.fixed_speed import plan_by
from seaway.methods.registry import check_range
from seaway.objectives.fuel import FuelReferee, Plan
from seaway.routing.voyage import Voyage


@dataclass(frozen=True)
class Settings(GridSettings):
    seed: int = 0
    effort: float = 8.0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_range(self, "seed", int, 0, 2**32 - 1)
        check_range(self, "effort", float, 0.01, 100)


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return plan_by(
        lambda network, _: annealed_path(network, settings.seed, settings.effort),
        voyage,
        referee,
        settings,
    )
