"""What a user's session holds: the current study, and messages for the next page."""

import gc

import streamlit as st

from csa_core.datasets.recipe import Recipe
from csa_core.network import Network
from csa_core.workspace.links import FIRST_RECIPE
from csa_core.workspace.study import Study
from pages.shell import jobs

_COLLECT_ABOVE_EDGES = 10_000


def current_study() -> Study:
    if "study" not in st.session_state:
        st.session_state.study = Study.begin(FIRST_RECIPE.make(), FIRST_RECIPE)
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
        open_study(old.on_network(network, recipe, keep_k="k_chosen" in st.session_state))


def replace_network(network: Network, recipe: Recipe | None = None) -> None:
    """Put another reading or cut-off in the current network's place. Choices follow node ids."""
    old = current_study()
    study, notes = old.following(network, recipe or old.recipe)
    open_study(study)
    for note in notes:
        tell(note)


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
