"""`fuel_astar`: the least fuel at a fixed speed over the ground, by A*."""

from seaway.methods.fuel.fixed_speed import Settings, plan_by
from seaway.methods.fuel.network import least_energy_path
from seaway.voyage.fuel_referee import FuelReferee, Plan
from seaway.voyage.voyage import Voyage


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return plan_by(least_energy_path, voyage, referee, settings)
