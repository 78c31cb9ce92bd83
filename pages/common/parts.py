"""Pages made of parts, each of which has its own link."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from csa_core.analysis.study import Study

IN_LINK: dict[str, Any] = {"persist_state": "session", "bind": "query-params"}
"""Arguments that keep a widget's value in the address, and across pages."""


def show_part(study: Study, key: str, parts: Mapping[str, Callable[[Study], None]]) -> None:
    """A switch between the parts, which the address holds under ``key``, and the chosen one."""
    names = list(parts)
    name = st.segmented_control(
        "Part",
        names,
        default=names[0],
        required=True,
        key=key,
        label_visibility="collapsed",
        **IN_LINK,
    )
    # A place for each part, so that one never shows what is left of another while it works.
    places = [st.empty() for _ in names]
    with places[names.index(name)].container():
        parts[name](study)
