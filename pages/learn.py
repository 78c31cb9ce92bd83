"""Learn: six lessons, each with its own link."""

from functools import partial
from itertools import pairwise

import streamlit as st

from csa_core.views.style import stylesheet
from csa_core.workspace.links import FIRST_RECIPE
from csa_core.workspace.study import Study
from pages.panels.lessons import build, chance, friends, greedy, hard, rise
from pages.panels.lessons.memory import remembering
from pages.shell.frame import page
from pages.shell.sidebar import Control
from pages.widgets.choices import choose, chosen_part, show_part

LESSONS = {
    "friends": friends,
    "rise": rise,
    "chance": chance,
    "greedy": greedy,
    "build": build,
    "hard": hard,
}


def title_of(name: str) -> str:
    return f"{list(LESSONS).index(name) + 1} · {LESSONS[name].TITLE}"


def show_lesson(name: str, study: Study) -> None:
    with st.container(key=f"lesson-{name}", gap="xsmall"), remembering(name, LESSONS):
        LESSONS[name].show(study)
    if following := dict(pairwise(LESSONS)).get(name):
        st.button(
            f"Next lesson: {LESSONS[following].TITLE}",
            on_click=choose,
            args=("lesson", following),
            key="turn-page",
        )


def controls() -> tuple[Control, ...]:
    return ("network",) if chosen_part("lesson", list(LESSONS)) == "chance" else ()


# Addresses once left out the lesson if it was "rise", which was then the first.
if "lesson" not in st.query_params and any(
    key in st.query_params for key in ("rise-graph", "greedy-graph", "greedy-view")
):
    st.query_params["lesson"] = "rise"
# They also left out the network if it was the first example. It is not the recipient's last one.
if st.query_params.get("lesson") == "chance" and "network" not in st.query_params:
    st.query_params["network"] = FIRST_RECIPE.name

with page("Learn", controls) as study:
    st.html(stylesheet("lessons"))
    show_part(
        study,
        "lesson",
        {name: partial(show_lesson, name) for name in LESSONS},
        title_of,
        always=True,
    )
