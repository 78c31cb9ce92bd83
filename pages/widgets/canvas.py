"""Put pictures of the whole network on a page."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from csa_core.views.drawing import drawing_asset
from csa_core.views.whole import Sheet, whole_script

# The sheet is an element of its own. While it stays the same, Streamlit sends only its hash.
_sheet = st.components.v2.component(
    "whole_sheet",
    js=whole_script() + "export default function ({ data }) { loadSheet(data); }",
    isolate_styles=False,
)
_picture = st.components.v2.component(
    "whole_picture",
    html='<div class="drawing whole"></div>',
    css=drawing_asset("css") + "div:has(> .st-key-sheet), .st-key-sheet { display: none; }",
    js=whole_script()
    + """
export default function ({ data, parentElement, setTriggerValue }) {
  const onClick = data.clickable ? (index) => setTriggerValue("clicked", index) : null;
  renderWhole(parentElement.querySelector(".whole"), data.drawing, { ...data, onClick });
}
""",
    isolate_styles=False,
)


def send_sheet(sheet: Sheet) -> None:
    """Call this once on a page, for all its pictures."""
    with st.container(key="sheet"):
        _sheet(key="whole-sheet", data=sheet.data)


def show_picture(
    sheet: Sheet,
    picture: dict[str, Any],
    key: str,
    *,
    height: int,
    chosen: int | None,
    on_click: Callable[[int], None] | None,
) -> None:
    """A picture from ``views.whole.picture``. ``on_click`` receives a node's position."""

    def clicked() -> None:
        index = st.session_state.get(key, {}).get("clicked")
        if on_click and isinstance(index, int) and 0 <= index < len(nodes):
            on_click(int(nodes[index]))

    nodes = sheet.nodes
    index = None if chosen is None else int(np.searchsorted(nodes, chosen))
    drawing = picture | {"chosen": index}
    data = {"drawing": drawing, "height": height, "clickable": bool(on_click)}
    _picture(key=key, data=data, on_clicked_change=clicked)
