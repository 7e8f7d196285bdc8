"""`wrm_rs`: keeps several distinct routes in play, and drops one in each phase."""

from seaway.methods.wrm.search import WRM_RS_PHASES, Search, Settings
from seaway.objectives.fuel import FuelReferee, Plan
from seaway.routing.voyage import Voyage


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return Search(voyage, referee, settings).in_phases(WRM_RS_PHASES)
