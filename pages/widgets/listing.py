"""A scrolling list of any length, whose rows can be chosen or taken out."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import streamlit as st

from csa_core.views.style import asset

_listing = st.components.v2.component(
    "listing",
    html='<div class="listing"></div>',
    css=asset("listing.css"),
    js=asset("listing.js")
    + """
export default function ({ data, parentElement, setTriggerValue }) {
  renderListing(parentElement.querySelector(".listing"), data, setTriggerValue);
}
""",
    isolate_styles=False,
)


class Row(NamedTuple):
    """All its text is shown literally."""

    id: int
    name: str
    lead: str = ""
    """A few characters before the name, such as a rank."""
    note: str = ""
    bar: float = 0
    """How much of the note is underlaid, up to 1. A negative share has another colour."""
    is_pale: bool = False


def show_listing(
    rows: Sequence[Row],
    label: str,
    key: str,
    *,
    chosen: int | None = None,
    current: int | None = None,
    on_choose: Callable[[int], None] | None = None,
    on_remove: Callable[[list[int]], None] | None = None,
) -> None:
    """The list scrolls to the ``chosen`` or the ``current`` id when that changes."""
    ids = {row.id for row in rows}

    def choose() -> None:
        id = st.session_state.get(key, {}).get("chosen")
        if on_choose and isinstance(id, int) and id in ids:
            on_choose(id)

    def remove() -> None:
        removed = st.session_state.get(key, {}).get("removed")
        if on_remove and isinstance(removed, list):
            on_remove([id for id in removed if isinstance(id, int) and id in ids])

    data = {
        "rows": rows,
        "label": label,
        "chosen": chosen,
        "current": current,
        "removable": bool(on_remove),
    }
    _listing(key=key, data=data, on_chosen_change=choose, on_removed_change=remove)
