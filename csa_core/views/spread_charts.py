"""Charts of spread: against rewiring, after attacks, and across one edge."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from csa_core.experiments.aftermath import Aftermath
from csa_core.experiments.rewiring import LEVELS, Sweep
from csa_core.influence.shared_neighbours import MOST_SHARED, Crossing, bound
from csa_core.influence.simulate import Estimate
from csa_core.views.style import BLUE, GREEN, GREY, ORANGE, new_chart, style_of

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
            **_with_intervals("y", sweep.reached, sweep.reached[0].mean),
        )
    figure.add_hline(1, line={"color": GREY, "width": 1})
    figure.update_xaxes(tickformat=".0%")
    return figure.update_yaxes(
        type="log", tickvals=_RATIOS, ticktext=[f"×{ratio:g}" for ratio in _RATIOS]
    )


def aftermath_chart(intact: Estimate, rows: Sequence[Aftermath]) -> go.Figure:
    """Spread after each attack and after as many random removals, against the intact network."""
    figure = new_chart("", "Nodes reached, on average", "", 170 + 42 * len(rows))
    titles = [row.outcome.title for row in rows]
    attacked = {"color": [style_of(row.outcome.strategy).colour for row in rows]}
    hatched = {"color": "rgba(0,0,0,0)", "line": {"color": GREY, "width": 1}}
    for name, estimates, marker in (
        ("After the attack", [row.attacked for row in rows], attacked),
        (
            "After as many random removals",
            [row.by_chance for row in rows],
            hatched | {"pattern": {"shape": "/", "fgcolor": GREY, "solidity": 0.25}},
        ),
    ):
        figure.add_bar(
            y=titles,
            name=name,
            orientation="h",
            marker=marker,
            hovertemplate="%{hovertext} nodes",
            **_with_intervals("x", estimates),
        )
    figure.add_vrect(*intact.interval, fillcolor=GREY, opacity=0.2, line_width=0)
    figure.add_vline(
        intact.mean,
        line={"color": GREY, "dash": "dash"},
        annotation={"text": "Intact"},
        annotation_position="top",
    )
    return figure.update_yaxes(autorange="reversed").update_layout(margin_t=44)


def bound_chart(bare: Sequence[Crossing], on_network: Sequence[Crossing], chosen: int) -> go.Figure:
    """The shared-neighbour bound, under the simulated chances."""
    figure = new_chart("", "Shared neighbours, j", "Chance of being reached", 380)
    shared = list(range(MOST_SHARED + 1))
    figure.add_scatter(
        x=shared,
        y=[bound(j) for j in shared],
        name="The bound",
        mode="lines",
        line={"color": GREY, "width": 3},
        hovertemplate="at least %{y:.1%}",
    )
    for name, crossings, colour, symbol in (
        ("Simulated, no other paths", bare, BLUE, "circle"),
        ("Simulated on your network", on_network, ORANGE, "diamond"),
    ):
        figure.add_scatter(
            x=[crossing.shared for crossing in crossings],
            name=name,
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 11},
            hovertemplate="%{y:.1%}",
            **_with_intervals("y", [crossing.simulated for crossing in crossings]),
        )
    figure.add_vrect(chosen - 0.3, chosen + 0.3, fillcolor=GREY, opacity=0.15, line_width=0)
    figure.update_xaxes(dtick=1, zeroline=False)
    return figure.update_yaxes(tickformat=".0%")


def _with_intervals(axis: str, estimates: Sequence[Estimate], unit: float = 1.0) -> dict[str, Any]:
    """A trace's values along an axis, with whiskers for their intervals."""
    return {
        axis: [one.mean / unit for one in estimates],
        "hovertext": [str(one) for one in estimates],
        f"error_{axis}": {
            "array": [(one.interval[1] - one.mean) / unit for one in estimates],
            "arrayminus": [(one.mean - one.interval[0]) / unit for one in estimates],
            "color": GREY,
            "thickness": 1.5,
        },
    }
