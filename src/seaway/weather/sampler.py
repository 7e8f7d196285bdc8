"""The one sampler: bicubic in space and linear in time, straight from mapped tiles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seaway.compiled import inlined, kernel
from seaway.geo.sphere import Floats, Track
from seaway.geo.waters import degrees_east_of
from seaway.weather.stencil import stencil_sum

_sum_pairs, _sum_triples = stencil_sum(2), stencil_sum(3)


class Sampler(NamedTuple):
    """One field as kernels see it. It is valid only while the tiles behind it stay mapped."""

    addresses: NDArray[np.int64]
    """Where each step's coefficients start in memory. Empty for a field that is absent."""
    seconds: Floats
    """Each step's time after the departure. A steady field has its one step twice."""
    steps_per_second: float
    south: float
    west: float
    rows_per_degree: float
    lon_step: float
    rows: int
    columns: int
    components: int
    units_per_count: float


CALM = Sampler(np.zeros(0, np.int64), np.zeros(0), 0.0, 0.0, 0.0, 1.0, 1.0, 0, 0, 0, 0.0)


class Sample(NamedTuple):
    """Up to three components at a place and time, and their change a second."""

    a: float
    b: float
    c: float
    a_rate: float
    b_rate: float
    c_rate: float


@inlined
def _lagrange(position: float, nodes: int) -> tuple[int, tuple[float, float, float, float]]:
    """The first of the four nodes around a position, and the cubic's weight on each."""
    # Clamping keeps every read inside the tile. It acts only in water that is closed anyway.
    position = min(position, nodes - 2.000001) if position > 1.0 else 1.0
    node = int(position)
    x = position - node
    inner, outer = x * (x - 1.0) * (1 / 6), (x + 1.0) * (x - 2.0) * 0.5
    return node - 1, (inner * (2.0 - x), outer * (x - 1.0), -outer * x, inner * (x + 1.0))


@inlined
def sample(field: Sampler, lat: float, lon: float, seconds: float) -> Sample:
    """The field at this time after the departure. It holds still before and after its steps."""
    times, last = field.seconds, len(field.seconds) - 2
    if last < 0:
        return Sample(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    now = min(seconds, times[last + 1]) if seconds > times[0] else times[0]
    step = min(int((now - times[0]) * field.steps_per_second), last)
    while now < times[step]:
        step -= 1
    while now > times[step + 1]:
        step += 1
    row, row_weights = _lagrange((lat - field.south) * field.rows_per_degree, field.rows)
    east = degrees_east_of(field.west, field.lon_step, field.columns, lon)
    column, column_weights = _lagrange(east * (1.0 / field.lon_step), field.columns)
    offset = 2 * field.components * (row * field.columns + column)
    earlier, later = field.addresses[step] + offset, field.addresses[step + 1] + offset
    row_bytes = 2 * field.components * field.columns
    if field.components == 2:
        sums = _sum_pairs(earlier, later, row_bytes, row_weights, column_weights)
    else:
        sums = _sum_triples(earlier, later, row_bytes, row_weights, column_weights)
    unit, elapsed = field.units_per_count, now - times[step]
    pace = unit / (times[step + 1] - times[step])
    a, b, c = (sums[3] - sums[0]) * pace, (sums[4] - sums[1]) * pace, (sums[5] - sums[2]) * pace
    moving = 1.0 if now == seconds else 0.0
    return Sample(
        sums[0] * unit + a * elapsed,
        sums[1] * unit + b * elapsed,
        sums[2] * unit + c * elapsed,
        a * moving,
        b * moving,
        c * moving,
    )


@kernel
def sample_many(field: Sampler, positions: Track, seconds: Floats) -> Floats:
    """A row of components for each position and time."""
    values = np.empty((len(positions), 3))
    for k in range(len(positions)):
        found = sample(field, positions[k, 0], positions[k, 1], seconds[k])
        values[k, 0], values[k, 1], values[k, 2] = found.a, found.b, found.c
    return values[:, : field.components]
