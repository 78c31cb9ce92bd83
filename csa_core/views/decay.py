"""Charts of a measure against the number of nodes removed."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from csa_core.measures.registry import ALCC, Measure
from csa_core.views.series import Points, Series
from csa_core.views.style import GREY, chart_layout, plain, translucent, whole_ticks

Trace = dict[str, Any]


def decay_chart(series: Sequence[Series], measure: Measure = ALCC, height: int = 430) -> go.Figure:
    """Every series on one pair of axes."""
    traces = [trace for one in series for trace in _traces(one, measure)]
    if any(one.rises for one in series):
        key = {"x": [None], "y": [None], "mode": "markers", "marker": _rise_marker(GREY)}
        traces.append({"type": "scatter", "name": "ALCC rises", **key})
    layout = chart_layout(measure.title, "Nodes removed", measure.axis, height)
    layout["xaxis"] |= whole_ticks(_last_step(series))
    layout["yaxis"] |= _value_axis(series, measure)
    layout["showlegend"] = True
    return go.Figure(traces, layout)


def panel_chart(series: Sequence[Series], measure: Measure = ALCC) -> go.Figure:
    """One small panel per series, all on the same axes."""
    n_columns = min(2, len(series))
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
        figure.add_traces(_traces(one, measure), rows=row + 1, cols=column + 1)
    layout = chart_layout(measure.title, "", "", 120 + 150 * n_rows)
    figure.update_layout(layout, showlegend=False, margin_t=80)
    figure.update_annotations(font_size=13, yshift=4)
    figure.update_xaxes(whole_ticks(_last_step(series)))
    for place in range(len(series))[-n_columns:]:  # the lowest panel of each column
        row, column = divmod(place, n_columns)
        figure.update_xaxes(showticklabels=True, row=row + 1, col=column + 1)
    figure.update_xaxes(title_text="Nodes removed", row=n_rows)
    figure.update_yaxes(_value_axis(series, measure))
    figure.update_yaxes(title_text=measure.axis, col=1)
    return figure


def _last_step(series: Sequence[Series]) -> int:
    return int(max((max(one.points.x) for one in series), default=0))


def _value_axis(series: Sequence[Series], measure: Measure) -> dict[str, Any]:
    if not measure.starts_at_zero:
        return {"rangemode": "nonnegative"}
    # Plotly would centre a flat line between 0 and 2, which no share can reach.
    highest = max(max((one.band or one.points).y) for one in series) or 1.0
    is_share = measure.number_format.endswith("%")
    return {"range": [-0.03 * highest, 1.05 * highest], "tickformat": ".0%" if is_share else ""}


def _rise_marker(colour: str) -> dict[str, Any]:
    return {"symbol": "triangle-up", "size": 10, "color": colour}


def _traces(series: Series, measure: Measure) -> list[Trace]:
    colour, dash, width = series.style

    def trace(points: Points, **look: Any) -> Trace:
        return {
            "type": "scatter",
            "name": plain(series.name),
            "legendgroup": plain(series.name),
            "x": points.x,
            "y": points.y,
            "text": list(map(plain, points.texts)),
            "hovertemplate": f"{measure.axis} %{{y:{measure.number_format}}}<br>%{{text}}",
        } | look

    if series.solid_markers is not None:
        symbols = ["diamond" if is_solid else "diamond-open" for is_solid in series.solid_markers]
        marker = {"symbol": symbols, "size": 10, "color": colour}
        marker["line"] = {"width": 1.5, "color": colour}
        return [trace(series.points, mode="markers", cliponaxis=False, marker=marker)]
    traces = []
    if series.band:
        quiet = {"showlegend": False, "hoverinfo": "skip", "hovertemplate": None}
        fill = {"mode": "none", "fill": "toself", "fillcolor": translucent(colour, 0.18)}
        traces.append(trace(series.band, name=f"{plain(series.name)}, range", **quiet, **fill))
    mode = "lines" if len(series.points.x) > 2 else "lines+markers"
    line = {"color": colour, "dash": dash, "width": width}
    traces.append(trace(series.points, mode=mode, line=line))
    if series.rises:
        marker = _rise_marker(colour)
        traces.append(trace(series.rises, mode="markers", marker=marker, showlegend=False))
    return traces
