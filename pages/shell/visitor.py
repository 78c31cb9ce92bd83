"""Whose tab this is. The browser keeps the key to its workspace in a cookie."""

import os
import secrets
import threading
from collections.abc import Callable

import streamlit as st

from csa_core.workspace.store import Store, is_key, is_local, new_key
from csa_core.workspace.workspace import Workspace
from pages.shell import housekeeping

COOKIE = "csa_workspace"
_SCRIPT = """
let wake, lastTold;
const app = document.querySelector("[data-testid=stApp]");
// After a lost connection the session may be gone, and Streamlit would leave a dead page on show.
new MutationObserver(() => {
  if (app.dataset.testConnectionState === "CONNECTED") setTimeout(() => wake?.(), 100);
}).observe(app, { attributeFilter: ["data-test-connection-state"] });

export default function ({ data, setTriggerValue }) {
  const read = () => document.cookie.match(`(?:^|; )${data.cookie}=([0-9a-f]{64})(?:;|$)`)?.[1];
  const secure = location.protocol === "https:" ? "; secure" : "";
  let kept = "none";
  try {
    // A key that is there already wins: another tab may have work under it.
    const pair = `${data.cookie}=${read() ?? data.secret}`;
    document.cookie = `${pair}; path=/; max-age=34560000; samesite=strict${secure}`;
    kept = read() ?? kept;
  } catch {}  // a sandboxed frame has no cookies
  wake = () => setTriggerValue("back", true);
  if (kept !== data.secret && lastTold !== data.secret) setTriggerValue("kept", kept);
  if (kept !== data.secret) lastTold = data.secret;
}
"""
_component = st.components.v2.component("workspace_key", js=_SCRIPT, isolate_styles=False)
_stores: dict[bool, Store] = {}
"""By whether they are for local users."""
_starting = threading.Lock()
_tokens = os.environ.get("CSA_TOKENS", "").split()
"""``csa app`` prints the first to its terminal, and opens the browser with the second."""


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        key = st.context.cookies.get(COOKIE)
        _enter(str(key) if is_key(key) else new_key())
    return st.session_state.workspace


def is_remembered() -> bool:
    """False if the browser will not give this workspace's key to its next tab."""
    return "is_forgotten" not in st.session_state


def keep_key(on_other_workspace: Callable[[], None]) -> None:
    """Have the browser keep the key, and run the page again whenever a lost connection is back."""

    def take_browsers_key() -> None:
        # Two first tabs were opened at once, or a proxy holds cookies back.
        key = st.session_state.workspace_key.get("kept")
        if is_key(key) and all(c.recipe.is_self_contained for c in workspace().entries.values()):
            _enter(key)
            on_other_workspace()
        elif key:
            st.session_state.is_forgotten = True

    _component(
        key="workspace_key",
        data={"cookie": COOKIE, "secret": st.session_state.secret},
        on_kept_change=take_browsers_key,
        on_back_change=lambda: None,
    )


def _enter(key: str) -> None:
    local = is_local(st.get_option("server.address"), st.context.headers)
    with _starting:
        if not _stores:
            housekeeping.start(_stores)
        if local not in _stores:
            _stores[local] = Store.local() if local else Store.hosted()
        given = st.query_params.pop("token", "").encode()
        if any(secrets.compare_digest(given, token.encode()) for token in _tokens):
            st.session_state.has_started_it = local
            _tokens[1:] = [token for token in _tokens[1:] if token.encode() != given]
    find = (
        _stores[local].bring_back
        if st.session_state.get("has_started_it")
        else _stores[local].workspace
    )
    st.session_state.secret, st.session_state.workspace = key, find(key)
    housekeeping.watch_session()
