"""Run slices of GIL-free work on every core."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

from csa_core.work.progress import checkpoint

Item = TypeVar("Item")
Output = TypeVar("Output")

N_WORKERS = min(os.cpu_count() or 1, 8)


def map_slices(work: Callable[[Item], Output], items: Sequence[Item]) -> Iterator[Output]:
    """Yield ``work(item)`` in the order of ``items``, so sums do not depend on the core count.

    Few slices are in flight at a time, which bounds memory and the wait after a cancel.
    """
    if len(items) == 1:
        yield work(items[0])
        return
    pool = ThreadPoolExecutor(N_WORKERS, initializer=_give_way)
    flying: deque[Future[Output]] = deque()
    try:
        for done in range(len(items)):
            for item in items[done + len(flying) : done + 2 * N_WORKERS]:
                flying.append(pool.submit(work, item))
            yield flying.popleft().result()
            checkpoint((done + 1) / len(items))
    finally:
        pool.shutdown(cancel_futures=True)


def _give_way() -> None:
    """Let other users' clicks have a core first. Only on Linux has a thread its own priority."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(10)
