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
    known: dict[str, Any] = {}
    collections_due = 0
    while True:
        try:
            for store in list(stores.values()):
                store.sweep()
            has_reaped = _reap_sessions(server, known)
            # Finished runs are reference cycles. A collection pauses every user, so it waits for
            # a session's end. A second one takes what that session's last threads still held.
            collections_due = 2 if has_reaped else max(collections_due - 1, 0)
            if collections_due:
                gc.unfreeze()  # the first session was frozen with the libraries
                gc.collect()
        except Exception:
            logging.getLogger("csa").exception("Could not free expired work")
        time.sleep(seconds)


def _reap_sessions(server: Any, known: dict[str, Any]) -> bool:
    """Empty the ``known`` sessions that have expired since the last call. True if any had.

    Streamlit drops them only when another one disconnects, and has no public call for it.
    Even then its main loop holds on to the one that it served last.
    """
    sessions = server._session_mgr
    with sessions._storage_lock:
        sessions._session_storage._cache.expire()
        known |= (living := {info.session.id: info.session for info in sessions.list_sessions()})
    expired = [known.pop(id) for id in known.keys() - living.keys()]
    for session in expired:
        session._event_loop.call_soon_threadsafe(_empty, session)
    return bool(expired)


def _empty(session: Any) -> None:
    session.shutdown()
    session._session_state = type(session.session_state)()  # its clear() keeps the callbacks
    session._fragment_storage.clear()
