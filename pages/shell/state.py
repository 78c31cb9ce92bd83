"""What a user's session holds: the current study, and messages for the next page."""

import gc
from dataclasses import replace

import streamlit as st

from csa_core.attacks import resolve_k
from csa_core.datasets.examples import load_example
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.workspace.study import Settings, Study, default_k
from pages.shell import jobs

FIRST_RECIPE = Recipe("example", "les_miserables")
_COLLECT_ABOVE_EDGES = 10_000


def current_study() -> Study:
    if "study" not in st.session_state:
        st.session_state.study = Study(load_example(FIRST_RECIPE.name), FIRST_RECIPE)
    return st.session_state.study


def open_study(study: Study) -> None:
    """Make a study current, and let go of all that was computed for the one before."""
    jobs.forget(current_study().network)
    st.session_state.study = study
    st.session_state.pop("requested", None)
    # Each finished run of a page is a reference cycle that holds its network. A collection
    # pauses every user, so it is kept for networks that are worth it.
    if study.network.n_edges > _COLLECT_ABOVE_EDGES:
        gc.collect()


def load_network(network: Network, recipe: Recipe) -> None:
    """Make a network current, keeping the settings that still apply. Rerun the page afterwards."""
    old = current_study()
    if network is not old.network:
        open_study(Study(network, recipe, _carried_over(old, network)))


def request_network(recipe: Recipe, link: dict[str, str] | None = None) -> None:
    """Have the frame make an example or generated network, then apply a link's settings."""
    jobs.forget(recipe)
    st.session_state.requested = (recipe, link or {})


def is_new_page() -> bool:
    """True until the page that the user has just come to has been drawn in full."""
    return "drawn_page" not in st.session_state


def tell(message: str) -> None:
    """Show a warning at the top of the page until the user's next action."""
    st.session_state.setdefault("messages", []).append(message)


def _carried_over(old: Study, network: Network) -> Settings:
    k = old.settings.k
    try:
        resolve_k(k, network.n_nodes)
        is_users_choice = k != default_k(old.network.n_nodes) or "k_chosen" in st.session_state
    except InputError:
        is_users_choice = False
    k = k if is_users_choice else default_k(network.n_nodes)
    return replace(old.settings, k=k, protected=(), own_list=())
