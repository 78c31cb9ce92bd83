"""The Network page's list of the user's networks, and the opening of saved analyses."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from csa_core.errors import InputError
from csa_core.reading.document import File
from csa_core.words import counted
from csa_core.workspace import links
from csa_core.workspace.entry import Entry
from csa_core.workspace.saved.opening import open_all
from csa_core.workspace.study import Study
from csa_core.workspace.workspace import LONGEST_NAME
from pages.shell import jobs, state
from pages.shell.visitor import workspace
from pages.widgets.popovers import close_popovers, popover
from pages.widgets.text import caption, notice

_ROWS_ON_SHOW, _ROW_HEIGHT = 6, 35


def queue_saved(files: list[File]) -> None:
    st.session_state.setdefault("saved_files", []).extend(files)


def open_queued() -> None:
    """Open the next saved analysis that the user has uploaded."""
    if not (queue := st.session_state.get("saved_files")):
        return
    key = ("saved", id(queue[0]))
    is_cancelled = jobs.is_cancelled(key)
    opened = None if is_cancelled else jobs.run(key, partial(_open, queue[0]), "Opening", keep=1)
    if opened is None and jobs.is_busy():
        return
    if isinstance(opened, str):
        state.tell(opened)
    elif opened:
        studies, current = opened
        for study in studies:
            links.fit_to_dashboard(study, state.tell)
            state.add_study(study)
        if studies[current].id in workspace().entries:
            state.request_network(studies[current].id)
    queue.pop(0)  # only now, since a click can stop the page between two networks
    jobs.forget("saved")
    if opened or is_cancelled:
        st.rerun()


def _open(file: File) -> tuple[list[Study], int] | str:
    try:
        return open_all(file.data)
    except InputError as error:
        return f"{file.name} was not opened. {error}"


def show_networks(study: Study) -> None:
    entries = workspace().entries
    if not entries:
        caption(f"What you load is kept for this browser. {_whereabouts()}")
        return
    _table(study, [entry for entry in entries.values() if not entry.damage])
    for entry in entries.values():
        if entry.damage:
            notice(f"{entry.name} cannot be opened. {entry.damage}", "warning")
    with st.container(horizontal=True, gap="xsmall", horizontal_alignment="distribute"):
        if study.id in entries:
            with popover("Rename", type="tertiary"):
                _rename(study)
        with popover("Remove", type="tertiary"):
            _remove(study, entries)
        with popover("Forget my data", type="tertiary"):
            st.markdown(
                f"This deletes {counted(len(entries), 'network')}, with their files, settings and "
                "results, in every tab. It cannot be undone."
            )
            st.button("Delete everything", type="primary", on_click=_act, args=(_forget,))
    caption(f"{_whereabouts()} No other account or visitor can open it.")


def _whereabouts() -> str:
    return workspace().storage.whereabouts(workspace().owner)


def _table(study: Study, entries: list[Entry]) -> None:
    ids = [entry.id for entry in entries]
    key = f"networks-table-{hash((study.id, *ids))}"

    def switch() -> None:
        for row in st.session_state[key].selection.rows:
            state.request_network(ids[row])

    if entries:
        st.dataframe(
            pd.DataFrame(
                {"Network": c.name, "Nodes": c.n_nodes, "Edges": c.n_edges} for c in entries
            ),
            height=(min(len(entries), _ROWS_ON_SHOW) + 1) * _ROW_HEIGHT + 3,
            hide_index=True,
            column_config=dict.fromkeys(
                ("Nodes", "Edges"), st.column_config.NumberColumn(format="localized")
            ),
            key=key,
            on_select=switch,
            selection_mode="single-row",
            selection_default={
                "selection": {"rows": [ids.index(study.id)] if study.id in ids else []}
            },
        )


def _rename(study: Study) -> None:
    id, key = study.id, f"new-name-{study.id}-{study.name}"

    def rename() -> None:
        state.show_study(workspace().rename(id, st.session_state[key]))

    with st.form("rename", border=False, width=320):
        st.text_input("New name", study.name, max_chars=LONGEST_NAME, key=key)
        st.form_submit_button("Use this name", type="primary", on_click=_act, args=(rename,))


def _remove(study: Study, entries: dict[str, Entry]) -> None:
    key = f"to-remove-{study.id}-{len(entries)}"

    def remove() -> None:
        try:
            for id in st.session_state[key]:
                workspace().remove(id)
        finally:
            state.let_go()

    with st.form("remove", border=False, width=380):
        current = [study.id] if study.id in entries else []
        st.multiselect(
            "Networks to remove", list(entries), current, lambda id: entries[id].name, key
        )
        st.caption("Their settings and results go with them. This cannot be undone.")
        st.form_submit_button("Remove these", type="primary", on_click=_act, args=(remove,))


def _forget() -> None:
    workspace().forget()
    state.start_afresh()


def _act(action: Callable[[], None]) -> None:
    close_popovers()
    try:
        action()
    except InputError as error:
        state.tell(str(error))
