"""The decorator for every Numba kernel.

Kernels are serial and release the GIL: ``parallel=True`` aborts the process when two users
call it at once, and a kernel that held the GIL would freeze everybody's page.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

from csa_core.kernels.disk_cache import forgive_faults

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

SLICE_WORK = 10_000_000
"""Array visits per kernel call: well under a tenth of a second on most networks."""

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Cast inside a kernel, so that what it calls is compiled for one type of integer only."""

_SHORTCUTS = {"no_cfunc_wrapper": True, "_nrt": False}
"""Options that Numba does not document. They only save time, so any that it drops is left out."""


def kernel(function: Function) -> Function:
    """Compile a function that creates no array; its caller hands it every buffer.

    Such code needs no reference counts, which makes it quicker both to compile and to run.
    """
    njit: Any = numba.njit
    # Numba names its cache files after the function, and watches only the function's own file.
    # With the digest in the name, a change to any kernel also renews those that call it.
    function.__qualname__ += f"_{_digest()}"
    try:
        compiled = njit(cache=True, **_options())(function)
    except RuntimeError:  # no folder is writable, so compile in every process
        return njit(**_options())(function)
    if hasattr(compiled, "stats"):  # not under NUMBA_DISABLE_JIT
        forgive_faults(compiled)
        _delete_outdated(compiled.stats.cache_path)
    return compiled


def is_compiled(function: Any) -> bool:
    """Whether a kernel is in memory or in the cache, and so can start at once."""
    stats = getattr(function, "stats", None)
    if stats is None or function.signatures:
        return True
    return bool(
        stats.cache_path
        and any(Path(stats.cache_path).glob(f"*{function.py_func.__qualname__}*.nbc"))
    )


def kernel_sources() -> list[Path]:
    """The files that compiled code is made from: this one, and each that defines a kernel."""
    here = Path(__file__)
    paths = sorted(here.parents[1].rglob("*.py"))
    return [path for path in paths if path == here or b"\n@kernel" in path.read_bytes()]


@cache
def _options() -> dict[str, Any]:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    with suppress(AttributeError):
        known = numba.core.cpu.CPUTargetOptions
        options |= {name: value for name, value in _SHORTCUTS.items() if hasattr(known, name)}
    return options


@cache
def _digest() -> str:
    return hashlib.sha256(b"".join(map(Path.read_bytes, kernel_sources()))).hexdigest()[:12]


@cache
def _delete_outdated(cache_folder: str) -> None:
    for path in Path(cache_folder).glob("*.nb[ic]"):
        if _digest() not in path.name:
            with suppress(OSError):
                path.unlink()
