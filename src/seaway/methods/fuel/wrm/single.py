"""`wrm`: narrows in on the best route so far."""

from seaway.methods.fuel.wrm.search import WRM_PHASES, Search, Settings
from seaway.voyage.fuel_referee import FuelReferee, Plan
from seaway.voyage.voyage import Voyage


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return Search(voyage, referee, settings).in_phases(WRM_PHASES)
