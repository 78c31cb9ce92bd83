"""The look that all charts share, legible on light and dark backgrounds."""

import html
from typing import Any

import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from csa_core.strategies.registry import Strategy

BLUE, ORANGE, GREEN, GREY = "#1f83d1", "#d55e00", "#009e73", "#85898f"
FALL, RISE = BLUE, ORANGE


def plain(text: object) -> str:
    """Text that Plotly shows as it is, rather than as HTML, a template or a formula.

    >>> plain("<b>$x$</b>")
    '&lt;b&gt;&#36;x&#36;&lt;/b&gt;'
    """
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = hex_to_rgb(colour)
    return f"rgba({red},{green},{blue},{opacity})"


def line_of(strategy: Strategy) -> dict[str, Any]:
    """A strategy's one colour and dash."""
    width = 3 if strategy.dash == "solid" else 2.2
    return {"color": strategy.colour, "dash": strategy.dash, "width": width}


def chart_layout(title: str, x_title: str, y_title: str, height: int = 400) -> dict[str, Any]:
    """The common layout: title at the top left, legend below the axis."""
    return {
        "title": {"text": title, "font": {"size": 16}, "x": 0, "xref": "container"},
        "xaxis": {"title": {"text": x_title, "standoff": 12}, "automargin": True},
        "yaxis": {"title": {"text": y_title, "standoff": 14}, "automargin": True},
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 56 if title else 24, "b": 10},
        "legend": {"orientation": "h", "yref": "container", "yanchor": "bottom", "y": 0, "x": 0},
        # A saved image lacks the page's web font, and its legend would then overlap.
        "font": {"size": 13, "family": "Arial, Helvetica, sans-serif"},
        "hoverlabel": {"namelength": -1},
    }


def new_chart(title: str, x_title: str, y_title: str, height: int = 400) -> go.Figure:
    return go.Figure(layout=chart_layout(title, x_title, y_title, height))


def whole_ticks(highest: int) -> dict[str, Any]:
    """Axis settings for a count, which Plotly would otherwise tick in halves."""
    return {"dtick": 1} if highest <= 8 else {"tickformat": ",d"}
