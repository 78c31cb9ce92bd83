"""What surrounds every page: top bar, sidebar, address, messages, progress and errors."""

import gc
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

# Plotly uses pandas once its import has begun, so a late import would break other users' charts.
import pandas  # noqa: F401
import streamlit as st

from csa_core.attacks import AttackResult, attack
from csa_core.datasets.examples import load_example
from csa_core.errors import InputError
from csa_core.kernels.jit import is_compiled
from csa_core.measures.loss import remove_and_reprice
from csa_core.views.style import stylesheet
from csa_core.work.jobs import explain
from csa_core.workspace import links
from csa_core.workspace.study import Study
from csa_core.workspace.workspace import LAST_USED
from pages.shell import export, jobs, state, switching, visitor
from pages.shell.head_start import load_plotly
from pages.shell.navigation import show_navigation, worded
from pages.shell.sidebar import ALL_CONTROLS, Control, show_sidebar
from pages.widgets.figures import load_scripts
from pages.widgets.text import notice

_STARTING = (
    "Starting the engine. The very first start compiles it, which takes about ten seconds; "
    "later starts are quick"
)


@contextmanager
def page(
    title: str,
    controls: Collection[Control] | Callable[[], Collection[Control]] = ALL_CONTROLS,
    while_compiling: Callable[[Study], None] | None = None,
) -> Iterator[Study]:
    """Frame a page and hand it the current study, whose triangles are already counted.

    The sidebar shows only ``controls``. A page whose parts differ gives a function for them.
    An error in the block becomes a plain message. Leave the block normally, not by
    ``st.stop``, so that the frame can wait for the page's jobs.
    """
    st.set_page_config(f"{title} · Clustering under attack", _icon(), layout="wide")
    st.html(stylesheet("frame") + stylesheet("dashboard"))
    jobs.begin_page()
    export.begin_page()
    if st.session_state.get("drawn_page") != title:
        st.session_state.pop("drawn_page", None)
    if "came_by" not in st.session_state:
        try:
            switching.follow_link()
        except InputError as error:  # the host's settings are wrong
            st.session_state.pop("came_by", None)
            notice(str(error), "error")
            st.stop()
    with st.container(key="frame", gap=None):
        bar = st.container(key="top-bar", horizontal=True, vertical_alignment="center")
        activity = st.container()
        scripts = st.container(key="scripts")
    with scripts:
        visitor.keep_key(switching.follow_link)
        blank_chart = load_plotly()
    heading = st.empty()
    heading.title(title, anchor=False)
    with st.container():
        switching.catch_up()
        study = state.current_study()
        if worded(title) != title:
            heading.title(worded(title), anchor=False)
        if while_compiling and not is_compiled(remove_and_reprice):
            while_compiling(study)
        is_ready = "requested" not in st.session_state and _prepare(study)
        messages = st.container()
    shown = controls() if callable(controls) else controls
    trouble = visitor.workspace().trouble
    with bar:
        show_navigation(title)
    show_sidebar(study, shown)
    if not is_ready:
        jobs.wait(activity)
    # A shared link to a page that uses no network must not ask for one that only the sender has.
    _write_link(
        state.current_link() if "network" in shown or study.recipe.is_self_contained else {}
    )
    try:
        blank_chart.empty()
        with scripts:
            load_scripts()
        with st.container():
            yield study
    except Exception as error:
        notice(explain(error), "error")
    with scripts:
        jobs.run(("verify",), visitor.workspace().verify, "Checking your stored networks")
    with bar:
        export.show_export(study)
    with messages:
        for message in (*st.session_state.get("messages", ()), *_dangers(study)):
            notice(message, "warning")
    if visitor.workspace().trouble != trouble:  # what the page says on storage is outdated
        st.rerun()
    st.session_state.drawn_page = title
    jobs.wait(activity)
    st.session_state.pop("messages", None)


@cache
def _icon() -> str:
    # Inline, since Streamlit fetches an emoji or Material icon from the internet.
    return Path(__file__).with_name("icon.svg").read_text("utf-8")


def _dangers(study: Study) -> Iterator[str]:
    """Whatever threatens the user's work. A new network is stored first, so that this is known."""
    workspace = visitor.workspace()
    if study.id in workspace.entries:
        workspace.set_note(LAST_USED, study.id)
    while workspace.files.losses:
        yield workspace.files.losses.pop(0)
    if not workspace.has_tried_to_store(study.id):
        jobs.run(("store", study.network), workspace.flush, "Storing the network", keep=1)
    if workspace.trouble:
        yield (
            f"{workspace.trouble} Export the saved analysis to keep a copy. "
            "It will be stored once there is room, such as after you remove a network."
        )
    if workspace.entries and not visitor.is_remembered():
        yield (
            "This browser does not keep the cookie that finds your work again, so a reload will "
            "lose it. Allow cookies for this site, or export the saved analysis."
        )


def _write_link(wanted: dict[str, str]) -> None:
    now = st.query_params.to_dict()
    for name in now:
        if links.is_setting(name) and name not in wanted:
            del st.query_params[name]
    if changed := {name: value for name, value in wanted.items() if now.get(name) != value}:
        st.query_params.update(changed)


def _start_engine() -> AttackResult:
    try:
        return attack(load_example("karate"), 1)
    finally:
        if not gc.isenabled():  # as serve.py left it
            gc.freeze()  # the libraries stay for good, so no collection need look at them again
            gc.enable()


def _prepare(study: Study) -> bool:
    """Compile the engine and count triangles as jobs, so that both show their progress."""
    network, problem = study.network, study.problem
    key = ("alcc", network, problem.clustering)
    return (
        jobs.run(("engine",), _start_engine, _STARTING, shared=True) is not None
        and jobs.run(key, lambda: network.alcc + problem.alcc, "Measuring the network") is not None
    )
