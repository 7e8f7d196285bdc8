"""The time that a leg takes. The referee and every method sail with these functions."""

import math
from typing import NamedTuple

from seaway.compiled import inlined, inner
from seaway.geo.sphere import Point, between, course, distance_m
from seaway.ship.motion import SpeedTable, ground_speed, water_speed
from seaway.weather.sampler import Sample, Sampler, sample

_RESAMPLE_SECONDS = 120.0
_MAX_SAMPLES = 4
# A piece's error is a twelfth of the square of its change in speed: under 0.01 % at this share.
_MAX_SPEED_CHANGE = 0.03
_MAX_SPLIT = 32


class Sea(NamedTuple):
    """All that decides a ship's speed. Times are seconds after the departure."""

    currents: Sampler
    waves: Sampler
    ship: SpeedTable


class Conditions(NamedTuple):
    current_east: float
    current_north: float
    wave_height: float
    waves_from_east: float
    waves_from_north: float


class Fix(NamedTuple):
    """The ship at a place and time, and the weather there."""

    point: Point
    seconds: float
    conditions: Conditions


@inlined
def _later(currents: Sample, waves: Sample, seconds: float) -> Conditions:
    return Conditions(
        currents.a + seconds * currents.a_rate,
        currents.b + seconds * currents.b_rate,
        waves.a + seconds * waves.a_rate,
        waves.b + seconds * waves.b_rate,
        waves.c + seconds * waves.c_rate,
    )


@inner
def fix_at(sea: Sea, point: Point, seconds: float) -> Fix:
    currents = sample(sea.currents, point.lat, point.lon, seconds)
    waves = sample(sea.waves, point.lat, point.lon, seconds)
    return Fix(point, seconds, _later(currents, waves, 0.0))


@inlined
def speed_on_course(sea: Sea, at: Conditions, east: float, north: float) -> tuple[float, bool]:
    """Ground speed on this unit course, and whether the ship is overpowered."""
    ahead = at.waves_from_east * east + at.waves_from_north * north
    abeam = at.waves_from_east * north - at.waves_from_north * east
    along = at.current_east * east + at.current_north * north
    across = at.current_east * north - at.current_north * east
    return ground_speed(water_speed(sea.ship, at.wave_height, ahead, abeam), along, across)


@inlined
def _sail_piece(sea: Sea, start: Fix, end: Point) -> tuple[Fix, float, float]:
    """One step of 2 d / (v1 + v2): the arrival, seconds overpowered, and the change in speed.

    v2 depends on the time of arrival, which depends on v2. The weather is linear in time, so one
    sample and its rate of change settle that, unless the first guess was far off.
    """
    metres = distance_m(start.point, end)
    east, north = course(start.point, end)
    first, first_overpowered = speed_on_course(sea, start.conditions, east, north)
    east, north = course(end, start.point)
    seconds = start.seconds + metres / first
    samples = 0
    while True:
        guess = seconds
        currents = sample(sea.currents, end.lat, end.lon, guess)
        waves = sample(sea.waves, end.lat, end.lon, guess)
        second, overpowered = speed_on_course(sea, _later(currents, waves, 0.0), -east, -north)
        seconds = start.seconds + 2.0 * metres / (first + second)
        samples += 1
        if abs(seconds - guess) < _RESAMPLE_SECONDS or samples == _MAX_SAMPLES:
            break
    conditions = _later(currents, waves, seconds - guess)
    second, overpowered = speed_on_course(sea, conditions, -east, -north)
    duration = 2.0 * metres / (first + second)
    return (
        Fix(end, start.seconds + duration, conditions),
        0.5 * duration * (first_overpowered + overpowered),
        2.0 * abs(first - second) / (first + second),
    )


@inlined
def pieces_for(a: Point, b: Point, piece_m: float) -> int:
    return max(math.ceil(distance_m(a, b) / piece_m), 1)


@inner
def sail_evenly(sea: Sea, start: Fix, end: Point, pieces: int) -> tuple[Fix, float]:
    """The arrival, and the seconds overpowered. Smooth in both ends, as a search needs."""
    fix, overpowered = start, 0.0
    for k in range(1, pieces + 1):
        ahead = end if k == pieces else between(start.point, end, k / pieces)
        fix, seconds, _ = _sail_piece(sea, fix, ahead)
        overpowered += seconds
    return fix, overpowered


@inlined
def sail_leg(sea: Sea, start: Fix, end: Point, piece_m: float) -> tuple[Fix, float]:
    """As `sail_evenly`, but a piece over which the speed changes much is split again."""
    fix, overpowered = start, 0.0
    pieces = pieces_for(start.point, end, piece_m)
    for k in range(1, pieces + 1):
        ahead = end if k == pieces else between(start.point, end, k / pieces)
        reached, seconds, change = _sail_piece(sea, fix, ahead)
        if change > _MAX_SPEED_CHANGE:
            split = min(math.ceil(change / _MAX_SPEED_CHANGE), _MAX_SPLIT)
            reached, seconds = sail_evenly(sea, fix, ahead, split)
        fix = reached
        overpowered += seconds
    return fix, overpowered
