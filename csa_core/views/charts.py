"""Draw the plain charts of a section with Plotly."""

from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from csa_core.analysis.sections import Axis, Chart, Points, Series
from csa_core.views.style import (
    FALL,
    GREY,
    RISE,
    chart_layout,
    plain,
    style_of,
    translucent,
    whole_ticks,
)

Trace = dict[str, Any]
_POINTS = ("x", "y", "hovertext")
_HATCHING = ("", "/", ".", "x")


class PageFigure(go.Figure):
    """Plotly checks and copies every point, which would take longer than the rest of a page."""

    def __init__(self, traces: list[Trace], layout: dict[str, Any]) -> None:
        points = [{name: one.pop(name) for name in _POINTS if name in one} for one in traces]
        super().__init__(traces, layout)
        self._points = points

    def to_dict(self) -> dict[str, Any]:
        figure = super().to_dict()
        traces = [one | points for one, points in zip(figure["data"], self._points, strict=True)]
        return figure | {"data": traces}


def figure_of(chart: Chart, height: int = 400, kind: type[go.Figure] = go.Figure) -> go.Figure:
    layout = chart_layout(chart.title, chart.x.title, chart.y.title, height)
    if chart.kind == "panels":
        return _panels(chart)
    layout["xaxis"] |= _x_axis(chart)
    layout["yaxis"] |= _y_axis(chart)
    layout["showlegend"] = chart.kind != "waterfall"
    if chart.kind == "waterfall":
        traces = [_waterfall(chart.series[0])]
    elif chart.kind == "bars":
        places = [x for one in chart.series for x in one.points.x]
        is_grouped = len(set(places)) < len(places)
        layout |= {
            "barmode": "group" if is_grouped else "overlay",
            "bargap": 0.2 * bool(chart.x.names),
        }
        traces = [_bars(one, chart.y, i) for i, one in enumerate(chart.series)]
    else:
        traces = [trace for one in chart.series for trace in _lines(one, chart.y)]
    if any(one.rises for one in chart.series):
        key = {"x": [None], "y": [None], "mode": "markers", "marker": _rise_marker(GREY)}
        traces.append({"type": "scatter", "name": "ALCC rises", **key})
    figure = kind(traces, layout)
    if chart.level:
        name, value = chart.level
        figure.add_hline(value, line={"color": GREY, "dash": "dash"}, annotation={"text": name})
    if (x := chart.highlight) is not None:
        figure.add_vrect(x - 0.3, x + 0.3, fillcolor=GREY, opacity=0.15, line_width=0)
    return figure


