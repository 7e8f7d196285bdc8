"""What every source of weather gives a study: its time steps, and the file behind each."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from seaway.cache.store import file_digest
from seaway.io.times import time_label
from seaway.weather.timeline import Timeline, block_of
from seaway.weather.variables import Hints


def by_week(steps: Iterable[int]) -> dict[str, list[int]]:
    return {time_label(week): list(group) for week, group in itertools.groupby(steps, block_of)}


class Source(ABC):
    """One field. A region is known by its name, and a week by its Sunday."""

    def __init__(self, name: str, timeline: Timeline, step_deg: float, hints: Hints) -> None:
        self.name, self.timeline, self.step_deg, self.hints = name, timeline, step_deg, hints
        self.weeks = by_week(timeline.steps)
        self._file_digest = cache(file_digest)  # One large Zarr store may serve every cube.

    @abstractmethod
    def files(self, region: str, week: str) -> dict[int, str]:
        """The file of each time step of a cube."""

    def is_given(self, file: str) -> bool:
        """Whether the file exists already, so that no job has to make it."""
        return True

    def digests(self, region: str, week: str) -> list[str]:
        """Of the files behind a cube, as far as they exist."""
        paths = map(Path, sorted(set(self.files(region, week).values())))
        return [self._file_digest(path) if path.exists() else "" for path in paths]
