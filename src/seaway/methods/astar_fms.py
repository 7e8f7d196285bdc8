"""`astar_fms`: the track of `astar`, polished by FMS."""

from dataclasses import dataclass

from seaway.methods.astar import Settings as SearchSettings
from seaway.methods.astar import find_track as search
from seaway.methods.fms import Settings as PolishSettings
from seaway.methods.fms import polish
from seaway.routing.voyage import Found, Voyage


@dataclass(frozen=True)
class Settings(PolishSettings, SearchSettings):
    def __post_init__(self) -> None:
        SearchSettings.__post_init__(self)
        PolishSettings.__post_init__(self)


def find_track(voyage: Voyage, settings: Settings) -> Found:
    found = search(voyage, settings)
    return found._replace(track=polish(voyage, found.track, settings))
