"""Learn: four lessons, each with its own link."""

from functools import partial

import streamlit as st

from csa_core.views.style import stylesheet
from csa_core.workspace.study import Study
from pages.panels.lessons import chance, greedy, hard, rise
from pages.shell.frame import page
from pages.shell.sidebar import Control
from pages.widgets.choices import chosen_part, show_part

LESSONS = {"rise": rise, "chance": chance, "greedy": greedy, "hard": hard}


def title_of(name: str) -> str:
    return f"{list(LESSONS).index(name) + 1} · {LESSONS[name].TITLE}"


def show_lesson(name: str, study: Study) -> None:
    with st.container(key=f"lesson-{name}", gap="xsmall"):
        LESSONS[name].show(study)


def controls() -> tuple[Control, ...]:
    return ("network",) if chosen_part("lesson", list(LESSONS)) == "chance" else ()


with page("Learn", controls) as study:
    st.html(stylesheet("lessons"))
    show_part(study, "lesson", {name: partial(show_lesson, name) for name in LESSONS}, title_of)
