"""`shortest`: the baseline, which takes no notice of the weather."""

from dataclasses import dataclass

from seaway.routing.voyage import Found, Voyage


@dataclass(frozen=True)
class Settings:
    """It has none."""


def find_track(voyage: Voyage, settings: Settings) -> Found:
    return Found(voyage.passage)
