"""The elimination's innermost step in vector instructions.

Its rows hold some dozens of numbers. At that length the loop that numba vectorises by itself spends most of
its time on overlap checks and remainders. LLVM fits these vectors to whatever registers the processor has.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from planner.model.centre import Floats

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_FUSED = ("contract",)


def aligned(size: int) -> Floats:
    """Zeros that start on a cache line."""
    room = np.zeros(size + LANES)
    skip = -room.ctypes.data // room.itemsize % LANES
    return room[skip : skip + size]


def _type_add_product(_: Any, target: Any, at: Any, factors: Any, matrix: Any, vectors: Any) -> Any:
    """In a kernel, unchecked: `target[at : at + n] += factors @ matrix[:, :n]` for n = vectors * LANES."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        into, start, scalars, rows, count = arguments
        into = builder.gep(context.make_array(target)(context, builder, into).data, [start])
        rows = context.make_array(matrix)(context, builder, rows)
        width = builder.extract_value(rows.shape, 1)
        spread = [_spread(builder, scalar) for scalar in cgutils.unpack_tuple(builder, scalars)]
        with cgutils.for_range(builder, count) as loop:
            offset = builder.mul(loop.index, loop.index.type(LANES))
            place = _vector_at(builder, into, offset)
            total = builder.load(place, align=8)
            for factor in spread:
                row = builder.load(_vector_at(builder, rows.data, offset), align=8)
                total = builder.fadd(total, builder.fmul(factor, row, flags=_FUSED), flags=_FUSED)
                offset = builder.add(offset, width)
            builder.store(total, place, align=8)

    return types.void(target, types.intp, factors, matrix, types.intp), generate


def _spread(builder: Any, scalar: Any) -> Any:
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for lane in range(LANES):
        vector = builder.insert_element(vector, scalar, ir.IntType(32)(lane))
    return vector


def _vector_at(builder: Any, numbers: Any, offset: Any) -> Any:
    return builder.bitcast(builder.gep(numbers, [offset]), _VECTOR.as_pointer())


add_product = intrinsic(_type_add_product)
