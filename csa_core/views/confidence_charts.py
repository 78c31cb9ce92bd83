"""One picture for each question about how far an attack can be trusted."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from csa_core.analysis.confidence.agreement import GREEDY_FOR, Agreement, ends
from csa_core.analysis.confidence.null_model import NullModel, relative_curve
from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.sentences import before_and_after, percent_change
from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.measures.registry import ALCC
from csa_core.views.decay import decay_chart
from csa_core.views.series import Points, Series, outline
from csa_core.views.style import (
    BLUE,
    FALL,
    GREY,
    ORANGE,
    REWIRED_STYLE,
    RISE,
    new_chart,
    plain,
    style_of,
)
from csa_core.views.thinning import thin
from csa_core.words import shortened

HEIGHT = 320
MOST_NAMED, MOST_BARS = 30, 300
_RELATIVE_ALCC = replace(
    ALCC, title="", axis="Share of ALCC left", number_format=".1%", starts_at_zero=True
)


def fall_chart(result: AttackResult) -> go.Figure:
    """A waterfall from ALCC before to ALCC after."""
    fall, first = result.fall, result.network.alcc
    changes = [0 - fall.own, 0 - fall.stranded, 0 - fall.loosened]
    before, after = before_and_after(first, result.final_alcc)
    figure = new_chart("", "", ALCC.axis, HEIGHT)
    figure.add_waterfall(
        x=["Before", "Own", "Stranded", "Loosened", "After"],
        y=[first, *changes, 0],
        measure=["absolute", *["relative"] * 3, "total"],
        text=[before, *(f"{change:+.4f}".replace("-", "−") for change in changes), after],
        textposition="outside",
        cliponaxis=False,
        decreasing_marker_color=FALL,
        increasing_marker_color=RISE,
        totals_marker_color=GREY,
        connector_line={"color": GREY, "width": 1},
        hoverinfo="skip",
    )
    return figure


def agreement_chart(agreement: Agreement) -> go.Figure:
    """What each attack does to each measure."""
    figure = new_chart("", "", "Change in the measure", HEIGHT)
    for result, pattern in zip(agreement.attacks, ("", "/", ".", "x"), strict=False):
        pairs = [ends(result, measure) for measure in GREEDY_FOR]
        figure.add_bar(
            name=result.chosen_by.title,
            x=[measure.axis for measure in GREEDY_FOR],
            y=[after / before - 1 for before, after in pairs],
            text=[percent_change(*pair) for pair in pairs],
            customdata=[" to ".join(before_and_after(*pair)) for pair in pairs],
            textposition="outside",
            cliponaxis=False,
            marker_color=style_of(result.chosen_by).colour,
            marker_pattern={"shape": pattern, "fillmode": "overlay", "solidity": 0.15},
            hovertemplate="%{x}: %{customdata}",
        )
    return figure.update_yaxes(tickformat=".0%", zeroline=True, zerolinecolor=GREY)


def stability_chart(stability: Stability) -> go.Figure:
    """The attack's picks and its near misses, the most often picked first."""
    order, shares, network = stability.result.order, stability.shares, stability.result.network
    nodes = np.concatenate((order, stability.near_misses[: max(5, len(order) // 2)]))
    nodes = nodes[np.argsort(-shares[nodes], kind="stable")]
    stride = max(1, -(-len(nodes) // MOST_BARS))
    title = "Nodes, the most often picked first" + (f" (1 in {stride:,} shown)" * (stride > 1))
    nodes, is_named = nodes[::stride], len(nodes) <= MOST_NAMED
    figure = new_chart("", "" if is_named else title, "Share of trials", HEIGHT)
    is_pick = np.isin(nodes, order)
    for name, colour, places in (("Critical node", BLUE, is_pick), ("Near miss", ORANGE, ~is_pick)):
        figure.add_bar(
            name=name,
            x=np.flatnonzero(places).tolist(),
            y=shares[nodes[places]].tolist(),
            customdata=[plain(shortened(network.name_of(u), 80)) for u in nodes[places]],
            marker={"color": colour, "line_width": 0},
            hovertemplate="%{customdata}: %{y:.0%}",
        )
    ticks = [plain(shortened(network.name_of(u), 16)) for u in nodes] if is_named else []
    figure.update_xaxes(tickmode="array", tickvals=list(range(len(ticks))), ticktext=ticks)
    figure.update_xaxes(tickangle=-40, ticklabeloverflow="allow")
    figure.update_yaxes(range=[0, 1.02], tickformat=".0%")
    return figure.update_layout(barmode="overlay", bargap=0.2 * is_named, showlegend=True)


def null_model_chart(null: NullModel) -> go.Figure:
    """The attack's curve as a share of its start, and the band of the rewired networks' curves."""
    result = null.result
    series = [Series("This network", style_of(result.chosen_by), _points(relative_curve(result)))]
    if null.alcc.any():
        band = outline(null.lowest, null.highest)
        series.append(Series("Rewired: mean and range", REWIRED_STYLE, _points(null.mean), band))
    return decay_chart(series, _RELATIVE_ALCC, HEIGHT)


def _points(values: Array) -> Points:
    steps = thin(values).tolist()
    return Points(steps, values[steps].tolist(), [f"after {step:,} removed" for step in steps])
