"""A voyage, as a method receives it: two ends, the weather, the open water and the baseline."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from seaway.errors import ClosedWaterError, HighSeasError, VoyageError
from seaway.geo.grid import Region
from seaway.geo.open_water import (
    BASELINE_MARGIN_M,
    METHOD_MARGIN_M,
    OpenWater,
    legs_open,
    points_open,
)
from seaway.geo.passage import cached_passage
from seaway.geo.sphere import (
    Floats,
    Track,
    as_track,
    densify,
    format_position,
    leg_lengths_m,
    length_m,
)
from seaway.routing.closures import Closures
from seaway.routing.referee import Referee
from seaway.sailing.route import Route


class Found(NamedTuple):
    """What a method returns."""

    track: Track
    notes: tuple[str, ...] = ()
    explored_nodes: int | None = None
    """By a method that is one search of a graph."""


@dataclass(frozen=True)
class Voyage:
    referee: Referee
    region: Region
    """Where a search may roam."""
    closures: Closures
    passage: Track
    """The shortest track through open water: the origin, its corners, the destination."""
    baseline: Route
    """That track, written and timed."""

    @property
    def water(self) -> OpenWater:
        return self.closures.water

    def avoiding(self, met: ClosedWaterError) -> "Voyage":
        """With the patch that a route met closed. Searches need an open passage, so it moves."""
        closures, passage = self.closures.widened(met), self.passage
        if not legs_open(closures.water, passage, METHOD_MARGIN_M).all():
            try:
                passage = _detour(self.referee, passage, closures.water)
            except VoyageError:
                raise met from None
        return replace(self, closures=closures, passage=passage)

    def in_legs(self, track: Track, steps: float) -> tuple[Track, Floats]:
        """The track with legs of so many time steps, and how many pieces to sail each in."""
        spaced = self.referee.respace(track, self.water, steps)
        piece_m = self.referee.piece_m(track) * (2.0 if steps > 1 else 1.0)
        return spaced, np.maximum(np.round(leg_lengths_m(spaced) / piece_m), 1.0)

    def seconds(self, track: Track) -> float:
        """How long this track would take once written."""
        return float(self.referee.sail(self.referee.as_written(track, self.water))[-1])


def _first_with_data(passage: Track, water: OpenWater) -> str:
    """As the end of a sentence. Ocean models stop well short of most quays."""
    way = densify(as_track(passage), 1000.0).round(4)
    for k in np.flatnonzero(points_open(water, way, 300.0))[:1]:
        km = length_m(way[: k + 1]) / 1000
        return f", or put that end at {format_position(way[k])}, {km:.0f} km along the way"
    return ""


def _detour(referee: Referee, passage: Track, water: OpenWater) -> Track:
    """The shortest track between the same ends through these waters."""
    ends, names = passage[[0, -1]], " or ".join(field.name for field in referee.fields)
    for end in np.flatnonzero(~points_open(water, ends, BASELINE_MARGIN_M)):
        raise VoyageError(
            "out_of_data",
            f"The voyage {('starts', 'ends')[end]} at {format_position(ends[end])}, in water "
            f"without {names} (a river, ice, a hole or the files' edge). Use files that cover it"
            f"{_first_with_data(passage[::-1] if end else passage, water)}.",
        )
    origin, destination = ((float(lat), float(lon)) for lat, lon in ends)
    track = cached_passage(water, origin, destination, referee.rules.fairway.key)
    if track is None:
        raise VoyageError(
            "no_route",
            f"Every way between the two ends leads through water without {names} (ice, a hole, "
            "the files' edge or the region's). Use files that cover more, widen the region, or "
            "give a via point.",
        )
    return track


def plan_voyage(
    referee: Referee,
    passage: Track,
    region: Region,
    sail: Callable[[Track, OpenWater], Route] | None = None,
) -> Voyage:
    """Find the baseline, given the shortest passage when only land is in the way.

    `sail` makes a judged route of a passage, for another objective than time.
    """
    sail = sail or (lambda track, water: referee.judge(referee.as_written(track, water)))
    closures = Closures(referee, [(lat, lon) for lat, lon in passage[[0, -1]].tolist()])
    high_seas = None
    while True:
        try:
            if not legs_open(closures.water, passage, METHOD_MARGIN_M).all():
                passage = _detour(referee, passage, closures.water)
        except VoyageError:
            if high_seas is None:
                raise
            fix = "No way round them was found. Depart at another time, or raise the limit."
            raise VoyageError("no_route", f"{high_seas} {fix}") from None
        try:
            baseline = sail(passage, closures.water)
            return Voyage(referee, region, closures, passage, baseline)
        except ClosedWaterError as met:
            high_seas = high_seas or (met if isinstance(met, HighSeasError) else None)
            closures = closures.widened(met)
