"""Go by way of the baseline's corners, where land defeats a method made for open water."""

from collections.abc import Callable

import numpy as np

from seaway.geo.tracks import Track, as_track, length_m, unit_vectors
from seaway.routing.voyage import Voyage
from seaway.sailing.route import Plan

Attempt = Callable[[Track, Track], Track | None]
"""Given the track so far and the next part of the baseline, a track between that part's ends."""


def _sharpest(part: Track) -> int:
    """The corner that lengthens the direct way between the ends the most."""
    vectors = unit_vectors(part)
    detour = sum(np.arccos((vectors @ vectors[end]).clip(-1.0, 1.0)) for end in (0, -1))
    return 1 + int(np.argmax(np.asarray(detour)[1:-1]))


def by_corners(voyage: Voyage, attempt: Attempt, shortest_m: float) -> Plan:
    """Try the whole voyage. Where an attempt fails, split that part at a corner and try each half.

    A part under `shortest_m`, or a single leg that fails, is sailed as the baseline sails it.
    """
    track, waiting = voyage.passage[:1], [voyage.passage]
    parts, borrowed_m = 0, 0.0
    while waiting:
        part = waiting.pop()
        metres = length_m(part)
        found = attempt(track, part) if metres >= shortest_m else None
        if found is None and len(part) > 2 and metres >= shortest_m:
            corner = _sharpest(part)
            waiting += [part[corner:], part[: corner + 1]]
            continue
        if found is None:
            found, borrowed_m = part, borrowed_m + metres
        track, parts = as_track(np.vstack([track, found[1:]])), parts + 1
    notes = []
    if parts > 1:
        notes += [f"The direct search failed, so it went by {parts - 1} of the baseline's corners."]
    if borrowed_m:
        notes.append(f"The search took {borrowed_m / 1000:.0f} km of its track from the baseline.")
    return Plan(track, notes=tuple(notes))
