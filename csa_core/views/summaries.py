"""Summaries: a network's degrees, LCCs and weights, and how strategies' picks overlap."""

from collections.abc import Mapping
from html import escape

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from csa_core.clusterings import CLUSTERINGS, STRENGTHS, UNWEIGHTED
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.weights import Weights
from csa_core.problem import Problem
from csa_core.views.style import BLUE, GREEN, GREY, new_chart, translucent, whole_ticks

_MOST_BARS = 80
_SHORT = {
    "weighted": "Onnela",
    "barrat": "Barrat",
    "directed": "Directed",
    "directed_weighted": "Directed, weighted",
}
_LCC_BINS = 20
_WEIGHT_BINS = 50


def figures_of(
    network: Network, clusterings: Mapping[str, float]
) -> list[tuple[str, str, str | None]]:
    """The figures that describe a network: the name, the value, and any explanation."""
    can_cluster = network.lcc[network.degrees > 1]
    other_mean = f", which gives {can_cluster.mean():.4f}" if len(can_cluster) else ""
    other_tools = (
        "Nodes with fewer than two neighbours count as 0, as in NetworkX. igraph leaves them out, "
        f"and so does Gephi on an undirected graph{other_mean}. "
        "Cytoscape measures only the largest component."
    )
    transitivity = "The share of paths of two edges that close into a triangle."
    return [
        ("Nodes", f"{network.n_nodes:,}", None),
        ("Edges", f"{network.n_edges:,}", None),
        ("Triangles", f"{network.n_triangles:,}", None),
        ("ALCC", f"{network.alcc:.6f}", other_tools),
        *(
            (
                _SHORT[name],
                f"{value:.6f}",
                f"{one.title}: as in {one.tools}. {one.meaning} {STRENGTHS * one.uses_weights}",
            )
            for name, value in clusterings.items()
            if (one := CLUSTERINGS[name]) is not UNWEIGHTED
        ),
        ("Transitivity", f"{network.transitivity:.4f}", transitivity),
    ]


def degree_chart(network: Network) -> go.Figure:
    """How many nodes have each degree; on logarithmic axes where there are hubs."""
    degrees, counts = np.unique(network.degrees, return_counts=True)
    hover = "%{y:,} nodes with %{x:,} neighbours<extra></extra>"
    if degrees[-1] - degrees[0] <= _MOST_BARS:
        figure = new_chart("Degree distribution", "Neighbours", "Nodes", 300)
        figure.add_bar(x=degrees, y=counts, marker_color=BLUE, hovertemplate=hover)
        figure.update_xaxes(whole_ticks(degrees[-1] - degrees[0]))
        return figure.update_yaxes(whole_ticks(counts.max()))
    isolated = f"; {counts[0]:,} nodes have none" if degrees[0] == 0 else ""
    x_title = f"Neighbours (log scale{isolated})"
    figure = new_chart("Degree distribution", x_title, "Nodes (log scale)", 300)
    linked = degrees > 0
    figure.add_scatter(
        x=degrees[linked], y=counts[linked], mode="markers", marker_color=BLUE, hovertemplate=hover
    )
    return figure.update_xaxes(type="log", dtick=1).update_yaxes(type="log", dtick=1)


def lcc_chart(problem: Problem) -> go.Figure:
    """How many nodes have each level of local clustering."""
    kind = problem.coefficient
    top = (problem.lcc.max() or 1.0) if kind.is_rescaled_by_networkx else 1.0
    bins = np.minimum((problem.lcc / top * _LCC_BINS + 1e-9).astype(int), _LCC_BINS - 1)
    counts = np.bincount(bins, minlength=_LCC_BINS)
    starts = np.arange(_LCC_BINS) * (width := top / _LCC_BINS)
    figure = new_chart(
        "Distribution of local clustering", kind.marked("Local clustering"), "Nodes", 300
    )
    figure.add_bar(
        x=starts + width / 2,
        y=counts,
        customdata=[f"{start:.2g} to {start + width:.2g}" for start in starts],
        marker_color=GREEN,
        hovertemplate="%{y:,} nodes with a local clustering of %{customdata}<extra></extra>",
    )
    return figure.update_yaxes(whole_ticks(counts.max()))


def weight_chart(weights: Weights) -> go.Figure:
    """How many pairs have each weight, the edges apart from the pairs below the cut-off."""
    is_edge = np.zeros(len(weights.values), bool)
    is_edge[weights.kept] = True
    is_known = np.isfinite(weights.values)
    values, is_edge = weights.values[is_known], is_edge[is_known]
    bounds, are_whole = _weight_bins(values)
    starts, ends = bounds[:-1], bounds[1:]
    spans = [
        f"{start + 0.5:g}" if are_whole else f"{start:.4g} to {end:.4g}"
        for start, end in zip(starts, ends, strict=True)
    ]
    figure = new_chart("", "Weight", "Pairs", 230)
    totals = np.zeros(len(starts), np.int64)
    for name, colour, chosen in (("Edges", BLUE, is_edge), ("Below the cut-off", GREY, ~is_edge)):
        totals += (counts := np.histogram(values[chosen], bounds)[0])
        figure.add_bar(
            name=name,
            x=starts / 2 + ends / 2,
            y=counts,
            customdata=spans,
            marker_color=colour,
            hovertemplate="%{y:,} pairs with a weight of %{customdata}<extra></extra>",
        )
    figure.update_layout(barmode="stack", bargap=0.05, showlegend=True)
    if totals.max() > 100 * np.median(totals[totals > 0]):  # or the strong pairs would not show
        return figure.update_yaxes(type="log", dtick=1, title_text="Pairs (log scale)")
    return figure.update_yaxes(whole_ticks(totals.max()))


def _weight_bins(values: Array) -> tuple[Array, bool]:
    """The bars' bounds, and whether each bar stands for one whole number."""
    low, high = float(values.min()), float(values.max())
    if high - low <= _MOST_BARS and abs(high) < 1e15 and np.all(values == np.floor(values)):
        return np.arange(low - 0.5, high + 1), True
    margin = abs(low) / 10 if low == high else 0
    return 2 * np.linspace((low - margin) / 2, (high + margin) / 2, _WEIGHT_BINS + 1), False


def overlap_html(overlap: pd.DataFrame) -> str:
    """The table of ``overlap_table`` with shaded cells, which draws far faster than a heat map."""
    overlap = overlap.set_index("Strategy")
    most = max(1, int(overlap.to_numpy().max()))
    rows = ["<td></td>" + "".join(f'<th scope="col">{escape(title)}</th>' for title in overlap)]
    for title, *counts in overlap.itertuples():
        shades = (translucent(BLUE, round(0.04 + 0.5 * count / most, 2)) for count in counts)
        cells = map('<td style="background: {}">{:,}</td>'.format, shades, counts)
        rows.append(f'<th scope="row">{escape(title)}</th>{"".join(cells)}')
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="csa-overlap"><table>{body}</table></div>'
