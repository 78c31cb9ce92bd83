"""Wait for one long library call while staying open to Cancel."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from csa_core.work.progress import checkpoint

Output = TypeVar("Output")


def patiently(work: Callable[[], Output], seconds: float = math.inf, done: float = 0.0) -> Output:
    """Run ``work``, which must release the GIL, reporting the share ``done`` meanwhile.

    After a cancel, or a TimeoutError once ``seconds`` have passed, the call ends unobserved.
    """
    future: Future[Output] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    checkpoint(done)
    deadline = time.monotonic() + seconds
    Thread(target=run, daemon=True).start()
    while not wait([future], timeout=0.1).done:
        checkpoint(done)
        if time.monotonic() > deadline:
            raise TimeoutError
    return future.result()
