"""Charts of a measure against the number of nodes removed."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from csa_core.analysis.compare import Outcome
from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.views.style import (
    GREY,
    chart_layout,
    line_of,
    plain,
    translucent,
    whole_ticks,
)
from csa_core.views.thinning import MOST_POINTS, thin
from csa_core.words import shortened

MOST_RISES = 25
Trace = dict[str, Any]


class Measure(NamedTuple):
    title: str
    axis: str
    number_format: str
    meaning: str


MEASURE_VIEWS = {
    "alcc": Measure("ALCC decay", "ALCC", ".4f", "the average clustering of the nodes left"),
    "max_lcc": Measure(
        "Maximum LCC",
        "Maximum LCC",
        ".4f",
        "that of the most clustered node; 1 while any node's neighbours are all linked",
    ),
    "triangles": Measure("Triangles left", "Triangles", ",.0f", "trios of nodes, all linked"),
    "transitivity": Measure(
        "Transitivity", "Transitivity", ".4f", "the share of two-edge paths that close"
    ),
    "largest_component": Measure(
        "Largest component",
        "Share of nodes left",
        ".1%",
        "the largest connected piece, as a share of the nodes left",
    ),
}


def decay_chart(outcomes: Sequence[Outcome], measure: str = "alcc", height: int = 430) -> go.Figure:
    """Every strategy's curve on one pair of axes."""
    view = MEASURE_VIEWS[measure]
    traces = [trace for outcome in outcomes for trace in _traces(outcome, measure)]
    if any(trace.get("meta") == "rises" for trace in traces):
        key = {"x": [None], "y": [None], "mode": "markers", "marker": _rise_marker(GREY)}
        traces.append({"name": "ALCC rises", **key})
    layout = chart_layout(view.title, "Nodes removed", view.axis, height)
    layout["xaxis"] |= whole_ticks(_last_step(outcomes))
    layout["yaxis"] |= _value_axis(outcomes, measure)
    layout["showlegend"] = True
    return go.Figure([{"type": "scatter", **trace} for trace in traces], layout)


