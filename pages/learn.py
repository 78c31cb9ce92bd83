"""Learn: four lessons, each with its own link."""

import streamlit as st

from csa_core.words import shortened
from pages.common import state
from pages.common.frame import page
from pages.common.lessons import chance, greedy, hard, rise
from pages.common.lessons.pieces import style
from pages.common.widgets import bound

LESSONS = {"rise": rise, "chance": chance, "greedy": greedy, "hard": hard}


def lesson_in_link() -> str:
    """The lesson that the address names, or else the one last shown."""
    last = st.session_state.get("last_lesson", next(iter(LESSONS)))
    asked = st.query_params.get("lesson", last)
    if asked not in LESSONS:
        state.tell(
            f"The link asks for an unknown lesson, “{shortened(asked, 40)}”, so "
            f"“{LESSONS[last].TITLE}” is shown. The lessons are: {', '.join(LESSONS)}."
        )
        asked = last
    if st.query_params.get("lesson") != asked:
        put_in_link(asked)
    st.session_state.last_lesson = asked
    return asked


def put_in_link(name: str) -> None:
    st.query_params["lesson"] = name


chosen = lesson_in_link()
with page("Learn") as study:
    st.html(style())
    st.segmented_control(
        "Lesson",
        list(LESSONS),
        format_func=lambda name: f"{list(LESSONS).index(name) + 1} · {LESSONS[name].TITLE}",
        required=True,
        label_visibility="collapsed",
        **bound("lesson_choice", chosen, put_in_link),
    )
    # A place for each lesson, so that one never shows what is left of another while it works.
    places = {name: st.empty() for name in LESSONS}
    with places[chosen].container(key=f"lesson-{chosen}", gap="xsmall"):
        LESSONS[chosen].show(study)
