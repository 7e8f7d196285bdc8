"""`astar_fms`: the track of `astar`, polished by FMS."""

from dataclasses import dataclass

from seaway.methods.astar import Settings as SearchSettings
from seaway.methods.astar import find_plan as search
from seaway.methods.fms import Settings as PolishSettings
from seaway.methods.fms import polish
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan


@dataclass(frozen=True)
class Settings(PolishSettings, SearchSettings):
    """Those of both steps."""


def find_plan(voyage: Voyage, settings: Settings) -> Plan:
    found = search(voyage, settings)
    return found._replace(track=polish(voyage, found.track, settings))
