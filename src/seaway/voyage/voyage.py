"""A voyage, as a method receives it: two ends, the weather, the open water and the baseline."""

from dataclasses import dataclass

import numpy as np

from seaway.errors import VoyageError
from seaway.geo.grid import Region
from seaway.geo.passage import cached_passage
from seaway.geo.sphere import Track
from seaway.geo.waters import BASELINE_MARGIN_M, METHOD_MARGIN_M, Waters, legs_open, points_open
from seaway.voyage.referee import Referee
from seaway.voyage.route import Route


@dataclass(frozen=True)
class Voyage:
    referee: Referee
    region: Region
    """Where a search may roam."""
    waters: Waters
    """Open from the departure until the baseline arrives."""
    passage: Track
    """The shortest track through those waters: the origin, its corners, the destination."""
    baseline: Route
    """That track, written and timed."""

    def seconds(self, track: Track) -> float:
        """How long this track would take once written."""
        return float(self.referee.sail(self.referee.as_written(track, self.waters))[-1])


def _detour(referee: Referee, passage: Track, until: float) -> Track:
    """The shortest track that also avoids the water that is closed at any time up to `until`."""
    waters, ends = referee.waters_during(0.0, until), passage[[0, -1]]
    for end in np.flatnonzero(~points_open(waters, ends, BASELINE_MARGIN_M)):
        subject = ("The voyage starts at", "The voyage ends at")[end]
        raise referee.no_data_at(ends[end], 0.0, until, subject)
    origin, destination = ((float(lat), float(lon)) for lat, lon in ends)
    track = cached_passage(waters, origin, destination)
    if track is None:
        names = " or ".join(field.name for field in referee.fields)
        raise VoyageError(
            "no_route",
            f"Every way between the two ends leads through water without {names} (ice, a hole, "
            "the files' edge or the region's). Use files that cover more, or widen the region.",
        )
    return track


def plan_voyage(referee: Referee, passage: Track, region: Region) -> Voyage:
    """Find the baseline, given the shortest passage when only land is in the way."""
    until = 0.0
    while True:  # A detour takes longer, and more water may close in that time.
        waters = referee.waters_during(0.0, until)
        if not legs_open(waters, passage, METHOD_MARGIN_M).all():
            passage = _detour(referee, passage, until)
        written = referee.as_written(passage, waters)
        arrival = float(referee.sail(written)[-1])
        if arrival <= until or referee.waters_during(0.0, arrival) is waters:
            return Voyage(referee, region, waters, passage, referee.judge(written))
        until = arrival
