"""The ways in which a request fails without Seaway being at fault."""

from typing import Literal

Status = Literal[
    "ok",
    "crosses_land",
    "wrong_endpoints",
    "breaks_constraint",
    "out_of_data",
    "no_route",
    "method_failed",
]


class InputError(ValueError):
    """A file, value or setting that cannot be used. The message names the cause and the fix."""


class FatalError(InputError):
    """One that each further job would meet too: a full disk, or an account that is refused."""


class VoyageError(Exception):
    """Sound input that has no valid route. It ends as a result with this status and reason."""

    def __init__(self, status: Status, reason: str) -> None:
        super().__init__(reason)
        self.status = status


class WeatherTooShortError(VoyageError):
    """The voyage outlasts the weather that was prepared for it, though the source has more."""


class ClosedWaterError(VoyageError):
    """A route is at this position, between these seconds after departure, in water without data."""

    def __init__(
        self, reason: str, position: tuple[float, float], seconds: tuple[float, float]
    ) -> None:
        super().__init__("out_of_data", reason)
        self.position, self.seconds = position, seconds


class HighSeasError(ClosedWaterError):
    """There and then, the waves are higher than the limit."""

    def __init__(
        self,
        reason: str,
        position: tuple[float, float],
        seconds: tuple[float, float],
        limit_m: float,
    ) -> None:
        super().__init__(reason, position, seconds)
        self.status, self.limit_m = "breaks_constraint", limit_m
