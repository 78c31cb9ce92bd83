"""Bring a tab to the network that its address, its user or another tab asks for."""

from functools import partial

import streamlit as st

from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.workspace import links
from csa_core.workspace.study import Study
from csa_core.workspace.workspace import LAST_USED, Workspace
from pages.shell import jobs, state
from pages.shell.visitor import workspace


def follow_link() -> None:
    """Start from the address by which this tab came."""
    for name in ("study", "messages", "requested"):
        st.session_state.pop(name, None)
    workspace().refresh()
    link: dict[str, str] = st.session_state.setdefault("came_by", st.query_params.to_dict())
    entries = workspace().entries
    has_own = any(not entry.recipe.is_self_contained for entry in entries.values())
    if own_id := links.own_network(link, entries, workspace().owner):
        state.request_network(own_id)
    elif link == {"network": links.OWN_DATA} and has_own:
        state.request_network(max(id for id in entries if not entries[id].recipe.is_self_contained))
    elif recipe := links.recipe_in(link, state.tell):
        state.request_network(recipe, link)
    elif "network" in link:
        state.request_network(links.FIRST_RECIPE)
    elif any(map(links.is_setting, link)):
        state.request_network(links.FIRST_RECIPE, link)
    else:  # even a damaged one is tried, so that the user hears of it
        last = workspace().notes.get(LAST_USED, "")
        state.request_network(last if last in entries else state.last_used())


def catch_up() -> None:
    """Follow what another tab did to the current network, then meet this tab's own request."""
    workspace().refresh()
    study = state.current_study()
    id, is_held = workspace().successor(study), workspace().holds(study)
    if "requested" not in st.session_state and not (is_held and id in (study.id, None)):
        if id is None:
            state.tell(f"{study.name} was removed in another tab.")
            state.let_go()
        else:
            if id == study.id:
                state.tell(f"{study.name} was renamed, cut or read again in another tab.")
            state.request_network(id)
    if "requested" in st.session_state:
        _meet_request(*st.session_state.requested)


def _meet_request(wanted: Recipe | str, link: dict[str, str] | None) -> None:
    key, old = ("network", wanted), state.current_study()
    if jobs.is_cancelled(key):
        del st.session_state.requested
        state.tell(f"Cancelled. The network is still {old.name}.")
        return
    label = "Making the network" if isinstance(wanted, Recipe) else "Opening the network"
    fetched = jobs.run(key, partial(_fetch, workspace(), wanted, link), label, keep=1)
    if fetched is None and jobs.is_busy():
        return
    jobs.forget(wanted)
    del st.session_state.requested
    found, notes = fetched or (None, [])
    for note in notes:
        state.tell(note)
    if isinstance(found, Study):
        (state.show_study if workspace().holds(found) else state.add_study)(found)
    elif found and isinstance(wanted, Recipe):
        state.load_network(found, wanted)
    elif notes and old.id not in workspace().entries:
        state.request_network(state.last_used())
        catch_up()


def _fetch(
    workspace: Workspace, wanted: Recipe | str, link: dict[str, str] | None
) -> tuple[Study | Network | None, list[str]]:
    """A study, or a bare network that is to take over the current settings; and any warnings."""
    notes: list[str] = []
    id = wanted if isinstance(wanted, str) else workspace.id_of(wanted)
    try:
        known = workspace.open(id) if id else None
    except InputError as error:
        known, notes = None, [str(error)]
    if isinstance(wanted, str):
        return known, notes
    if link is None:
        return known or wanted.make(), notes
    return links.study_for(link, wanted, known, notes.append), notes
