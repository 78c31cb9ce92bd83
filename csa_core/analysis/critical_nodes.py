"""One attack in words: its effect, and why each of its nodes matters."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.sections import Section, Table
from csa_core.analysis.sentences import answer, cause_of_fall, spared
from csa_core.attacks import AttackResult
from csa_core.network.attributes import value_text

_PICKED = "Picked in trials (%)"
_FORMATS = {"LCC": ".3f", "Change in ALCC": "+.6f", "ALCC after": ".6f", _PICKED: ".1f"}
_MEANINGS = {
    "Degree": "The number of neighbours in the intact network.",
    "LCC": "Local clustering in the intact network.",
    "Triangles broken": "At the node's turn, after the nodes above it.",
    "Change in ALCC": "At the node's turn, after the nodes above it.",
}


def up_to_step(outcome: Outcome, step: int) -> Outcome:
    """One run of an attack, stopped after this many of its removals."""
    result = outcome.result
    if step == len(result.order):
        return Outcome(result)
    problem, curves = replace(result.problem, k=step), result.curves.head(step)
    part = replace(result, problem=problem, order=result.order[:step], curves=curves)
    return Outcome(replace(part, proved_optimal=False))


def describe_attack(
    outcome: Outcome, stability: Stability | None = None, n_attributes: int = 0
) -> Section:
    result = outcome.result
    frame = partial(node_table, result, stability, n_attributes)
    notes = [stability.meaning] if stability else []
    table = Table("critical", "Critical nodes", frame, _FORMATS, _MEANINGS, notes)
    return Section(
        outcome.title + ", the first of its runs" * bool(outcome.repeats),
        answer(outcome),
        [cause_of_fall(outcome)],
        [result.note, spared(result.problem)],
        tables=[table] if len(result.order) else [],
    )


def node_table(
    result: AttackResult, stability: Stability | None = None, n_attributes: int = 0
) -> pd.DataFrame:
    """Why each removed node matters. The first ``n_attributes`` of its attributes follow."""
    network, curves, nodes = result.network, result.curves, result.order
    ids = {"Id": [str(network.nodes[node]) for node in nodes.tolist()]} if network.labels else {}
    table = pd.DataFrame(
        {
            "Rank": np.arange(1, len(nodes) + 1),
            "Node": [network.name_of(node) for node in nodes.tolist()],
            **ids,
            "Degree": network.degrees[nodes],
            "LCC": network.lcc[nodes],
            "Triangles broken": -np.diff(curves.triangles),
            "Change in ALCC": np.diff(curves.alcc),
            "ALCC after": curves.alcc[1:],
            **({_PICKED: 100 * stability.counts[nodes] / stability.trials} if stability else {}),
        }
    )
    for name, column in list(network.attributes.items())[:n_attributes]:
        while name in table:
            name += " (attribute)"
        table[name] = [value_text(column[node]) for node in nodes.tolist()]
    return table
