"""Single instructions on 64-bit masks."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic


def _instruction(emit: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    def define(_typing: Any, mask: Any) -> Any:
        return types.int64(types.int64), lambda _c, builder, _s, values: emit(builder, values[0])

    return intrinsic(define)


lowest_bit = _instruction(lambda b, mask: b.cttz(mask, ir.Constant(ir.IntType(1), 0)))
count_bits = _instruction(lambda b, mask: b.ctpop(mask))
# Numba's own subtraction is undefined where it overflows, as it does for the top bit.
without_lowest_bit = _instruction(lambda b, mask: b.and_(mask, b.sub(mask, mask.type(1))))
