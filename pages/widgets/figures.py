"""Put charts and drawings on a page."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from csa_core.views.drawing import drawing_asset, vis_script
from csa_core.views.style import page_script

# The library is a component of its own, which never changes, so a browser receives it once.
_LOADER = f"""
if (!globalThis.vis) {{
{vis_script()}
}}
export default function () {{ dispatchEvent(new Event("vis-loaded")); }}
"""
_RENDERER = (
    drawing_asset("js")
    + """
export default function ({ data, parentElement, setTriggerValue }) {
  const host = parentElement.querySelector(".drawing");
  const onClick = data.clickable ? (target) => setTriggerValue("clicked", target) : null;
  const render = () => renderDrawing(host, data.drawing, { ...data, onClick });
  if (globalThis.vis) render();
  else addEventListener("vis-loaded", render, { once: true });
}
"""
)
_loader = st.components.v2.component("vis_loader", js=page_script() + _LOADER, isolate_styles=False)
_renderer = st.components.v2.component(
    "drawing",
    html='<div class="drawing"></div>',
    css=drawing_asset("css"),
    js=_RENDERER,
    isolate_styles=False,
)


def load_scripts() -> None:
    _loader(key="vis_loader")


def show_chart(figure: go.Figure, key: str) -> None:
    """A chart; ``key`` also names the image that its camera button saves."""
    image = {"format": st.session_state.get("chart_format", "PNG").lower(), "filename": key}
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        "toImageButtonOptions": image,
    }
    st.plotly_chart(figure, key=key, config=config)


def show_drawing(
    drawing: dict[str, Any],
    key: str,
    *,
    height: int = 440,
    group: str = "",
    on_click: Callable[[int], None] | None = None,
    on_pair: Callable[[int, int], None] | None = None,
    on_place: Callable[[tuple[float, float]], None] | None = None,
) -> None:
    """A drawing from ``views.drawing.draw``. Those of one ``group`` pan and zoom together.

    ``on_click`` receives a clicked node's index in the scene, before the page runs again. With it,
    ``on_pair`` receives the ends of a clicked line, and ``on_place`` an empty place in its bounds.
    """
    turn = f"{key}-turn"  # counts the clicks handled, so that the browser can queue quick ones
    drawing = drawing | {"turn": st.session_state.setdefault(turn, 0)}

    def clicked() -> None:
        st.session_state[turn] += 1
        nodes = range(len(drawing["nodes"]))
        match st.session_state.get(key, {}).get("clicked"):
            case int(index) if on_click and index in nodes:
                on_click(index)
            case {"pair": [int(u), int(v)]} if on_pair and u != v and u in nodes and v in nodes:
                on_pair(u, v)
            case {"place": [int(x) | float(x), int(y) | float(y)]} if on_place:
                on_place((x, y))

    data = {"drawing": drawing, "height": height, "group": group, "clickable": bool(on_click)}
    _renderer(key=key, data=data, on_clicked_change=clicked)
