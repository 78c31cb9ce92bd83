"""The short tables that a notebook shows for a network or a result."""

from csa_core.analysis.protection import Protection
from csa_core.analysis.protection_summary import advice, assurances, recommended_table
from csa_core.notebook import table_html

MOST_STEPS = 10


def protection_html(plan: Protection) -> str:
    n_nodes = len(plan.recommended)
    table = recommended_table(plan, MOST_STEPS)
    rest = f"The first {MOST_STEPS} of {n_nodes:,} nodes." if n_nodes > MOST_STEPS else ""
    rows = table.astype(object).fillna("–").itertuples(index=False)
    return table_html(advice(plan), list(table), rows, rest, *assurances(plan))
