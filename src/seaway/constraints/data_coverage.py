"""Data coverage: a route stays where and when the weather has data.

Ice, a hole and the edge of the files all show as missing data. Water is judged at the time when
the ship is there, since ice may form behind it or clear ahead of it.
"""

import numpy as np

from seaway.constraints.base import AvoidableError, Constraint, TimedTrack
from seaway.errors import VoyageError
from seaway.geo.grid import Mask
from seaway.geo.open_water import STAND_OFF_M, legs_open, open_water, points_open, touches
from seaway.geo.positions import Position
from seaway.geo.tracks import as_track, format_position
from seaway.io.times import format_time
from seaway.sailing.simulator import Simulator
from seaway.weather.field import Field


class DataCoverage(Constraint):
    def closed_nodes(self, field: Field) -> Mask:
        return field.never_open()

    def violation(self, timed: TimedTrack) -> VoyageError | None:
        if not timed.in_open_water and (error := _enters_missing_data(timed)):
            return error
        arrival = timed.simulator.departure + timed.seconds[-1]
        errors = (field.window.error_at(field.name, arrival) for field in timed.simulator.fields)
        return next(filter(None, errors), None)


def _enters_missing_data(timed: TimedTrack) -> AvoidableError | None:
    simulator = timed.simulator
    points, seconds = timed.sampled(simulator.spacing_m)
    always_open = legs_open(simulator.water_during(0.0, timed.seconds[-1]), points, 0.0)
    for k in np.flatnonzero(~always_open):
        water = simulator.water_during(seconds[k], seconds[k + 1])
        lat, lon = touches(water, points[k : k + 1], points[k + 1 : k + 2], 0.0)[0]
        if not np.isnan(lat):
            return _missing_at(simulator, (lat, lon), seconds[k], seconds[k + 1])
    return None


def _missing_at(
    simulator: Simulator, position: Position, start: float, end: float
) -> AvoidableError:
    lacking = []
    for field in simulator.fields:
        water = open_water([(field.grid, field.closed_during(start, end))], simulator.raster)
        if not points_open(water, as_track(position), STAND_OFF_M)[0]:
            lacking.append(field.name)
    reason = (
        f"The route passes {format_position(position)}, where the {' and '.join(lacking)} have no "
        f"data (ice, a hole or the files' edge) around {format_time(simulator.departure + end)}. "
        "Use files that cover it or, in a study, raise region_margin_km."
    )
    return AvoidableError("out_of_data", reason, position, lambda f: f.closed_during(start, end))
