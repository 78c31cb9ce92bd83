"""The chart of spread against rewiring."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from csa_core.experiments.rewiring import LEVELS, Sweep
from csa_core.influence.simulate import Estimate
from csa_core.views.style import BLUE, GREEN, GREY, ORANGE, new_chart

_MODEL_LOOKS = {"ic": (BLUE, "circle"), "lt": (GREEN, "square"), "complex": (ORANGE, "diamond")}
_RATIOS = [10.0**power for power in range(-4, 5)]


def sweep_chart(sweeps: Sequence[Sweep]) -> go.Figure:
    """ALCC and each model's spread, as multiples of their values before any rewiring."""
    figure = new_chart("", "Share of edges rewired", "Multiple of the start (log scale)", 400)
    alcc = np.array(sweeps[0].alcc)
    figure.add_scatter(
        x=LEVELS,
        y=(alcc / alcc[0]).tolist(),
        customdata=alcc.tolist(),
        name="Clustering (ALCC)",
        mode="lines",
        line={"color": GREY, "width": 5, "dash": "dot"},
        hovertemplate="ALCC %{customdata:.3f}, ×%{y:.3~g}<extra></extra>",
    )
    for sweep in sweeps:
        colour, symbol = _MODEL_LOOKS[sweep.contagion.model]
        figure.add_scatter(
            x=LEVELS,
            name=sweep.contagion.title,
            line={"color": colour, "width": 3},
            marker={"symbol": symbol, "size": 9},
            hovertemplate="%{hovertext} nodes, ×%{y:.3~g}",
            **_with_intervals(sweep.reached, sweep.reached[0].mean),
        )
    figure.add_hline(1, line={"color": GREY, "width": 1})
    figure.update_xaxes(tickformat=".0%")
    return figure.update_yaxes(
        type="log", tickvals=_RATIOS, ticktext=[f"×{ratio:g}" for ratio in _RATIOS]
    )


def _with_intervals(estimates: Sequence[Estimate], unit: float) -> dict[str, Any]:
    """A trace's values, with whiskers for their intervals."""
    return {
        "y": [one.mean / unit for one in estimates],
        "hovertext": [str(one) for one in estimates],
        "error_y": {
            "array": [(one.interval[1] - one.mean) / unit for one in estimates],
            "arrayminus": [(one.mean - one.interval[0]) / unit for one in estimates],
            "color": GREY,
            "thickness": 1.5,
        },
    }
