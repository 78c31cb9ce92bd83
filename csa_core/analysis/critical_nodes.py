"""One attack in words: its effect, and why each of its nodes or edges matters."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.sections import Section, Table
from csa_core.analysis.sentences import answer, cause_of_fall, scale_note, spared, tie_note
from csa_core.attacks import AttackResult
from csa_core.measures.registry import ALCC, Measure
from csa_core.network.attributes import value_text

_PICKED = "Picked in trials (%)"
_FORMATS = {
    "LCC": ".3f",
    "Change in ALCC": "+.6f",
    "ALCC after": ".6f",
    _PICKED: ".1f",
    "Weight": ".6g",
}
_MEANINGS = {
    "Degree": "The number of neighbours in the intact network.",
    "LCC": "Local clustering in the intact network.",
    "Triangles": "Those that the edge is in, in the intact network.",
    "Triangles broken": "At its turn, after the removals above it.",
    "Change in ALCC": "At its turn, after the removals above it.",
}


def up_to_step(outcome: Outcome, step: int) -> Outcome:
    """One run of an attack, stopped after this many of its removals."""
    result = outcome.result
    if step == len(result.order):
        return Outcome(result, ties=outcome.ties)
    problem, curves = replace(result.problem, k=step), result.curves.head(step)
    part = replace(result, problem=problem, order=result.order[:step], curves=curves)
    return Outcome(replace(part, proved_optimal=False))


def describe_attack(
    outcome: Outcome,
    stability: Stability | None = None,
    n_attributes: int = 0,
    measure: Measure = ALCC,
) -> Section:
    result = outcome.result
    frame = partial(removal_table, result, stability, n_attributes)
    notes = [stability.meaning] if stability else []
    table = Table("critical", f"Critical {result.problem.fails}", frame, _FORMATS, _MEANINGS, notes)
    return Section(
        outcome.title + ", the first of its runs" * bool(outcome.repeats),
        answer(outcome, measure),
        [cause_of_fall(outcome) if measure is ALCC else measure.note(result)],
        [result.note, tie_note(outcome, measure), spared(result.problem), scale_note(result)],
        tables=[table] if len(result.order) else [],
    )


def removal_table(
    result: AttackResult, stability: Stability | None = None, n_attributes: int = 0
) -> pd.DataFrame:
    """Why each removal matters. The first ``n_attributes`` of a node's attributes follow."""
    network, curves, nodes = result.network, result.curves, result.order
    table = pd.DataFrame(
        {
            "Rank": np.arange(1, len(nodes) + 1),
            result.items.noun.capitalize(): [*map(result.items.name_of, nodes.tolist())],
            **(_edge_columns if result.problem.of_edges else _node_columns)(result),
            "Triangles broken": -np.diff(curves.triangles),
            "Change in ALCC": np.diff(curves.alcc),
            "ALCC after": curves.alcc[1:],
            **({_PICKED: 100 * stability.counts[nodes] / stability.trials} if stability else {}),
        }
    )
    for name, column in list(network.attributes.items())[
        : 0 if result.problem.of_edges else n_attributes
    ]:
        while name in table:
            name += " (attribute)"
        table[name] = [value_text(column[node]) for node in nodes.tolist()]
    return table


def _node_columns(result: AttackResult) -> dict[str, object]:
    network, nodes = result.network, result.order
    ids = {"Id": [*map(str, result.items.ids(nodes))]} if network.labels else {}
    return {**ids, "Degree": network.degrees[nodes], "LCC": result.problem.lcc[nodes]}


def _edge_columns(result: AttackResult) -> dict[str, object]:
    network, edges = result.network, result.order
    ends = network.edge_ends[edges].T.tolist()
    columns: dict[str, object] = {
        name: [*map(str, network.ids(nodes))]
        for name, nodes in zip(("End", "Other end"), ends, strict=True)
    }
    if (weights := network.edge_weights) is not None:
        columns["Weight"] = weights[edges]
    return columns | {"Triangles": network.edge_triangles[edges]}
