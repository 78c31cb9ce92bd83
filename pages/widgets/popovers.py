"""Popovers that close once they have done their job."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

_TURN = "popover_turn"


def popover(label: str, **options: Any) -> DeltaGenerator:
    """A popover that ``close_popovers`` closes, by giving it a new key."""
    return st.popover(label, key=f"{label}-{st.session_state.get(_TURN, 0)}", **options)


def close_popovers() -> None:
    st.session_state[_TURN] = st.session_state.get(_TURN, 0) + 1
