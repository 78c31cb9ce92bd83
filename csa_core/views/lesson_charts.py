"""The lessons' charts. Each is built in one call, which costs far less than adding to a figure."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from csa_core.kernels.jit import Array
from csa_core.lessons.chance import SingleFailures, change_text
from csa_core.views.style import FALL, GREEN, GREY, RISE, chart_layout, plain, whole_ticks
from csa_core.words import shortened

_LARGE = {"size": 15}
_LONGEST_FRACTION = 7
_LOG_SCALE_ABOVE = 300


def trace_chart(alccs: Sequence[Fraction], steps: Sequence[str]) -> go.Figure:
    """ALCC after each of the named steps; rises and falls differ in colour and marker."""
    values = [float(alcc) for alcc in alccs]
    traces: list[dict[str, Any]] = []
    for name, sign, colour, symbol in (
        ("Rise", 1, RISE, "triangle-up"),
        ("Fall", -1, FALL, "triangle-down"),
        ("No change", 0, GREY, "circle"),
    ):
        ends = [i for i in range(1, len(alccs)) if _sign(alccs[i] - alccs[i - 1]) == sign]
        traces.append(
            {
                "name": name,
                "x": [x for i in ends for x in (i - 1, i, None)],
                "y": [y for i in ends for y in (values[i - 1], values[i], None)],
                "mode": "lines+markers",
                "line": {"color": colour, "width": 3},
                "marker": {"symbol": symbol, "size": [0, 15, 0] * len(ends), "opacity": 1},
            }
        )
    texts = [
        str(alcc) if len(str(alcc)) <= _LONGEST_FRACTION else f"{float(alcc):.3f}" for alcc in alccs
    ]
    traces.append(
        {
            "name": "ALCC",
            "y": values,
            "text": texts,
            "mode": "markers+text",
            "textposition": "top center",
            "textfont": _LARGE,
            "marker": {"color": GREY, "size": 9, "opacity": [1] + [0] * (len(values) - 1)},
            "cliponaxis": False,
        }
    )
    layout = _still_layout("", "ALCC", 175)
    layout["margin"]["t"] = 16
    layout["yaxis"] |= {"range": [-0.08, 1.1], "tickvals": [0, 0.5, 1]}
    layout["xaxis"] |= {
        "range": [-0.5, max(len(values), 4) - 0.5],
        "tickvals": list(range(len(steps))),
        "ticktext": [plain(shortened(step, 8)) for step in steps],
        "zeroline": False,
    }
    return go.Figure(traces, layout | {"showlegend": False, "hovermode": False})


def failures_chart(failures: SingleFailures, drawn: Array) -> go.Figure:
    """How many removals give each change in ALCC, with their mean and those ``drawn``."""
    centres, counts, width = failures.bars
    traces: list[dict[str, Any]] = [
        {
            "type": "bar",
            "name": name,
            "x": centres[side].tolist(),
            "y": counts[side].tolist(),
            "width": 0.92 * width,
            "marker": {"color": colour},
            "hovertemplate": "%{y:,} nodes<extra></extra>",
        }
        for name, side, colour in (("Falls", centres < 0, FALL), ("Rises", centres > 0, RISE))
    ]
    if failures.n_unchanged:
        unchanged = {"name": "Stays the same", "x": [0], "y": [failures.n_unchanged]}
        traces.append(traces[0] | unchanged | {"width": 0.4 * width, "marker": {"color": GREY}})
    mean = float(failures.mean_change)
    marks = [
        (0.0, " No change", GREY, "solid", "left"),
        (mean, f"Mean of all {change_text(mean)} ", GREEN, "dash", "right"),
    ]
    is_steep = max(counts.max(initial=0), failures.n_unchanged) > _LOG_SCALE_ABOVE
    y_title = "Nodes (log scale)" if is_steep else "Nodes"
    layout = _still_layout("Change in ALCC when one node fails", y_title, 400)
    layout["xaxis"] |= {"exponentformat": "none"}
    layout["yaxis"] |= (
        {"type": "log", "dtick": 1} if is_steep else whole_ticks(counts.max(initial=0))
    )
    layout["margin"]["t"] = 34
    layout["shapes"] = [
        {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1.08, "yref": "paper"}
        | {"line": {"color": colour, "dash": dash, "width": 2.5}}
        for x, _, colour, dash, _ in marks
    ]
    layout["annotations"] = [
        {"x": x, "y": 1.08, "yref": "paper", "text": text, "xanchor": side, "showarrow": False}
        for x, text, _, _, side in marks
    ]
    yours = [("Latest", drawn[-1], -30)] if len(drawn) else []
    yours += [("Your mean", drawn.mean(), -70)] if len(drawn) > 1 else []
    layout["annotations"] += [
        {"x": float(x), "y": 0, "yref": "paper", "ax": 0, "ay": height, "text": text}
        | {"bgcolor": "#262b33", "font": {"color": "#fff", "size": 14}, "borderpad": 3}
        | {"arrowhead": 2, "arrowwidth": 2.5, "arrowcolor": GREY}
        for text, x, height in reversed(yours)
    ]
    return go.Figure(traces, layout | {"barmode": "overlay"})


def _still_layout(x_title: str, y_title: str, height: int) -> dict[str, Any]:
    """Large type, and no zoom for a stray drag to set off."""
    layout = chart_layout("", x_title, y_title, height)
    for axis in (layout["xaxis"], layout["yaxis"]):
        axis |= {"fixedrange": True, "tickfont": _LARGE}
        axis["title"]["font"] = _LARGE
    layout["legend"]["font"] = _LARGE
    return layout | {"font": _LARGE}


def _sign(value: Fraction) -> int:
    return (value > 0) - (value < 0)