def panel_chart(outcomes: Sequence[Outcome], measure: str = "alcc") -> go.Figure:
    """One small panel per strategy, all on the same axes."""
    view = MEASURE_VIEWS[measure]
    n_columns = min(2, len(outcomes))
    n_rows = -(-len(outcomes) // n_columns)
    figure = make_subplots(
        n_rows,
        n_columns,
        shared_xaxes="all",
        shared_yaxes="all",
        subplot_titles=[outcome.title for outcome in outcomes],
        horizontal_spacing=0.05,
        vertical_spacing=0.3 / n_rows,
    )
    for place, outcome in enumerate(outcomes):
        row, column = divmod(place, n_columns)
        traces = [{"type": "scatter", **trace} for trace in _traces(outcome, measure)]
        figure.add_traces(traces, rows=row + 1, cols=column + 1)
    layout = chart_layout(view.title, "", "", 120 + 150 * n_rows)
    figure.update_layout(layout, showlegend=False, margin_t=80)
    figure.update_annotations(font_size=13, yshift=4)
    figure.update_xaxes(whole_ticks(_last_step(outcomes)))
    for place in range(len(outcomes))[-n_columns:]:  # the lowest panel of each column
        row, column = divmod(place, n_columns)
        figure.update_xaxes(showticklabels=True, row=row + 1, col=column + 1)
    figure.update_xaxes(title_text="Nodes removed", row=n_rows)
    figure.update_yaxes(_value_axis(outcomes, measure))
    figure.update_yaxes(title_text=view.axis, col=1)
    return figure


def rising_steps(alcc: Array) -> Array:
    """The steps at which ALCC is higher than the step before."""
    return np.flatnonzero(np.diff(alcc) > TIE) + 1


def chart_notes(outcomes: Sequence[Outcome]) -> list[str]:
    """How to read the marks, and what the charts leave out."""
    notes = []
    n_rises = max((len(_rises(outcome)) for outcome in outcomes), default=0)
    if n_rises:
        notes.append(
            "▲ marks a removal that raises ALCC: the node's own LCC was below the average, "
            "or it kept its neighbours' low."
            + (f" Each curve shows its {MOST_RISES} largest." if n_rises > MOST_RISES else "")
        )
    if _last_step(outcomes) >= MOST_POINTS:
        notes.append(f"Curves are thinned to {MOST_POINTS:,} points, keeping peaks and troughs.")
    return notes


def _last_step(outcomes: Sequence[Outcome]) -> int:
    return max((len(outcome.result.order) for outcome in outcomes), default=0)


def _value_axis(outcomes: Sequence[Outcome], measure: str) -> dict[str, Any]:
    # Plotly would centre a flat line between 0 and 2, which no share can reach.
    if measure in ("max_lcc", "largest_component"):
        highest = max(run.measure(measure).max() for one in outcomes for run in one.runs) or 1.0
        return {
            "range": [-0.03 * highest, 1.05 * highest],
            "tickformat": ".0%" if measure == "largest_component" else "",
        }
    return {"rangemode": "nonnegative"}


def _rises(outcome: Outcome) -> Array:
    """A mean rises only by chance, and separate sets have no steps, so neither is marked."""
    if outcome.repeats or outcome.style.name == "optimal":
        return np.empty(0, int)
    return rising_steps(outcome.result.curves.alcc)


def _rise_marker(colour: str) -> dict[str, Any]:
    return {"symbol": "triangle-up", "size": 10, "color": colour}


def _traces(outcome: Outcome, measure: str) -> list[Trace]:
    style, view = outcome.style, MEASURE_VIEWS[measure]
    shared = {
        "name": outcome.title,
        "legendgroup": style.name,
        "hovertemplate": f"{view.axis} %{{y:{view.number_format}}}<br>%{{text}}",
    }
    if style.name == "optimal":
        return [shared | _budget_markers(outcome, measure)]

    values = outcome.measure(measure)
    steps = thin(values)
    texts = (
        [f"mean after {step:,} removed" for step in steps.tolist()]
        if outcome.repeats
        else _step_texts(outcome.result, steps)
    )
    line = {
        "x": steps.tolist(),
        "y": values[steps].tolist(),
        "text": texts,
        "mode": "lines" if len(steps) > 2 else "lines+markers",
        "line": line_of(style),
    }
    traces = [_band(outcome, measure)] if outcome.repeats else []
    traces.append(shared | line)
    if measure == "alcc" and len(rises := _rises(outcome)):
        rises = np.sort(rises[np.argsort(values[rises - 1] - values[rises])[:MOST_RISES]])
        markers = {
            "x": rises.tolist(),
            "y": values[rises].tolist(),
            "text": [f"{text}, and ALCC rises" for text in _step_texts(outcome.result, rises)],
            "mode": "markers",
            "marker": _rise_marker(style.colour),
            "showlegend": False,
            "meta": "rises",
        }
        traces.append(shared | markers)
    return traces


def _step_texts(result: AttackResult, steps: Array) -> list[str]:
    name_of, order = result.network.name_of, result.order
    return [
        f"step {step:,} removes {plain(shortened(name_of(order[step - 1]), 80))}"
        if step
        else "intact network"
        for step in steps.tolist()
    ]


def _band(outcome: Outcome, measure: str) -> Trace:
    low, high = outcome.band(measure)
    along, back = thin(high), thin(low)[::-1]
    return {
        "x": [*along.tolist(), *back.tolist()],
        "y": [*high[along].tolist(), *low[back].tolist()],
        "name": f"{outcome.title}, range",
        "mode": "none",
        "fill": "toself",
        "fillcolor": translucent(outcome.style.colour, 0.18),
        "legendgroup": outcome.style.name,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def _budget_markers(outcome: Outcome, measure: str) -> Trace:
    runs = (*outcome.budgets, outcome.result)
    return {
        "x": [len(run.order) if run.final_alcc == 0 else run.k for run in runs],
        "y": [float(run.measure(measure)[-1]) for run in runs],
        "text": [
            f"budget {run.k:,}: " + ("proved optimal" if run.proved_optimal else "not proved")
            for run in runs
        ],
        "mode": "markers",
        "cliponaxis": False,
        "marker": {
            "symbol": ["diamond" if run.proved_optimal else "diamond-open" for run in runs],
            "size": 10,
            "color": outcome.style.colour,
            "line": {"width": 1.5, "color": outcome.style.colour},
        },
    }
