"""`bees_fms`: the track of `bees`, polished by FMS."""

from seaway.methods import bees, fms
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan


class Settings(fms.Settings, bees.Settings):
    """Those of both steps."""


def find_plan(voyage: Voyage, settings: Settings) -> Plan:
    return fms.polished(voyage, bees.find_plan(voyage, settings), settings)
