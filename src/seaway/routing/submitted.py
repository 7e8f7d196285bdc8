"""Tracks made by others: are they tracks at all, and do they join the right places?"""

from collections.abc import Iterable, Sequence

import numpy as np

from seaway.errors import InputError, VoyageError
from seaway.geo.passage import MAX_LEG_M
from seaway.geo.positions import Position, checked_position
from seaway.geo.sphere import Track, as_track, format_position, leg_lengths_m, separation_m
from seaway.io.limits import ROUTE_KM, check_limit

_END_TOLERANCE_M = 1000.0


def checked_track(waypoints: Iterable[Sequence[float]] | Track) -> Track:
    try:
        track = as_track([checked_position(*waypoint[:2]) for waypoint in waypoints])
    except (TypeError, IndexError, KeyError):
        raise InputError("A track is a list of (latitude, longitude) pairs.") from None
    lengths = leg_lengths_m(track)
    if not lengths.any():
        raise InputError("The route goes nowhere. It needs at least two different waypoints.")
    check_limit(lengths.sum() / 1000, ROUTE_KM, "The route is {} km long", "Check its waypoints.")
    for leg in np.flatnonzero(lengths > MAX_LEG_M):
        raise InputError(
            f"Waypoints {leg + 1} and {leg + 2} are at opposite ends of the Earth. Add one between."
        )
    return track


def joined_to(track: Track, origin: Position | None, destination: Position | None) -> Track:
    """Extend the track to the places, so that stopping short of them gains nothing."""
    joined = [track[:1], track[1:-1], track[-1:]]
    for end, verb, place in ((0, "starts", origin), (-1, "ends", destination)):
        if place is None:
            continue
        metres = separation_m(track[end], place)
        if metres > _END_TOLERANCE_M:
            raise VoyageError(
                "wrong_endpoints",
                f"The route {verb} at {format_position(track[end])}, {metres / 1000:.1f} km from "
                f"{format_position(place)}.",
            )
        if metres > 1.0:
            joined[end] = as_track([track[end], place] if end else [place, track[end]])
    return as_track(np.vstack(joined))
