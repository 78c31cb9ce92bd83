"""What surrounds every page: the sidebar, the address, messages, progress, and error handling."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import streamlit as st

from csa_core.attacks import attack
from csa_core.datasets.examples import load_example
from csa_core.views.style import stylesheet
from csa_core.work.jobs import explain
from csa_core.workspace import links
from csa_core.workspace.study import Study
from pages.shell import jobs, state
from pages.shell.sidebar import ALL_CONTROLS, Control, show_sidebar
from pages.widgets.figures import load_scripts
from pages.widgets.text import notice

_STARTING = (
    "Starting the engine. The very first start compiles it, which takes about ten seconds; "
    "later starts are quick"
)


@contextmanager
def page(
    title: str, controls: Collection[Control] | Callable[[], Collection[Control]] = ALL_CONTROLS
) -> Iterator[Study]:
    """Frame a page and hand it the current study, whose triangles are already counted.

    The sidebar shows only ``controls``. A page whose parts differ gives a function for them.
    An error in the block becomes a plain message. Leave the block normally, not by
    ``st.stop``, so that the frame can wait for the page's jobs.
    """
    st.set_page_config(f"{title} · Clustering under attack", _icon(), layout="wide")
    st.html(stylesheet("dashboard"))
    jobs.begin_page()
    if st.session_state.get("drawn_page") != title:
        st.session_state.pop("drawn_page", None)
    if is_first_run := "study" not in st.session_state:
        _follow_link()
    activity = st.container()
    scripts = st.container(key="scripts")
    early = scripts.empty()
    if is_first_run:  # the browser can fetch Plotly while the engine starts
        early.plotly_chart({"data": [{"y": []}]})
    st.title(title, anchor=False)
    with st.container():
        _make_requested_network()
        study = state.current_study()
        is_ready = "requested" not in st.session_state and _prepare(study)
        messages = st.container()
    show_sidebar(study, controls() if callable(controls) else controls)
    if not is_ready:
        jobs.wait(activity)
    _write_link(study)
    try:
        early.empty()
        with scripts:
            load_scripts()
        with st.container():
            yield study
    except Exception as error:
        notice(explain(error), "error")
    with messages:
        for message in st.session_state.get("messages", ()):
            notice(message, "warning")
    st.session_state.drawn_page = title
    jobs.wait(activity)
    st.session_state.pop("messages", None)


@cache
def _icon() -> str:
    # Inline, since Streamlit fetches an emoji or Material icon from the internet.
    return Path(__file__).with_name("icon.svg").read_text("utf-8")


def _follow_link() -> None:
    link = st.query_params.to_dict()
    study = state.current_study()
    if recipe := links.recipe_in(link, state.tell):
        state.request_network(recipe, link)
    elif "network" not in link:
        links.apply_link(study, link, state.tell)


def _write_link(study: Study) -> None:
    now = st.query_params.to_dict()
    wanted = links.link_of(study)
    for name in now:
        if links.is_setting(name) and name not in wanted:
            del st.query_params[name]
    if changed := {name: value for name, value in wanted.items() if now.get(name) != value}:
        st.query_params.update(changed)


def _make_requested_network() -> None:
    if "requested" not in st.session_state:
        return
    recipe, link = st.session_state.requested
    if jobs.is_cancelled(key := ("network", recipe)):
        del st.session_state.requested
        state.tell(f"Cancelled. The network is still {state.current_study().network.origin.name}.")
        return
    network = jobs.run(key, recipe.make, "Making the network", keep=1)
    if network is not None:
        state.load_network(network, recipe)
        links.apply_link(state.current_study(), link, state.tell)
    if network is not None or not jobs.is_busy():
        st.session_state.pop("requested", None)


def _prepare(study: Study) -> bool:
    """Compile the engine and count triangles as jobs, so that both show their progress."""
    network = study.network
    return (
        jobs.run(("engine",), lambda: attack(load_example("karate"), 1), _STARTING, shared=True)
        is not None
        and jobs.run(("alcc", network), lambda: network.alcc, "Measuring the network") is not None
    )
