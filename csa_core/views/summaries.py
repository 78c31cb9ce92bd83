"""Summaries: a network's degrees and LCCs, and how strategies' picks overlap."""

from html import escape

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from csa_core.network import Network
from csa_core.views.style import BLUE, GREEN, new_chart, translucent, whole_ticks

_MOST_BARS = 80
_LCC_BINS = 20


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


def lcc_chart(network: Network) -> go.Figure:
    """How many nodes have each level of local clustering."""
    bins = np.minimum((network.lcc * _LCC_BINS + 1e-9).astype(int), _LCC_BINS - 1)
    counts = np.bincount(bins, minlength=_LCC_BINS)
    starts = np.arange(_LCC_BINS) / _LCC_BINS
    figure = new_chart("LCC distribution", "Local clustering (LCC)", "Nodes", 300)
    figure.add_bar(
        x=starts + 0.5 / _LCC_BINS,
        y=counts,
        customdata=[f"{start:.2f} to {start + 1 / _LCC_BINS:.2f}" for start in starts],
        marker_color=GREEN,
        hovertemplate="%{y:,} nodes with LCC %{customdata}<extra></extra>",
    )
    return figure.update_yaxes(whole_ticks(counts.max()))


def overlap_html(overlap: pd.DataFrame) -> str:
    """The table of ``overlap_table`` with shaded cells, which draws far faster than a heat map."""
    most = max(1, int(overlap.to_numpy().max()))
    rows = ["<td></td>" + "".join(f'<th scope="col">{escape(title)}</th>' for title in overlap)]
    for title, *counts in overlap.itertuples():
        shades = (translucent(BLUE, round(0.04 + 0.5 * count / most, 2)) for count in counts)
        cells = map('<td style="background: {}">{:,}</td>'.format, shades, counts)
        rows.append(f'<th scope="row">{escape(title)}</th>{"".join(cells)}')
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="csa-overlap"><table>{body}</table></div>'
