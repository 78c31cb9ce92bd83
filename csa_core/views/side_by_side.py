"""The chart and tables that set several networks side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go

from csa_core.analysis.compare import Outcome
from csa_core.analysis.side_by_side import CriticalNode
from csa_core.measures.registry import ALCC
from csa_core.views.decay import decay_chart
from csa_core.views.series import Points, Series, series_of
from csa_core.views.style import BLUE, GREEN, GREY, ORANGE, LineStyle
from csa_core.words import shortened
from csa_core.workspace.study import free_name

SPARED, ABSENT = "·", "absent"
# Seven colours and five dashes give 35 different lines, and neighbours differ in both.
_COLOURS = (BLUE, ORANGE, GREEN, "#cc79a7", "#bf9000", "#8e66e0", GREY)
_DASHES = ("solid", "9px,4px", "2px,3px", "9px,3px,2px,3px", "16px,5px")
_RELATIVE = replace(
    ALCC, title="Clustering left", axis="Share of ALCC left", number_format=".1%", marks_rises=False
)


def relative_chart(outcomes: Mapping[str, Outcome]) -> go.Figure:
    """Each network's ALCC as a share of its start, against the share of its nodes removed."""
    series = [
        _relative(name, place, outcome)
        for place, (name, outcome) in enumerate(outcomes.items())
        if outcome.result.network.alcc
    ]
    figure = decay_chart(series, _RELATIVE, height=420 + 20 * (len(series) // 4))
    figure.update_xaxes(title_text="Share of nodes removed", tickformat="~%", dtick=None)
    return figure.update_yaxes(tickformat="~%")


def _relative(name: str, place: int, outcome: Outcome) -> Series:
    network, (series,) = outcome.result.network, series_of([outcome], _RELATIVE)

    def scaled(points: Points) -> Points:
        x, y = [x / network.n_nodes for x in points.x], [y / network.alcc for y in points.y]
        return Points(x, y, points.texts)

    style = LineStyle(_COLOURS[place % len(_COLOURS)], _DASHES[place % len(_DASHES)])
    # The middle gives way, since files of one series differ at the end of their names.
    short = name if len(name) <= 45 else shortened(name, 25) + name[-20:]
    band = series.band and scaled(series.band)
    return replace(series, name=short, style=style, points=scaled(series.points), band=band)


def summary_table(summary: pd.DataFrame) -> pd.DataFrame:
    """The frame of ``side_by_side`` under the headings that users see."""
    columns = {
        "Network": summary.index,
        "Nodes": summary["nodes"],
        "Edges": summary["edges"],
        "Removed": summary["removed"].map(len),
        "ALCC before": summary["alcc"],
        "ALCC after": summary["alcc_after"],
        "Fall (%)": 100 * summary["fall"],
        "Robustness": summary["robustness"],
        "Stranded share (%)": 100 * summary["stranded_share"],
    }
    return pd.DataFrame(columns).reset_index(drop=True)


def critical_table(nodes: Sequence[CriticalNode], networks: Sequence[str]) -> pd.DataFrame:
    """A row for each node, with the step at which it is removed from each network."""
    columns: dict[str, list[object]] = {
        "Node": [node.name for node in nodes],
        "Critical in": [len(node.steps) for node in nodes],
    }
    for name in networks:
        columns[free_name(name, columns)] = [
            str(node.steps.get(name, SPARED if name in node.present_in else ABSENT))
            for node in nodes
        ]
    return pd.DataFrame(columns)
