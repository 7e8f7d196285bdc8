"""Bézier curves on the sphere, and the cost of a whole population of them in one call.

Control points are in radians along and to the left of the great circle between the curve's ends.
"""

import math

import numpy as np

from seaway.cache.kernels import inner, kernel
from seaway.geo.open_water import METHOD_MARGIN_M, OpenWater, leg_open, point_open
from seaway.geo.sphere import (
    Floats,
    Point,
    between,
    distance_m,
    load_point,
    point_along,
    point_at,
    store_point,
)
from seaway.geo.tracks import Track, unit_vectors
from seaway.sailing.legs import SpeedModel, fix_at, pieces_for, sail_evenly

_LAND_PROBES = 8


def frame_of(ends: Track) -> Floats:
    """Unit vectors: the start, a quarter turn on towards the end, and the pole to their left."""
    start, end = unit_vectors(ends)
    pole = np.cross(start, end)
    pole /= np.linalg.norm(pole)
    return np.array([start, np.cross(pole, start), pole])


def in_frame(frame: Floats, track: Track) -> Floats:
    x, y, z = frame @ unit_vectors(track).T
    return np.column_stack([np.unwrap(np.arctan2(y, x)), np.arcsin(z.clip(-1.0, 1.0))])


@inner
def _de_casteljau(controls: Floats, t: float, work: Floats) -> tuple[float, float]:
    for k in range(len(controls)):
        work[k, 0], work[k, 1] = controls[k, 0], controls[k, 1]
    for count in range(len(controls) - 1, 0, -1):
        for k in range(count):
            work[k, 0] += t * (work[k + 1, 0] - work[k, 0])
            work[k, 1] += t * (work[k + 1, 1] - work[k, 1])
    return work[0, 0], work[0, 1]


@kernel
def curve(frame: Floats, ends: Floats, controls: Floats, legs: int) -> Floats:
    """A table of points along the curve, with the ends exactly as given."""
    points, work = np.empty((legs + 1, 5)), np.empty_like(controls)
    store_point(points, 0, load_point(ends, 0))
    for k in range(1, legs):
        along, left = _de_casteljau(controls, k / legs, work)
        p = point_at(math.degrees(left), math.degrees(along))
        x = p.x * frame[0, 0] + p.y * frame[1, 0] + p.z * frame[2, 0]
        y = p.x * frame[0, 1] + p.y * frame[1, 1] + p.z * frame[2, 1]
        z = p.x * frame[0, 2] + p.y * frame[1, 2] + p.z * frame[2, 2]
        store_point(points, k, point_along(x, y, z))
    store_point(points, legs, load_point(ends, 1))
    return points


@inner
def _km_over_land(water: OpenWater, a: Point, b: Point) -> float:
    """Zero exactly when the leg is open. Otherwise an estimate, to lead the search off the land."""
    if leg_open(water, a, b, METHOD_MARGIN_M):
        return 0.0
    aground = 0.5
    for k in range(_LAND_PROBES):
        aground += not point_open(water, between(a, b, (k + 0.5) / _LAND_PROBES), 0.0)
    return max(distance_m(a, b) / 1000.0 * aground / _LAND_PROBES, 1.0)


@kernel
def costs(
    model: SpeedModel,
    water: OpenWater,
    frame: Floats,
    ends: Floats,
    population: Floats,
    sampling: tuple[float, int, float],
) -> tuple[Floats, Floats]:
    """Each curve's arrival time, and its kilometres over land.

    `sampling` is the time of departure, the legs of a curve, and the longest piece of a leg.
    """
    departure, legs, piece_m = sampling
    seconds, land_km = np.empty(len(population)), np.empty(len(population))
    for n in range(len(population)):
        points = curve(frame, ends, population[n], legs)
        fix, land_km[n] = fix_at(model, load_point(points, 0), departure), 0.0
        for k in range(1, legs + 1):
            end = load_point(points, k)
            land_km[n] += _km_over_land(water, fix.point, end)
            fix = sail_evenly(model, fix, end, pieces_for(fix.point, end, piece_m))[0]
        seconds[n] = fix.seconds
    return seconds, land_km
