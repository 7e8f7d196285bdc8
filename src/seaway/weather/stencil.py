"""The innermost step of interpolation, in vector instructions.

Numba does not vectorise a 4 × 4 stencil by itself, and cannot index several mapped files without
counting references at each sample. So this one step is written in LLVM's own terms.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

_FAST = ("contract",)


def _floats(count: int) -> Any:
    return ir.VectorType(ir.FloatType(), count)


def _shuffle(builder: Any, first: Any, second: Any, lanes: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes)
    return builder.shuffle_vector(first, second, mask)


def _spread(builder: Any, weights: Any, index: int, lanes: int) -> Any:
    """One of a tuple of doubles, as a float in every lane."""
    weight = builder.fptrunc(builder.extract_value(weights, index), ir.FloatType())
    vector = builder.insert_element(ir.Constant(_floats(1), None), weight, ir.IntType(32)(0))
    return _shuffle(builder, vector, vector, [0] * lanes)


def _weighted_sum(builder: Any, vectors: list[Any], weights: Any) -> Any:
    a, b, c, d = (
        builder.fmul(vector, _spread(builder, weights, k, vector.type.count), flags=_FAST)
        for k, vector in enumerate(vectors)
    )
    halves = builder.fadd(a, b, flags=_FAST), builder.fadd(c, d, flags=_FAST)
    return builder.fadd(*halves, flags=_FAST)


def stencil_sum(components: int) -> Any:
    """Make `f(earlier, later, row_bytes, row_weights, column_weights)` for kernels to call.

    `earlier` and `later` are the addresses of the same 4 × 4 nodes at two time steps, each node
    being `components` 16-bit numbers. It returns three weighted sums for the first step, then three
    for the second; with two components the third repeats the second.
    """
    row_type = ir.VectorType(ir.IntType(16), 4 * components)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        *addresses, row_bytes, row_weights, column_weights = arguments
        steps = []
        for address in addresses:
            rows = []
            for _ in range(4):
                row = builder.load(builder.inttoptr(address, row_type.as_pointer()), align=2)
                rows.append(builder.sitofp(row, _floats(row_type.count)))
                address = builder.add(address, row_bytes)
            steps.append(_weighted_sum(builder, rows, row_weights))
        lanes = [s * row_type.count + min(k, components - 1) for s in (0, 1) for k in range(4)]
        columns = [
            _shuffle(builder, steps[0], steps[1], [lane + k * components for lane in lanes])
            for k in range(4)
        ]
        total = _weighted_sum(builder, columns, column_weights)
        sums = [
            builder.fpext(builder.extract_element(total, ir.IntType(32)(lane)), ir.DoubleType())
            for lane in (0, 1, 2, 4, 5, 6)
        ]
        return context.make_tuple(builder, signature.return_type, sums)

    @intrinsic
    def typed(context: Any, earlier: Any, later: Any, stride: Any, rows: Any, columns: Any) -> Any:
        weights = types.UniTuple(types.float64, 4)
        whole = types.int64
        return types.UniTuple(types.float64, 6)(whole, whole, whole, weights, weights), generate

    return typed
