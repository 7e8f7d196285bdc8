"""A route that the referee has timed."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seaway.io.times import iso_time


class Route(NamedTuple):
    track: NDArray[np.float64]
    """Latitude and longitude of each waypoint."""
    seconds: NDArray[np.float64]
    """When each waypoint is reached, after the departure."""
    departure: float
    km: float
    overpowered_hours: float
    """Spent on the speed floor, or under a cross-current that the ship cannot stem."""
    power_kw: NDArray[np.float64] | None = None
    """Set on each leg, under the fuel objective."""
    energy_kwh: float | None = None

    @property
    def arrival(self) -> float:
        return self.departure + float(self.seconds[-1])

    @property
    def hours(self) -> float:
        return float(self.seconds[-1]) / 3600.0

    def stamped(self) -> list[tuple[float, float, str]]:
        """Each waypoint's latitude, longitude and time."""
        times = (iso_time(self.departure + seconds) for seconds in self.seconds.tolist())
        return [
            (lat, lon, time) for (lat, lon), time in zip(self.track.tolist(), times, strict=True)
        ]
