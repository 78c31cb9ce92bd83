"""Progress reports and cancelling, without a parameter on every function.

Long work runs in slices and calls ``checkpoint`` between them. Whoever wants to follow it
wraps the call in ``watch``, and stops it by raising ``Cancelled`` from the listener.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

Listener = Callable[[float, str], None]


class Cancelled(BaseException):
    """The watcher stopped the work. Like an interrupt, it passes ``except Exception``."""


@dataclass(frozen=True)
class _Span:
    listener: Listener
    start: float = 0.0
    width: float = 1.0
    text: str = ""


_span: ContextVar[_Span | None] = ContextVar("span", default=None)


@contextmanager
def _within(span: _Span | None) -> Iterator[None]:
    token = _span.set(span)
    try:
        yield
    finally:
        _span.reset(token)


@contextmanager
def watch(listener: Listener) -> Iterator[None]:
    """Call ``listener(fraction_done, text)`` at every checkpoint inside the block."""
    with _within(_Span(listener)):
        yield


@contextmanager
def stage(start: float, stop: float, text: str = "") -> Iterator[None]:
    """Count the block as the part of the enclosing work from ``start`` to ``stop`` (0 to 1)."""
    span = _span.get()
    if span is not None:
        span = replace(
            span,
            start=span.start + span.width * start,
            width=span.width * (stop - start),
            text=text or span.text,
        )
    with _within(span):
        checkpoint(0.0)
        yield


def pause(text: str = "", at: float = 0.0) -> AbstractContextManager[None]:
    """Hold the progress at ``at`` during the block, which can still be cancelled."""
    return stage(at, at, text)


def part(number: int, count: int, text: str = "") -> AbstractContextManager[None]:
    """Count the block as one of ``count`` equal parts of the enclosing work, from 0."""
    return stage(number / count, (number + 1) / count, text)


def checkpoint(fraction: float) -> None:
    """Report how much of the current stage is done. May raise ``Cancelled``."""
    span = _span.get()
    if span is not None:
        span.listener(span.start + span.width * min(max(fraction, 0.0), 1.0), span.text)


def run_in_slices(advance: Callable[[int], int], total: int) -> int:
    """Call ``advance(done) -> done`` until it reaches ``total`` or stops advancing."""
    done = 0
    while done < total:
        reached = advance(done)
        if reached == done:
            break
        done = reached
        checkpoint(done / total)
    return done


def blocks(n_rows: int, size: int = 50_000) -> Iterator[slice]:
    """Slices short enough for one step of plain Python, between which other threads run."""
    for start in range(0, n_rows, size):
        checkpoint(start / n_rows)
        yield slice(start, start + size)
