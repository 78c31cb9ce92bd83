"""Free what expired sessions and workspaces hold, even while nobody uses the server."""

import gc
import logging
import threading
import time
from collections.abc import Mapping
from typing import Any

import streamlit as st
from streamlit import runtime

from csa_core.workspace.store import Store


def start(stores: Mapping[Any, Store]) -> None:
    if type(server := runtime.get_instance()) is runtime.Runtime:  # AppTest has no sessions
        threading.Thread(target=_keep_house, args=(server, stores), daemon=True).start()


def _keep_house(server: runtime.Runtime, stores: Mapping[Any, Store]) -> None:
    seconds = min(max(st.get_option("server.disconnectedSessionTTL") / 4, 0.25), 30)
    before, collections_due = set[str](), 0
    while True:
        try:
            for store in list(stores.values()):
                store.sweep()
            now = _reap_sessions(server)
            # Finished runs are reference cycles. A collection pauses every user, so it waits for
            # a session's end. A second one takes what that session's last threads still held.
            collections_due = 2 if before - now else max(collections_due - 1, 0)
            if collections_due:
                gc.collect()
            before = now
        except Exception:
            logging.getLogger("csa").exception("Could not free expired work")
        time.sleep(seconds)


def _reap_sessions(server: Any) -> set[str]:
    """Drop expired sessions and return the ids of the rest.

    Streamlit drops them only when another one disconnects, and has no public call for it.
    """
    sessions = server._session_mgr
    with sessions._storage_lock:
        sessions._session_storage._cache.expire()
        return {info.session.id for info in sessions.list_sessions()}
