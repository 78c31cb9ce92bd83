"""Put pictures of the whole network on a page."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from csa_core.views.canvas import Geometry, canvas_script
from csa_core.views.drawing import drawing_asset
from csa_core.views.style import asset

# The geometry is an element of its own. While it stays the same, Streamlit sends only its hash.
_geometry = st.components.v2.component(
    "canvas_geometry",
    js=canvas_script() + "export default function ({ data }) { loadGeometry(data); }",
    isolate_styles=False,
)
_timeline = st.components.v2.component(
    "timeline",
    css="div:has(> .st-key-timeline), .st-key-timeline { display: none; }",
    js=asset("timeline.js") + "export default function ({ data }) { loadTimeline(data); }",
    isolate_styles=False,
)
_picture = st.components.v2.component(
    "canvas_picture",
    html='<div class="drawing on-canvas"></div>',
    css=drawing_asset("css") + "div:has(> .st-key-geometry), .st-key-geometry { display: none; }",
    js=canvas_script()
    + """
export default function ({ data, parentElement, setTriggerValue }) {
  const onClick = data.clickable ? (index) => setTriggerValue("clicked", index) : null;
  renderCanvas(parentElement.querySelector(".on-canvas"), data.drawing, { ...data, onClick });
}
""",
    isolate_styles=False,
)


def send_geometry(geometry: Geometry) -> None:
    """Call this once on a page, for all its pictures."""
    with st.container(key="geometry"):
        _geometry(key="canvas-geometry", data=geometry.data)


def send_timeline(timeline: dict[str, Any]) -> None:
    with st.container(key="timeline"):
        _timeline(key="attack-timeline", data=timeline)


def show_picture(
    geometry: Geometry,
    picture: dict[str, Any],
    key: str,
    *,
    height: int,
    chosen: int | None,
    on_click: Callable[[int], None] | None,
    on_pair: Callable[[int, int], None] | None = None,
) -> None:
    """A picture from ``views.canvas.picture``. ``on_click`` receives a node's position.

    ``on_pair`` receives those of an edge's ends.
    """

    def clicked() -> None:
        known = range(len(nodes))
        match st.session_state.get(key, {}).get("clicked"):
            case int(index) if on_click and index in known:
                on_click(int(nodes[index]))
            case {"pair": [int(u), int(v)]} if on_pair and u in known and v in known:
                on_pair(int(nodes[u]), int(nodes[v]))

    nodes = geometry.nodes
    index = None if chosen is None else int(np.searchsorted(nodes, chosen))
    drawing = picture | {"chosen": index}
    data = {"drawing": drawing, "height": height, "clickable": bool(on_click)}
    _picture(key=key, data=data, on_clicked_change=clicked)
