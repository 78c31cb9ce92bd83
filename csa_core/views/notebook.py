"""The short tables that a notebook shows for a network or a result."""

from csa_core.analysis.compare import Outcome
from csa_core.analysis.protection import Protection
from csa_core.analysis.protection_summary import advice, assurances, recommended_table
from csa_core.analysis.sentences import answer
from csa_core.attacks import AttackResult
from csa_core.notebook import table_html

MOST_STEPS = 10


def result_html(result: AttackResult) -> str:
    outcome, alcc, n_removed = Outcome(result), result.curves.alcc, len(result.order)
    rows = [
        (step, result.network.name_of(node), float(alcc[step]))
        for step, node in enumerate(result.order[:MOST_STEPS].tolist(), 1)
    ]
    rest = f"The first {MOST_STEPS} of {n_removed:,} removals; to_frame() has them all."
    return table_html(
        f"{outcome.title}. {answer(outcome)}",
        ("Step", "Node removed", "ALCC after"),
        rows,
        rest if n_removed > MOST_STEPS else "",
        result.note,
    )


def protection_html(plan: Protection) -> str:
    n_nodes = len(plan.recommended)
    table = recommended_table(plan, MOST_STEPS)
    rest = f"The first {MOST_STEPS} of {n_nodes:,} nodes." if n_nodes > MOST_STEPS else ""
    rows = table.astype(object).fillna("–").itertuples(index=False)
    return table_html(advice(plan), list(table), rows, rest, *assurances(plan))
