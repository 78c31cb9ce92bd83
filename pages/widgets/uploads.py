"""An uploader that hands its files over and is then empty again."""

from collections.abc import Callable

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from csa_core.reading.document import File


def take_files(
    label: str,
    key: str,
    on_files: Callable[[list[File]], None],
    several: bool = True,
    help: str | None = None,
) -> None:
    """Streamlit would otherwise hold every file in memory until the session ends."""
    turn = f"{key}-turn"
    widget = f"{key}-{st.session_state.setdefault(turn, 0)}"

    def hand_over() -> None:
        value, context = st.session_state[widget], get_script_run_ctx()
        if not (uploads := [one for one in (value if several else [value]) if one]):
            return
        st.session_state[turn] += 1
        for upload in uploads if context else ():
            context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)  # type: ignore
        on_files([File(upload.name, upload.getvalue()) for upload in uploads])

    st.file_uploader(
        label, accept_multiple_files=several, key=widget, help=help, on_change=hand_over
    )
