"""Ask the processor for memory ahead of its use.

Once a network outgrows the processor's caches, waiting for memory is most of a kernel's time.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.extending import intrinsic

from csa_core.kernels.jit import Array, kernel, signed

_READ, _KEEP_CLOSE, _DATA = (ir.IntType(32)(value) for value in (0, 3, 1))


@intrinsic
def _prefetch(_: Any, array_type: Any, index_type: Any) -> Any:
    def write_call(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        data = context.make_array(array_type)(context, builder, arguments[0]).data
        index = context.cast(builder, arguments[1], index_type, types.intp)
        address = builder.bitcast(builder.gep(data, [index]), ir.IntType(8).as_pointer())
        signature = ir.FunctionType(ir.VoidType(), [address.type, *[_READ.type] * 3])
        call = builder.module.declare_intrinsic("llvm.prefetch", [address.type], signature)
        builder.call(call, [address, _READ, _KEEP_CLOSE, _DATA])

    return types.void(array_type, index_type), write_call


prefetch: Any = (lambda *_: None) if vars(config)["DISABLE_JIT"] else _prefetch
"""``prefetch(array, index)`` inside a kernel. It changes nothing, and any index is safe."""


@kernel
def prefetch_row(array: Array, start: int) -> None:
    """Ask for the first two cache lines of a row. The processor foresees the rest by itself."""
    prefetch(array, start)
    prefetch(array, start + 15)


@kernel
def upcoming(nodes: Array, place: int, distance: int) -> int:
    """The node that a loop at ``place`` will meet after ``distance`` more steps, or the last."""
    return np.uint32(nodes[np.uint32(min(signed(place) + distance, len(nodes) - 1))])  # type: ignore[return-value]
