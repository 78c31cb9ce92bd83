"""Predict, then see: the step with which every lesson begins."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.lessons.quiz import Quiz
from pages.panels.lessons.memory import History, has_changed, remember
from pages.panels.lessons.widgets import verdict

SKIPPED, PAST = "skipped", "past"
"""In place of a guess: the teacher asked for the answer; the class has since moved on."""


def ask(prompt: str, on_skip: Callable[[], None]) -> DeltaGenerator:
    """Ask for a guess, by default a click in the drawing. Returns a place for other ways."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="question"):
        verdict(prompt, "ask")
        place = st.container(horizontal=True, gap="xsmall", width="content", key="guesses")
        st.button("Skip to the answer", type="tertiary", on_click=on_skip)
    return place


def quiz(key: str, question: Quiz, scope: str = "") -> History[str]:
    """Ask a question, or say how the guess fared. The value is empty until there is a guess."""
    allowed = (*question.options, SKIPPED, PAST)
    is_outdated = has_changed(f"{key} {scope}", f"{question.prompt} {question.answer}")
    read = str if is_outdated else lambda text: allowed[allowed.index(text)]
    guess: History[str] = remember(key, "guess", "", read, scope=scope)
    if guess.value and is_outdated:
        guess.set(PAST)  # it was a guess about another graph
    if not guess.value:
        with ask(question.prompt, lambda: guess.set(SKIPPED)):
            for option in question.options:
                st.button(option, on_click=guess.set, args=(option,))
    elif guess.value != PAST:
        is_right = guess.value in question.right
        verdict(question.feedback(guess.value), "success" if is_right else "info")
    return guess
