"""Let the browser load Plotly, which takes it over a second, while the server starts the engine.

This file imports nothing of the engine, so that a page can call it before its slow imports.
"""

from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

_BLANK = {"data": [{"y": []}], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}


def load_plotly() -> DeltaGenerator:
    """A place that holds a blank chart on a tab's first run. Empty it before drawing the page."""
    place = st.empty()
    if "has_plotly" not in st.session_state:
        st.session_state.has_plotly = True
        with suppress(AttributeError):  # Plotly met a library that another thread is importing
            place.plotly_chart(_BLANK, config={"staticPlot": True})
    return place
