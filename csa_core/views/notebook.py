"""The short tables that a notebook shows for a network or a result."""

from collections.abc import Iterable, Sequence
from html import escape

from csa_core.analysis.compare import Outcome
from csa_core.analysis.protection import Protection
from csa_core.analysis.protection_summary import advice, assurances, recommended_table
from csa_core.analysis.sentences import answer
from csa_core.attacks import AttackResult
from csa_core.network import Network

MOST_STEPS = 10


def network_html(network: Network) -> str:
    row = network.n_nodes, network.n_edges, network.n_triangles, network.alcc, network.transitivity
    head = "Nodes", "Edges", "Triangles", "ALCC", "Transitivity"
    return table_html(network.origin.name, head, [row], *network.origin.notes)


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


def table_html(
    title: str, head: Sequence[str], rows: Iterable[Sequence[object]], *notes: str
) -> str:
    """A table with no style of its own, so that it looks like the notebook's others."""
    lines = ["".join(f"<td>{_text(value)}</td>" for value in row) for row in rows]
    # A notebook would otherwise typeset a name such as $x$ as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b></p><table>'
        f"<thead><tr>{''.join(f'<th>{escape(name)}</th>' for name in head)}</tr></thead>"
        f"<tbody>{''.join(f'<tr>{line}</tr>' for line in lines)}</tbody></table>"
        f"{''.join(f'<p>{escape(note)}</p>' for note in notes if note)}</div>"
    )


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6f}"
    return f"{value:,}" if isinstance(value, int) else escape(str(value))
