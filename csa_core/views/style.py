"""The look that all charts share, legible on light and dark backgrounds."""

import html
import zlib
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from csa_core.strategies.registry import ALL_STRATEGIES, OWN_LIST, strategy_called, usual_name

BLUE, ORANGE, GREEN, GREY = "#1f83d1", "#d55e00", "#009e73", "#85898f"
FALL, RISE = BLUE, ORANGE


class LineStyle(NamedTuple):
    colour: str
    dash: str = "solid"
    """An SVG dash pattern, so that lines differ by more than colour."""
    width: float = 2.2


_STRATEGY_STYLES = (
    LineStyle(BLUE, width=3),
    LineStyle(GREEN, "9px,4px"),
    LineStyle("#cc79a7", "9px,3px,2px,3px"),
    LineStyle(ORANGE, "4px,4px"),
    LineStyle("#bf9000", "16px,5px"),
    LineStyle(GREY, "2px,3px"),
    LineStyle("#8e66e0", "22px,3px"),
    LineStyle("#e0356b", "1px,5px"),
    LineStyle("#1aa3b8", "12px,3px,2px,3px,2px,3px"),
    LineStyle("#a3714f", "14px,4px,6px,4px"),
    LineStyle("#56b4e9", "6px,3px,6px,9px"),
    LineStyle("#e69f00", "2px,3px,2px,9px"),
    LineStyle("#b04fc0", "7px,8px"),
    LineStyle("#4f7f7a", "20px,3px,2px,3px,2px,3px,2px,3px"),
    LineStyle("#b0303a", "10px,2px,4px,2px"),
    LineStyle("#5a6fd6", "3px,6px"),
)
_ROLES = {
    OWN_LIST.name: LineStyle("#6f9a1f", "6px,2px"),
    "marked": LineStyle("#8a7f5c", "18px,4px,3px,4px"),
    "recommended": LineStyle("#3fa34d", width=5),
    "chance": LineStyle(GREY, "11px,7px"),
}
# Seven colours and five dashes give 35 different lines, and neighbours differ in both.
_COLOURS = (BLUE, ORANGE, GREEN, "#cc79a7", "#bf9000", "#8e66e0", GREY)
_DASHES = ("solid", "9px,4px", "2px,3px", "9px,3px,2px,3px", "16px,5px")


def plain(text: object) -> str:
    """Text that Plotly shows as it is, rather than as HTML, a template or a formula.

    >>> plain("<b>$x$</b>")
    '&lt;b&gt;&#36;x&#36;&lt;/b&gt;'
    """
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = hex_to_rgb(colour)
    return f"rgba({red},{green},{blue},{opacity})"


def style_of(name: str) -> LineStyle:
    """The one colour and dash of a strategy, of a role, or of a number among equals."""
    if strategy_called(name) is not OWN_LIST:
        name, count = usual_name(name), len(_STRATEGY_STYLES)
        known = {one: place for place, one in enumerate(ALL_STRATEGIES)}
        turn, place = divmod(
            known.get(name, 2 * count + zlib.crc32(ascii(name).encode()) % 200), count
        )
        dash = _STRATEGY_STYLES[(place + 5 * turn) % count].dash
        return (
            _STRATEGY_STYLES[place]._replace(dash=dash, width=2.2)
            if turn
            else _STRATEGY_STYLES[place]
        )
    place = int(name) if name.isdecimal() else 0
    usual = LineStyle(_COLOURS[place % len(_COLOURS)], _DASHES[place % len(_DASHES)])
    return _ROLES.get(name, usual)


@cache
def asset(name: str) -> str:
    """The text of one of this folder's scripts or stylesheets."""
    return (files(__package__) / name).read_text("utf-8")


def stylesheet(name: str) -> str:
    """One of this folder's stylesheets, as an HTML element."""
    return f"<style>{asset(f'{name}.css')}</style>"


def page_script() -> str:
    """The JavaScript that every page of the dashboard runs once."""
    return asset("print_chart.js") + asset("page.js")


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
