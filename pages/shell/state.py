"""What one tab holds: which of the workspace's studies is on show, and messages for the page."""

import gc

import streamlit as st

from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.reading.corrections import Request
from csa_core.workspace import links
from csa_core.workspace.study import Study
from csa_core.workspace.workspace import LAST_USED
from pages.shell import jobs
from pages.shell.visitor import workspace
from pages.widgets.messages import tell

_COLLECT_ABOVE_EDGES = 10_000
_OF_THE_TAB = {"workspace", "secret", "is_forgotten", "came_by", "has_started_it"}


def current_study() -> Study:
    if "study" not in st.session_state:
        first = Study.begin(links.FIRST_RECIPE.make(), links.FIRST_RECIPE)
        st.session_state.study = workspace().put(first)
    return st.session_state.study


def current_link() -> dict[str, str]:
    study = current_study()
    return links.marked(links.link_of(study), study.id, workspace().owner)


def show_study(study: Study) -> None:
    """Make one of the workspace's studies current, and drop this tab's jobs for the one before."""
    old = st.session_state.get("study")
    if old and old.network is not study.network:
        jobs.forget(old.network)
    st.session_state.study = study
    st.session_state.pop("requested", None)
    # Each finished run of a page is a reference cycle that holds its network. A collection
    # pauses every user, so it is kept for networks that are worth it.
    if study.network.n_edges > _COLLECT_ABOVE_EDGES:
        gc.collect()


def add_study(study: Study, source: Request | None = None) -> None:
    """Put a study into the workspace and make it current, or say why there is no room."""
    try:
        show_study(workspace().put(study, source))
    except InputError as error:
        tell(str(error))


def load_network(
    network: Network, recipe: Recipe, source: Request | None = None, id: str = ""
) -> None:
    """Add a network, with the current settings where they apply. Rerun the page afterwards."""
    study = current_study().on_network(network, recipe, keep_k="k_chosen" in st.session_state)
    study.id = id or study.id
    add_study(study, source)


def replace_network(
    network: Network, recipe: Recipe | None = None, source: Request | None = None
) -> None:
    """Put another reading or cut-off in the current network's place. Choices follow node ids."""
    workspace().refresh()
    latest = workspace().successor(current_study())
    old = workspace().open(latest) if latest else current_study()
    study, notes = old.following(network, recipe or old.recipe)
    add_study(study, source)
    for note in notes:
        tell(note)


def request_network(wanted: Recipe | str, link: dict[str, str] | None = None) -> None:
    """Have the frame show the workspace's network of this id, or the one that a recipe makes."""
    jobs.forget(wanted)
    st.session_state.requested = (wanted, link)


def let_go() -> None:
    """After a removal, drop what this tab holds of any network but the current one."""
    jobs.forget_all()
    st.session_state.pop("compared", None)
    if not workspace().holds(current_study()):
        del st.session_state.study
        request_network(last_used())


def start_afresh() -> None:
    """Drop all that this tab holds of the user's, such as pasted text and files on other pages."""
    for name in set(st.session_state) - _OF_THE_TAB:
        del st.session_state[name]


def last_used() -> Recipe | str:
    """What to show when nothing says which network is wanted."""
    ids = [id for id, entry in workspace().entries.items() if not entry.damage]
    last = workspace().notes.get(LAST_USED, "")
    return last if last in ids else max(ids, default="") or links.FIRST_RECIPE
