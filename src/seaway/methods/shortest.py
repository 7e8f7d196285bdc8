"""`shortest`: the baseline, which takes no notice of the weather."""

from seaway.methods.settings import MethodSettings
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan


def find_plan(voyage: Voyage, settings: MethodSettings) -> Plan:
    return Plan(voyage.passage)
