"""The fuel objective's baseline, `shortest`: the shortest track at its best constant power."""

import math
from dataclasses import dataclass

import numpy as np

from seaway.errors import VoyageError
from seaway.geo.sphere import Track, point_table
from seaway.io.times import format_time
from seaway.objectives.fuel import SPARE_SECONDS, FuelReferee, Plan
from seaway.routing.voyage import Voyage
from seaway.sailing.powered import sail_pieces

_POWERS, _STARTS = 16, 16


@dataclass(frozen=True)
class Settings:
    """It has none."""


def constant_power(referee: FuelReferee, track: Track) -> Plan:
    """In changing weather a later start or an early arrival can pay, so both are tried."""
    low, high = referee.table.min_kw, referee.table.max_kw

    def at(kw: float, wait: float) -> Plan:
        return Plan(track, np.full(len(track) - 1, kw), wait)

    pieces = referee.in_pieces(at(high, 0.0))
    points = point_table(pieces.track)
    quickest = sail_pieces(referee.model, points, pieces.power_kw, 0.0)[0][-1]
    if quickest > referee.window - SPARE_SECONDS:
        earliest = 60 * math.ceil((referee.referee.departure + quickest + 2 * SPARE_SECONDS) / 60)
        raise VoyageError(
            "no_route",
            f"The deadline, {format_time(referee.deadline)}, cannot be met. At full power on the "
            f"shortest route the earliest arrival is {format_time(earliest)}.",
        )
    starts = np.linspace(0.0, referee.window - quickest, 1 if referee.steady else _STARTS).round()
    just_in_time = (referee.on_time(at(high, wait)) for wait in starts)
    plans = [(sailed.kwh, sailed.plan) for sailed in just_in_time if sailed]
    for kw in np.geomspace(low, high, _POWERS):
        for wait in starts:
            powers = np.full(len(points) - 1, kw)
            seconds, kwh, _ = sail_pieces(referee.model, points, powers, wait)
            if seconds[-1] <= referee.window - SPARE_SECONDS:
                plans.append((kwh, at(kw, wait)))
    return min(plans, key=lambda pair: pair[0])[1]


def find_plan(voyage: Voyage, referee: FuelReferee, settings: Settings) -> Plan:
    return constant_power(referee, voyage.passage)
