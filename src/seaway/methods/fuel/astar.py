"""`fuel_astar`: the least fuel at a fixed speed over the ground, by A*."""

from seaway.methods.energy_graph import least_energy_path
from seaway.methods.fixed_speed import Settings, plan_by
from seaway.objectives.fuel import FuelReferee, Plan
from seaway.routing.voyage import Voyage


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return plan_by(least_energy_path, voyage, referee, settings)
