"""Where a field comes from: a user's files, the synthetic ocean, or downloads."""

import itertools
import time
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from seaway.cache.store import file_digest
from seaway.errors import InputError
from seaway.geo.grid import Region
from seaway.io.layout import SYNTHETIC
from seaway.io.times import DAY, parse_time, time_label
from seaway.study.config.weather import CopernicusConfig, WeatherConfig
from seaway.weather.sources.copernicus.datasets import DATASETS, Subset, box_for, datasets_of
from seaway.weather.sources.files import scan
from seaway.weather.timeline import BLOCK_SECONDS, Timeline, block_of
from seaway.weather.variables import FIELDS, Hints


def by_week(steps: Iterable[int]) -> dict[str, list[int]]:
    return {time_label(week): list(group) for week, group in itertools.groupby(steps, block_of)}


class Supply:
    """The time steps that a field has, and the file behind each step of each cube."""

    def __init__(self, timeline: Timeline, step_deg: float, hints: Hints) -> None:
        self.timeline, self.step_deg, self.hints = timeline, step_deg, hints
        self._weeks = by_week(timeline.steps)
        self._fingerprint = cache(file_digest)  # One large Zarr store may serve every cube.

    def files(self, region: str, week: str) -> dict[int, str]:
        raise NotImplementedError

    def is_given(self, file: str) -> bool:
        """Whether the file is there for good, and not for a job to make."""
        return False

    def content(self, region: str, week: str) -> list[str]:
        """Digests of the files behind a cube, unless the config alone decides what is in them."""
        files = sorted(set(self.files(region, week).values()))
        return [self._fingerprint(Path(file)) if Path(file).exists() else "" for file in files]


class _Files(Supply):
    def __init__(self, field: str, patterns: list[str], hints: Hints) -> None:
        self._found = scan(patterns, field, hints)
        super().__init__(self._found.timeline, self._found.step_deg, self._found.hints)

    def files(self, region: str, week: str) -> dict[int, str]:
        return {seconds: str(self._found.files[seconds]) for seconds in self._weeks[week]}

    def is_given(self, file: str) -> bool:
        return True


class _Synthetic(Supply):
    def __init__(self, field: str, resolution_deg: float, span: tuple[int, int]) -> None:
        self._field = field
        steps = range(*span, FIELDS[field].copernicus_step_seconds)
        super().__init__(Timeline(steps), resolution_deg, Hints())

    def files(self, region: str, week: str) -> dict[int, str]:
        made = SYNTHETIC.format(field=self._field, region=region, week=week)
        return dict.fromkeys(self._weeks[week], made)

    def content(self, region: str, week: str) -> list[str]:
        return []


class Downloads(Supply):
    """Only the days that a voyage may use are fetched, and never one that is already here."""

    def __init__(
        self, field: str, config: CopernicusConfig, folder: str, span: tuple[int, int]
    ) -> None:
        self.config, self._folder = config, Path(folder).expanduser()
        self._name = config.dataset or datasets_of(field)[0]
        dataset = DATASETS[self._name]
        steps = Subset(self._name, Region(0, 0, 0, 0), span[0] - DAY, span[1]).steps
        timeline = Timeline(steps, DAY // 2 * dataset.daily_means)
        super().__init__(timeline, dataset.step_deg, Hints(dataset.daily_means))
        self._missing: dict[str, Subset] = {}
        self._files: dict[str, dict[int, str]] = {}

    def _check_days(self, first: int, last: int) -> None:
        dataset = DATASETS[self._name]
        needs = (
            f"weather.{dataset.field}: The study needs {time_label(first)} to {time_label(last)}"
        )
        if first < parse_time(dataset.first_day):
            earlier = datasets_of(dataset.field)[-1]
            fix = "" if earlier == self._name else f", or use the dataset {earlier}"
            raise InputError(
                f"{needs}, and {self._name} starts on {dataset.first_day}. Depart later{fix}."
            )
        if last + DAY > time.time():
            raise InputError(
                f"{needs}, and a download is kept for good, so it cannot hold a forecast. Depart "
                "earlier, lower max_duration_factor, or give the forecast under 'files'."
            )

    def _kept(self, box: Region) -> list[Subset]:
        folder = self._folder / Subset(self._name, box, 0, 0).folder
        paths = sorted(folder.glob("????-??-??_????-??-??.nc"))
        return [Subset(self._name, box, *map(parse_time, path.stem.split("_"))) for path in paths]

    def reserve(self, needed: Mapping[str, tuple[Region, set[int]]]) -> dict[str, Subset]:
        """Given each region and the steps that its voyages may use, the pieces to fetch by path."""
        boxes = {name: box_for(self._name, region) for name, (region, _) in needed.items()}
        days = {name: {s - s % DAY for s in steps} for name, (_, steps) in needed.items()}
        for box in dict.fromkeys(boxes.values()):
            sharing = [name for name in boxes if boxes[name] == box]
            pieces = self._kept(box)
            have = {day for p in pieces for day in range(p.first_day, p.last_day + 1, DAY)}
            lacking = sorted(set().union(*(days[name] for name in sharing)) - have)
            if lacking:
                self._check_days(lacking[0], lacking[-1])
            # A run of days ends with its week, since the toolbox holds a whole request in memory.
            for _, run in itertools.groupby(
                enumerate(lacking), lambda day: (day[1] - DAY * day[0], block_of(day[1]))
            ):
                run_days = [day for _, day in run]
                pieces.append(Subset(self._name, box, run_days[0], run_days[-1]))
                self._missing[str(self._folder / pieces[-1].name)] = pieces[-1]
            paths: dict[int, str] = {}
            for piece in pieces:
                paths |= dict.fromkeys(piece.steps, str(self._folder / piece.name))
            for name in sharing:
                self._files[name] = {s: p for s, p in paths.items() if s - s % DAY in days[name]}
        return self._missing

    def files(self, region: str, week: str) -> dict[int, str]:
        paths = self._files[region]
        return {seconds: paths[seconds] for seconds in self._weeks[week] if seconds in paths}

    def is_given(self, file: str) -> bool:
        return file not in self._missing


def supply_of(field: str, weather: WeatherConfig, first: int, last: float) -> Supply:
    """For voyages between these two times."""
    source = weather.sources[field]
    if source.files:
        return _Files(field, source.files, source.hints(field))
    span = block_of(first), block_of(int(last)) + 2 * BLOCK_SECONDS
    if source.synthetic:
        return _Synthetic(field, source.synthetic.resolution_deg, span)
    assert source.copernicus
    return Downloads(field, source.copernicus, weather.download_folder, span)
