"""What a class has done. What is on show travels in the address, and the tab keeps all of it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from secrets import token_hex
from typing import Any, Generic, TypeVar
from urllib.parse import quote_plus

import streamlit as st

from pages.shell import jobs
from pages.widgets.messages import tell
from pages.widgets.text import notice

Value = TypeVar("Value")

MOST_CHARACTERS = 1500
"""For one value in an address. Mail and chat programs cut links of over 2,000."""
TOO_LARGE = "too-large"
ANSWER = "answer"
"""In place of the class's own work, after Skip to the answer."""
_MOST_UNDOS = 100
# A reload starts a new session, to which the tab hands back what the one before it did.
_SCRIPT = """
export default function ({ data: { session, memory }, setTriggerValue }) {
  try {
    const old = JSON.parse(sessionStorage.getItem("csa-lessons"));
    if (old && old.session !== session) {
      setTriggerValue("earlier", old.memory);
      memory = { ...memory, ...old.memory };
    }
    sessionStorage.setItem("csa-lessons", JSON.stringify({ session, memory }));
  } catch {}  // without storage, a reload keeps only what the address holds
}
"""
_storage = st.components.v2.component("lesson_storage", js=_SCRIPT, isolate_styles=False)


@dataclass
class History(Generic[Value]):
    """A value and those that it had before."""

    what: str
    start: Value
    read: Callable[[str], Value]
    write: Callable[[Value], str]
    texts: list[str]
    """Each value as an address holds it, the latest last. An empty text is the start."""

    @property
    def value(self) -> Value:
        return self.read(self.texts[-1]) if self.texts[-1] else self.start

    @property
    def is_answer(self) -> bool:
        return self.texts[-1] == ANSWER

    def set(self, value: Value) -> None:
        if value != self.value:
            self.texts.append("" if value == self.start else self.write(value))
            del self.texts[1:-_MOST_UNDOS]

    def show_answer(self) -> None:
        self.texts.append(ANSWER)

    def undo(self) -> None:
        if len(self.texts) > 1:
            self.texts.pop()

    def reset(self) -> None:
        self.set(self.start)


def remember(
    key: str,
    what: str,
    start: Value,
    read: Callable[[str], Value],
    write: Callable[[Value], str] = str,
    scope: str = "",
) -> History[Value]:
    """The value of the query parameter ``key``, of which each ``scope`` has its own.

    ``read`` undoes ``write``, and raises ValueError for any other text. ``what`` names the
    value in messages.
    """
    text = None if key in _known_keys() else st.query_params.get(key)
    texts = _memory().setdefault(f"{key} {scope}", [""])
    if text == TOO_LARGE:
        tell(f"The link could not hold its sender's {what}, so this is not what they saw.")
    elif text and len(text) <= MOST_CHARACTERS and _is_readable(text, read):
        texts.append(text)
    elif text is not None:
        tell(f"The link's {what} cannot be read, so this is not what its sender saw.")
    if texts[-1] and not _is_readable(texts[-1], read):  # the tab's storage can hold anything
        texts[:] = [""]
    history = st.session_state["lesson-shown"][key] = History(what, start, read, write, texts)
    return history


def has_changed(name: str, text: str) -> bool:
    """Whether the text differs from the one last given with this name."""
    before, _memory()[f"last {name}"] = _memory().get(f"last {name}", [text]), [text]
    return before[-1] != text


@contextmanager
def remembering(lesson: str, lessons: Collection[str]) -> Iterator[None]:
    """Show a lesson, and then make the address hold what it showed and nothing of the others."""
    shown: dict[str, History[Any]] = {}
    st.session_state["lesson-shown"] = shown
    warnings, script = st.container(), st.container(key="lesson-storage")
    yield
    wanted = {key: one.texts[-1] for key, one in shown.items() if one.texts[-1]}
    for key, text in wanted.items():
        if len(quote_plus(text)) > MOST_CHARACTERS:
            wanted = {key: TOO_LARGE}  # the rest would mean something else without it
            with warnings:
                notice(f"A link to this page has no room for your {shown[key].what}.", "warning")
            break
    others, known, now = set(lessons) - {lesson}, _known_keys(), st.query_params.to_dict()
    rest = {
        key: text
        for key, text in now.items()
        if key not in known and key.split("-")[0] not in others
    }
    if rest | wanted != now:
        st.query_params.from_dict(rest | wanted)
    if not jobs.is_busy():  # the lesson must first have read the address, which takes precedence
        with script:
            data = {"session": _session_token(), "memory": _memory()}
            _storage(key="lesson_storage", data=data, on_earlier_change=_restore)


def _restore() -> None:
    """Put the work from before a reload beneath what the address gave, where Undo finds it."""
    earlier = st.session_state["lesson_storage"].get("earlier")
    for name, old in earlier.items() if isinstance(earlier, dict) else ():
        if old and isinstance(old, list) and all(isinstance(text, str) for text in old):
            texts = _memory().setdefault(name, [])
            texts[:] = old + [text for text in texts[-1:] if text != old[-1]]


def _memory() -> dict[str, list[str]]:
    return st.session_state.setdefault("lesson-memory", {})


@st.cache_resource(scope="session", show_spinner=False)
def _session_token() -> str:
    """Outlasts the session's state, so that the tab does not hand back what a user has erased."""
    return token_hex(8)


def _known_keys() -> set[str]:
    return {name.partition(" ")[0] for name in _memory()}


def _is_readable(text: str, read: Callable[[str], object]) -> bool:
    try:
        read(text)
    except ValueError:
        return False
    return True
