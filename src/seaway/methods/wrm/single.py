"""`wrm`: narrows in on the best route so far."""

from seaway.methods.wrm.search import WRM_PHASES, Search, Settings
from seaway.objectives.fuel import FuelReferee, Plan
from seaway.routing.voyage import Voyage


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return Search(voyage, referee, settings).in_phases(WRM_PHASES)
