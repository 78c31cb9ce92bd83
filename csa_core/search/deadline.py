"""A time limit that several steps of one search share."""

import math
import time


class Deadline:
    """The moment ``seconds`` from now; None means never."""

    def __init__(self, seconds: float | None = None) -> None:
        self._seconds = math.inf if seconds is None else seconds
        self._started = time.perf_counter()

    @property
    def left(self) -> float:
        return max(0.0, self._seconds - (time.perf_counter() - self._started))

    @property
    def passed(self) -> bool:
        return self.left == 0

    @property
    def used(self) -> float:
        """The share of the time that has gone, from 0 to 1."""
        return 1.0 if self.passed else (time.perf_counter() - self._started) / self._seconds

    def share(self, fraction: float) -> "Deadline":
        """A deadline for one step: this fraction of the whole time, if that much is left."""
        return Deadline(min(self.left, fraction * self._seconds))
