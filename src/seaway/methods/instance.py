"""A voyage as a researcher's own method sees it. This class is part of the public API."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from seaway.errors import VoyageError
from seaway.geo.open_water import METHOD_MARGIN_M, legs_open
from seaway.geo.positions import Position
from seaway.geo.sphere import Floats, as_track
from seaway.io.times import HOUR
from seaway.routing.submitted import checked_track
from seaway.routing.voyage import Voyage
from seaway.ship.model import KNOT
from seaway.weather.sampler import sample_many


class Instance:
    """Positions are (latitude, longitude) in degrees, and times are hours after the departure."""

    def __init__(self, voyage: Voyage) -> None:
        self._voyage = voyage
        self.baseline: list[Position] = [(lat, lon) for lat, lon in voyage.passage.tolist()]
        """The shortest track: the origin, its corners and the destination."""
        self.origin, self.destination = self.baseline[0], self.baseline[-1]
        self.knots = voyage.referee.model.ship.calm_speed / KNOT

    def is_open(self, track: Sequence[Position]) -> bool:
        """Whether every leg keeps 10 m off land and closed water."""
        return bool(legs_open(self._voyage.water, checked_track(track), METHOD_MARGIN_M).all())

    def hours(self, track: Sequence[Position]) -> float:
        """The time for a track between any ends. Infinite if it meets land or leaves the data."""
        try:
            return self._voyage.referee.judge(checked_track(track)).hours
        except VoyageError:
            return math.inf

    def currents(self, lat: ArrayLike, lon: ArrayLike, hours: ArrayLike) -> tuple[Floats, Floats]:
        """East and north, in m/s. The arguments may be numbers or arrays."""
        east, north, _ = self._sampled("currents", lat, lon, hours)
        return east, north

    def waves(self, lat: ArrayLike, lon: ArrayLike, hours: ArrayLike) -> tuple[Floats, Floats]:
        """Significant height in metres, and the degrees from north that the waves come from."""
        height, sine, cosine = self._sampled("waves", lat, lon, hours)
        return np.maximum(height, 0.0), np.degrees(np.arctan2(sine, cosine)) % 360.0

    def _sampled(self, name: str, lat: ArrayLike, lon: ArrayLike, hours: ArrayLike) -> Floats:
        """Zero for a field that the voyage lacks, and NaN outside the times prepared."""
        field = getattr(self._voyage.referee.model, name)
        lats, lons, seconds = np.broadcast_arrays(lat, lon, np.asarray(hours, np.float64) * HOUR)
        positions, seconds = (
            as_track(np.column_stack([lats.ravel(), lons.ravel()])),
            seconds.flatten(),
        )
        values = np.zeros((3, lats.size))
        values[: field.components] = sample_many(field, positions, seconds).T
        times = seconds + self._voyage.referee.departure
        for window in (f.window for f in self._voyage.referee.fields if f.name == name):
            outside = (times < window.first - window.reach) | (times > window.last + window.reach)
            values[:, outside & (not window.steady)] = np.nan
        return values.reshape(3, *lats.shape)
