"""Run work in the background, with an estimate, progress and Cancel.

A page asks for a result with ``run`` and carries on whether or not it is ready. The frame
then waits, and runs the page again when it is.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.words import duration
from csa_core.work.jobs import Job, JobBoard, Key
from pages.widgets.text import notice

Result = TypeVar("Result")

PATIENCE = 0.5
"""Seconds for which one run of a page waits in place, so that quick work shows no progress."""
ASK_FIRST_ABOVE = 30.0

_everybody = JobBoard()


class _Pending(NamedTuple):
    key: Key
    job: Job
    label: str


@dataclass
class _Desk:
    """One user's work."""

    board: JobBoard = field(default_factory=JobBoard)
    pending: list[_Pending] = field(default_factory=list)
    cancelled: set[Key] = field(default_factory=set)
    approved: set[Key] = field(default_factory=set)
    offered: dict[str, Key] = field(default_factory=dict)
    halted: bool = False
    """Cancel was just pressed, so slow work that was waiting for its turn must not start."""
    patience: float = PATIENCE


def _desk() -> _Desk:
    return st.session_state.setdefault("desk", _Desk())


def run(
    key: Key,
    work: Callable[[], Result],
    label: str,
    *,
    estimate: float = 0.0,
    ask: str = "",
    keep: int = 4,
    shared: bool = False,
) -> Result | None:
    """The result of ``work``; None while it runs, or after saying here why there is none.

    ``key`` is the kind of work, then all that the result depends on; include the network
    itself, so that the result goes when the network does. The latest ``keep`` results of a kind
    are kept. ``work`` runs in another thread, so it must not call Streamlit. ``label`` is
    Markdown and must hold no user's text. Work starts by itself unless it has a long
    ``estimate`` in seconds, or ``ask`` names a button to wait for. Only work that holds no
    user's data may be ``shared`` among all users.
    """
    desk, place = _desk(), st.container()
    board = _everybody if shared else desk.board
    job = board.find(key)
    if not (job and job.finished.is_set()):
        cost = f"takes about {duration(estimate)}" if estimate >= 1 else ""
        if desk.halted and 1 <= estimate <= ASK_FIRST_ABOVE:
            desk.cancelled.add(key)
        if key in desk.cancelled:
            _offer(place, key, "Run again", f"Cancelled: {label}")
            return None
        if (ask or estimate > ASK_FIRST_ABOVE) and key not in desk.approved:
            _offer(place, key, ask or "Run", f"{label} {cost}." if cost else "")
            return None
        label = f"{label} ({cost})" if cost else label
    job = board.claim(key, work, keep)

    started = time.monotonic()
    job.finished.wait(max(desk.patience, 0.0))
    desk.patience -= time.monotonic() - started
    if not job.finished.is_set() or job.stopped:
        desk.pending.append(_Pending(key, job, label))
    elif job.error:
        with place:
            notice(job.error, "error")
    return job.result


def is_busy() -> bool:
    """Whether something that this run of the page asked for is still running."""
    return bool(_desk().pending)


def is_cancelled(key: Key) -> bool:
    return key in _desk().cancelled


def forget(part: object) -> None:
    """Drop this user's results whose key holds ``part``."""
    desk = _desk()
    desk.board.forget(part)
    desk.cancelled = {key for key in desk.cancelled if part not in key}
    desk.approved = {key for key in desk.approved if part not in key}
    desk.offered = {name: key for name, key in desk.offered.items() if part not in key}


def forget_all() -> None:
    """Drop all of this user's results. Work that still runs stops with the next page."""
    st.session_state.pop("desk", None)


def begin_page() -> None:
    desk = _desk()
    desk.pending, desk.patience = [], PATIENCE


def wait(place: DeltaGenerator) -> None:
    """Show the progress of pending work until some of it ends; then run the page again."""
    pending = list({entry.key: entry for entry in _desk().pending}.values())
    if not pending:
        _desk().halted = False
        place.empty()
        return
    with place.container(key="activity", gap="small"):
        bars = [st.empty() for _ in pending]
        st.button("Cancel", key="cancel", on_click=_cancel, args=(pending,))
    while not any(entry.job.finished.is_set() for entry in pending):
        # Each update also lets Streamlit stop this loop when the user clicks or leaves.
        for bar, (_, job, label) in zip(bars, pending, strict=True):
            bar.progress(job.fraction, f"{label}. {job.text}" if job.text else label)
        pending[0].job.finished.wait(0.2)
    st.rerun()


def _offer(place: DeltaGenerator, key: Key, button: str, text: str) -> None:
    with place.container(horizontal=True, vertical_alignment="center"):
        # Streamlit keeps a button's arguments for good, and the key may hold a network.
        name = f"start-{key[0]}-{hash(key):x}"
        _desk().offered[name] = key
        st.button(button, key=name, on_click=_start, args=(name,))
        if text:
            st.caption(text)


def _start(name: str) -> None:
    desk = _desk()
    if key := desk.offered.get(name):
        desk.halted = False
        desk.cancelled.discard(key)
        desk.approved.add(key)


def _cancel(pending: list[_Pending]) -> None:
    _desk().halted = True
    for key, job, _ in pending:
        job.release()
        _desk().cancelled.add(key)
