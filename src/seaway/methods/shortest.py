"""`shortest`: the baseline, which takes no notice of the weather."""

from dataclasses import dataclass

from seaway.geo.sphere import Track
from seaway.voyage.voyage import Voyage


@dataclass(frozen=True)
class Settings:
    """It has none."""


def find_track(voyage: Voyage, settings: Settings) -> Track:
    return voyage.passage
