"""What a class has done in a lesson. It lasts across pages, and travels in the address."""

from collections import deque
from collections.abc import Callable, Collection, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar
from urllib.parse import quote_plus

import streamlit as st

from pages.shell.state import tell
from pages.widgets.text import notice

Value = TypeVar("Value")

MOST_CHARACTERS = 1500
"""For one value in an address. Mail and chat programs cut links of over 2,000."""
TOO_LARGE = "too-large"
_MOST_UNDOS = 200


@dataclass
class History(Generic[Value]):
    """One value, with those that it had before."""

    what: str
    start: Value
    value: Value
    write: Callable[[Value], str]
    past: deque[Value] = field(default_factory=lambda: deque(maxlen=_MOST_UNDOS))

    def set(self, value: Value) -> None:
        if value != self.value:
            self.past.append(self.value)
            self.value = value

    def undo(self) -> None:
        if self.past:
            self.value = self.past.pop()

    def reset(self) -> None:
        self.set(self.start)


def remember(
    key: str,
    what: str,
    start: Value,
    read: Callable[[str], Value],
    write: Callable[[Value], str] = str,
    scope: Hashable = None,
) -> History[Value]:
    """The value of the query parameter ``key``, of which each ``scope`` has its own.

    ``read`` undoes ``write``, and raises ValueError for any other text. ``what`` names the
    value in messages.
    """
    scopes = st.session_state.setdefault("lesson-memory", {}).setdefault(key, {})
    if scope not in scopes:
        text, value = None if scopes else st.query_params.get(key), start
        if text == TOO_LARGE:
            tell(f"The link could not hold its sender's {what}, so this is not what they saw.")
        elif text is not None:
            try:
                value = read(text if len(text) <= MOST_CHARACTERS else "")
            except ValueError:
                tell(f"The link's {what} cannot be read, so this is not what its sender saw.")
        scopes[scope] = History(what, start, value, write)
    st.session_state["lesson-shown"][key] = scopes[scope]
    return scopes[scope]


@contextmanager
def in_address(lesson: str, lessons: Collection[str]) -> Iterator[None]:
    """Show a lesson, and then make the address hold what it showed and nothing of the others."""
    shown: dict[str, History[Any]] = {}
    st.session_state["lesson-shown"] = shown
    warnings = st.container()
    yield
    wanted = {key: one.write(one.value) for key, one in shown.items() if one.value != one.start}
    for key, text in wanted.items():
        if len(quote_plus(text)) > MOST_CHARACTERS:
            wanted = {key: TOO_LARGE}  # the rest would mean something else without it
            with warnings:
                notice(f"A link to this page has no room for your {shown[key].what}.", "warning")
            break
    others, known = set(lessons) - {lesson}, st.session_state.get("lesson-memory", {})
    now = st.query_params.to_dict()
    rest = {
        key: text
        for key, text in now.items()
        if key not in known and key.split("-")[0] not in others
    }
    if rest | wanted != now:
        st.query_params.from_dict(rest | wanted)
