"""The decorator for every Numba kernel.

Kernels are serial and release the GIL: ``parallel=True`` aborts the process when two users
call it at once, and a kernel that held the GIL would freeze everybody's page.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Cast inside a kernel, so that what it calls is compiled for one type of integer only."""


def kernel(function: Function) -> Function:
    """Compile a function that creates no array; its caller hands it every buffer.

    Such code needs no reference counts, which makes it quicker both to compile and to run.
    """
    njit: Any = numba.njit
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
    try:
        return njit(cache=True, **options)(function)
    except RuntimeError:  # no folder is writable, so compile in every process
        return njit(**options)(function)
