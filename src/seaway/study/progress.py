"""The time that a run has left, from how long its jobs of each kind have taken."""

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping


def format_duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


class Progress:
    """`kinds` gives each job to come its kind. Jobs of one kind take about as long."""

    def __init__(
        self, kinds: Mapping[int, Hashable], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._kinds, self._clock, self._began = kinds, clock, clock()
        self._waiting, self._done = Counter(kinds.values()), Counter[Hashable]()
        self._spent: dict[Hashable, float] = defaultdict(float)
        self._started: dict[int, float] = {}

    def start(self, job: int) -> None:
        self._started[job] = self._clock()

    def finish(self, job: int) -> None:
        if job in self._started and job in self._kinds:
            kind = self._kinds[job]
            self._spent[kind] += self._clock() - self._started.pop(job)
            self._done[kind] += 1
            self._waiting[kind] -= 1

    def seconds_left(self) -> float | None:
        """A kind that has not run yet is taken to be like the mean job so far."""
        spent = sum(self._spent.values())
        if not spent:
            return None
        usual = spent / self._done.total()
        work = sum(
            count * (self._spent[kind] / self._done[kind] if self._done[kind] else usual)
            for kind, count in self._waiting.items()
        )
        return work * (self._clock() - self._began) / spent

    def line(self) -> str:
        left, gone = self.seconds_left(), format_duration(self._clock() - self._began)
        return f"{gone} gone" + (f", about {format_duration(left)} left" if left else "")
