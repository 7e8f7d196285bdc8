"""WRM and WRM-RS (Grandcolas 2024): the track, the power of each leg and the start, together."""

from seaway.methods.wrm.search import WRM_PHASES, WRM_RS_PHASES, Search, Settings
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan


def wrm(voyage: Voyage, settings: Settings) -> Plan:
    """Narrows in on the best route so far."""
    return Search(voyage, settings).in_phases(WRM_PHASES)


def wrm_rs(voyage: Voyage, settings: Settings) -> Plan:
    """Keeps several distinct routes, and drops one in each phase."""
    return Search(voyage, settings).in_phases(WRM_RS_PHASES)


def shortest_adjusted(voyage: Voyage, settings: Settings) -> Plan:
    """Keeps the shortest track, and chooses the power of each part and the start."""
    return Search(voyage, settings).along_the_passage()
