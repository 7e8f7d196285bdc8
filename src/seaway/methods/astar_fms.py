"""`astar_fms`: the track of `astar`, polished by FMS."""

from seaway.methods import astar, fms
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan


class Settings(fms.Settings, astar.Settings):
    """Those of both steps."""


def find_plan(voyage: Voyage, settings: Settings) -> Plan:
    return fms.polished(voyage, astar.find_plan(voyage, settings), settings)
