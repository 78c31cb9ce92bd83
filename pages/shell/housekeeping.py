"""Free what closed tabs and expired workspaces hold, even while nobody uses the server."""

import asyncio
import gc
import logging
import threading
import time
from collections.abc import Mapping
from typing import Any, cast

import streamlit as st
from streamlit import runtime
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.runtime.scriptrunner import get_script_run_ctx

from csa_core.workspace.store import Store

_last_seen: dict[str, float] = {}
"""By session, when it was last connected."""


def start(stores: Mapping[Any, Store]) -> None:
    if type(server := runtime.get_instance()) is runtime.Runtime:  # AppTest has no sessions
        threading.Thread(target=_keep_house, args=(server, stores), daemon=True).start()


def watch_session() -> None:
    if context := get_script_run_ctx():
        _last_seen[context.session_id] = time.monotonic()


def _keep_house(server: runtime.Runtime, stores: Mapping[Any, Store]) -> None:
    lifetime, collections_due = st.get_option("server.disconnectedSessionTTL"), 0
    while True:
        try:
            for store in list(stores.values()):
                store.sweep()
            has_closed = _close_sessions(server, time.monotonic() - 0.7 * lifetime)
            # Finished runs are reference cycles. A collection pauses every user, so it waits for
            # a session's end. A second one takes what that session's last threads still held.
            collections_due = 3 if has_closed else max(collections_due - 1, 0)
            if collections_due and not has_closed:
                gc.unfreeze()  # the first session was frozen with the libraries
                gc.collect()
        except Exception:
            logging.getLogger("csa").exception("Could not free expired work")
        time.sleep(min(max(lifetime / 8, 0.1), 30))


def _close_sessions(server: runtime.Runtime, gone_since: float) -> bool:
    """Close the sessions that have been away for long. True if there were any.

    Streamlit drops an expired one only when another disconnects, and can no longer close it then.
    """
    for id in filter(server.is_active_session, list(_last_seen)):
        _last_seen[id] = time.monotonic()
    gone = [id for id, seen in _last_seen.copy().items() if seen < gone_since]
    for id in gone:
        del _last_seen[id]
    if gone:
        loop = asyncio.ensure_future(server.stopped).get_loop()
        asyncio.run_coroutine_threadsafe(_close(server, gone), loop).result()
    return bool(gone)


async def _close(server: runtime.Runtime, ids: list[str]) -> None:
    for id in ids:
        server.close_session(id)
    # The server holds on to the session that it served last, so it is given an empty one.
    empty = server.connect_session(cast(runtime.SessionClient, _Nobody()), {})
    server.handle_backmsg(empty, BackMsg(app_heartbeat=True))
    await asyncio.sleep(0.1)
    server.close_session(empty)


class _Nobody:
    client_context = None

    def write_forward_msg(self, msg: object) -> None:
        """Nobody listens."""
