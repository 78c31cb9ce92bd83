"""Widgets that show a value which is kept elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def is_new_page() -> bool:
    """True until the page that the user has just come to has been drawn in full."""
    return "drawn_page" not in st.session_state


def bound(key: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show ``value`` and pass the user's changes to ``on_change``."""
    # A new page must be told every value. After that, telling it an unchanged one would wipe
    # out what the user is typing.
    if is_new_page() or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}
