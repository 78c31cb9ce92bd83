"""Messages that wait for the frame to show them."""

import streamlit as st


def tell(message: str) -> None:
    """Show a warning at the top of the page until the user's next action."""
    st.session_state.setdefault("messages", []).append(message)
