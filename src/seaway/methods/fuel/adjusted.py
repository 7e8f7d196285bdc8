"""`shortest_adjusted`: the shortest track, with the power of each stretch and the start chosen."""

from seaway.methods.wrm.search import Search, Settings
from seaway.objectives.fuel import FuelReferee, Plan
from seaway.routing.voyage import Voyage

__all__ = ["Settings", "find_plan"]


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return Search(voyage, referee, settings).along_the_passage()
