"""`front`: the reference method. A wide search, then several candidates polished to convergence."""

from dataclasses import dataclass

from seaway.geo.sphere import Track
from seaway.methods.front.alternatives import alternatives
from seaway.methods.front.newton import converge, hug_capes
from seaway.methods.front.reweave import best_in_corridor, spliced
from seaway.methods.registry import check_range
from seaway.voyage.voyage import Found, Voyage

_LEGS = 150
"""Candidates are compared with about this many legs."""
_FINALISTS = 2


@dataclass(frozen=True)
class Settings:
    cells: int = 80_000
    """The most H3 cells to lay over the region, land included."""
    candidates: int = 6
    """The most distinct tracks to take from that grid. The baseline is one more."""

    def __post_init__(self) -> None:
        check_range(self, "cells", int, 1000, 1_000_000)
        check_range(self, "candidates", int, 1, 50)


def find_track(voyage: Voyage, settings: Settings) -> Found:
    steps = voyage.baseline.seconds[-1] / voyage.referee.step_seconds / _LEGS

    def improved(track: Track) -> Track:
        return converge(voyage, best_in_corridor(voyage, track, steps), steps)

    rough = alternatives(voyage, settings.cells, settings.candidates)
    pool = [converge(voyage, track, steps) for track in (voyage.passage, *rough)]
    pool += [improved(track) for track in (voyage.passage, *rough)]
    pool.append(converge(voyage, spliced(voyage, pool), steps))
    pool.append(improved(min(pool, key=voyage.seconds)))
    finalists = sorted(pool, key=voyage.seconds)[:_FINALISTS]
    fine = min(steps, 1.0)
    finalists += [hug_capes(voyage, converge(voyage, track, fine)) for track in finalists]
    best = min(finalists, key=voyage.seconds)
    if voyage.seconds(best) < voyage.baseline.seconds[-1]:
        return Found(best)
    return Found(
        voyage.passage, ("No track was quicker than the baseline, so this is the baseline.",)
    )