def _panels(chart: Chart) -> go.Figure:
    """One small panel per series, all on the same axes."""
    series, n_columns = chart.series, min(2, len(chart.series))
    n_rows = -(-len(series) // n_columns)
    figure = make_subplots(
        n_rows,
        n_columns,
        shared_xaxes="all",
        shared_yaxes="all",
        subplot_titles=[plain(one.name) for one in series],
        horizontal_spacing=0.05,
        vertical_spacing=0.3 / n_rows,
    )
    for place, one in enumerate(series):
        row, column = divmod(place, n_columns)
        figure.add_traces(_lines(one, chart.y), rows=row + 1, cols=column + 1)
    layout = chart_layout(chart.title, "", "", 120 + 150 * n_rows)
    figure.update_layout(layout, showlegend=False, margin_t=80)
    figure.update_annotations(font_size=13, yshift=4)
    figure.update_xaxes(_x_axis(chart))
    for place in range(len(series))[-n_columns:]:  # the lowest panel of each column
        row, column = divmod(place, n_columns)
        figure.update_xaxes(showticklabels=True, row=row + 1, col=column + 1)
    figure.update_xaxes(title_text=chart.x.title, row=n_rows)
    figure.update_yaxes(_y_axis(chart))
    return figure.update_yaxes(title_text=chart.y.title, col=1)


def _x_axis(chart: Chart) -> dict[str, Any]:
    if (names := chart.x.names) is not None:
        ticks = {"tickvals": list(range(len(names))), "ticktext": list(map(plain, names))}
        return {"tickmode": "array", "ticklabeloverflow": "allow", **ticks}
    if chart.x.number_format:
        return {"tickformat": chart.x.number_format}
    return whole_ticks(int(max((x for one in chart.series for x in one.points.x), default=0)))


def _y_axis(chart: Chart) -> dict[str, Any]:
    axis: dict[str, Any] = {"tickformat": "~%" if chart.y.number_format.endswith("%") else ""}
    if chart.kind == "bars":
        return axis | {"zeroline": True, "zerolinecolor": GREY}
    if not chart.y.starts_at_zero:
        return axis | {"rangemode": "nonnegative"}
    # Plotly would centre a flat line between 0 and 2, which no share can reach.
    highest = max(max((one.band or one.points).y) for one in chart.series) or 1.0
    return axis | {"range": [-0.03 * highest, 1.05 * highest]}


def _trace(series: Series, points: Points, y: Axis, **look: Any) -> Trace:
    trace: Trace = {
        "type": "scatter",
        "name": plain(series.name),
        "legendgroup": plain(series.name),
        "x": points.x,
        "y": points.y,
        "hovertext": list(map(plain, points.texts)),
        "hovertemplate": f"{y.title} %{{y:{y.number_format}}}<br>%{{hovertext}}",
    }
    if series.intervals:
        ends = list(zip(points.y, series.intervals, strict=True))
        above, below = [high - y for y, (_, high) in ends], [y - low for y, (low, _) in ends]
        trace["error_y"] = {"array": above, "arrayminus": below, "color": GREY, "thickness": 1.5}
    return trace | look


def _rise_marker(colour: str) -> dict[str, Any]:
    return {"symbol": "triangle-up", "size": 10, "color": colour}


def _lines(series: Series, y: Axis) -> list[Trace]:
    colour, dash, width = style_of(series.style)
    if series.solid_markers is not None:
        symbols = ["diamond" if is_solid else "diamond-open" for is_solid in series.solid_markers]
        marker = {"symbol": symbols, "size": 10, "color": colour}
        marker["line"] = {"width": 1.5, "color": colour}
        return [_trace(series, series.points, y, mode="markers", cliponaxis=False, marker=marker)]
    traces = []
    if series.band:
        quiet = {"showlegend": False, "hoverinfo": "skip", "hovertemplate": None}
        fill = {"mode": "none", "fill": "toself", "fillcolor": translucent(colour, 0.18)}
        name = f"{plain(series.name)}, range"
        traces.append(_trace(series, series.band, y, name=name, **quiet, **fill))
    mode = "lines" if len(series.points.x) > 2 else "lines+markers"
    line = {"color": colour, "dash": dash, "width": width}
    traces.append(_trace(series, series.points, y, mode=mode, line=line))
    if series.rises:
        look = {"mode": "markers", "marker": _rise_marker(colour), "showlegend": False}
        traces.append(_trace(series, series.rises, y, **look))
    return traces


def _bars(series: Series, y: Axis, place: int) -> Trace:
    """Bars differ in hatching too, and not in colour alone."""
    colours = [style_of(style).colour for style in series.styles or ()]
    pattern = {"shape": _HATCHING[place % len(_HATCHING)], "fillmode": "overlay", "solidity": 0.15}
    marker = {
        "color": colours or style_of(series.style).colour,
        "line_width": 0,
        "pattern": pattern,
    }
    labels = {"text": series.labels, "textposition": "outside", "cliponaxis": False}
    return _trace(series, series.points, y, type="bar", marker=marker, **labels)


def _waterfall(series: Series) -> Trace:
    return {
        "type": "waterfall",
        "x": series.points.x,
        "y": series.points.y,
        "measure": ["absolute", *["relative"] * (len(series.points.x) - 2), "total"],
        "text": series.labels,
        "textposition": "outside",
        "cliponaxis": False,
        "decreasing_marker_color": FALL,
        "increasing_marker_color": RISE,
        "totals_marker_color": GREY,
        "connector_line": {"color": GREY, "width": 1},
        "hoverinfo": "skip",
    }
