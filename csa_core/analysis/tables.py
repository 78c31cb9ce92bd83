"""The tables that rank strategies and nodes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from csa_core.analysis.compare import Outcome
from csa_core.analysis.confidence.stability import Stability
from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.network.attributes import value_text

PICKED_IN_TRIALS = "Picked in trials (%)"


def ranked(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Lowest final ALCC first; among equals, the proved one, then the one of fewest removals."""
    return sorted(
        outcomes,
        key=lambda outcome: (
            round(outcome.final_alcc, 11),
            not outcome.result.proved_optimal,
            len(outcome.result.order),
        ),
    )


def strongest(outcomes: Sequence[Outcome]) -> Outcome:
    """The best outcome that stands for one set of nodes, or else the best mean."""
    return ranked([outcome for outcome in outcomes if not outcome.repeats] or outcomes)[0]


def steps_to_reach(alcc: Array, target: float) -> int | None:
    """The first step at which a curve is at or below ``target``.

    >>> steps_to_reach(np.array([0.6, 0.4, 0.3, 0.1]), 0.3), steps_to_reach(np.array([0.6]), 0.3)
    (2, None)
    """
    reached = alcc <= target + TIE
    return int(reached.argmax()) if reached.any() else None


def ranking_table(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """One row per strategy, the most damaging first."""
    rows = []
    for outcome in ranked(outcomes):
        start = outcome.result.network.alcc
        halved = [
            steps_to_reach(curve, start / 2)
            for curve in (outcome.measure("alcc"), *(run.curves.alcc for run in outcome.budgets))
        ]
        rows.append(
            {
                "Strategy": outcome.title,
                "Removed": len(outcome.result.order),
                "Final ALCC": outcome.final_alcc,
                "Fall (%)": 100 * (1 - outcome.final_alcc / start) if start else 0.0,
                "Robustness": outcome.robustness(),
                "Removals to halve": min(filter(None, halved), default=None),
                "Time (s)": outcome.result.seconds,
            }
        )
    return pd.DataFrame(rows).astype({"Removals to halve": "Int64"})


def overlap_table(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """How many nodes each pair of strategies both remove; for random failure, its first run."""
    orders = [outcome.result.order for outcome in outcomes]
    titles = [outcome.title for outcome in outcomes]
    shared = [[int(np.isin(a, b, kind="table").sum()) for b in orders] for a in orders]
    return pd.DataFrame(shared, index=titles, columns=titles)


def node_table(
    result: AttackResult,
    rows: Array | None = None,
    stability: Stability | None = None,
    n_attributes: int = 0,
) -> pd.DataFrame:
    """Why each removed node matters. ``rows`` selects places in the order, counted from 0.

    The first ``n_attributes`` of the nodes' attributes follow, as text.
    """
    network, curves = result.network, result.curves
    rows = np.arange(len(result.order)) if rows is None else rows
    nodes = result.order[rows]
    ids = {"Id": [str(network.nodes[node]) for node in nodes.tolist()]} if network.labels else {}
    table = pd.DataFrame(
        {
            "Rank": rows + 1,
            "Node": [network.name_of(node) for node in nodes.tolist()],
            **ids,
            "Degree": network.degrees[nodes],
            "LCC": network.lcc[nodes],
            "Triangles broken": curves.triangles[rows] - curves.triangles[rows + 1],
            "Change in ALCC": curves.alcc[rows + 1] - curves.alcc[rows],
            "ALCC after": curves.alcc[rows + 1],
            **(
                {PICKED_IN_TRIALS: 100 * stability.counts[nodes] / stability.trials}
                if stability
                else {}
            ),
        }
    )
    for name, column in list(network.attributes.items())[:n_attributes]:
        while name in table:
            name += " (attribute)"
        table[name] = [value_text(column[node]) for node in nodes.tolist()]
    return table
