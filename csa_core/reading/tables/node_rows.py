"""Recognise a table with a row for each node, which has edges only if rows refer to others."""

from itertools import combinations

import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.reading.document import quoted
from csa_core.reading.options import as_flags_and_keywords
from csa_core.reading.tables.evidence import (
    INDEX_NAMES,
    Columns,
    Pair,
    is_count,
    is_measure,
    is_unique,
    overlap,
)
from csa_core.reading.tables.grid import SAMPLE_ROWS, Grid, mask
from csa_core.reading.tables.values import is_number, mostly
from csa_core.reading.tables.vocabulary import (
    IDS,
    LABELS,
    are_two_kinds,
    is_detail,
    is_end,
    key,
    words,
)

_TOP_ROWS = 1_000_000


def not_edges(evidence: str) -> InputError:
    return InputError(
        f"This is a node table, not an edge table: {evidence}. Open the file with the edges, "
        "and add this one as its node table. If it does hold edges, choose their two columns, "
        f"as in {as_flags_and_keywords({'columns': (1, 2)})}."
    )


def ends_in_node_rows(
    names: list[str], columns: Columns, filled: list[int], body: Grid
) -> Pair | None:
    """The columns of an id and of a reference such as "manager". Raises for a mere node table."""
    if key(names[filled[0]]) in INDEX_NAMES and len(filled) > 2 and is_count(body, filled[0]):
        filled = filled[1:]
    ids, labels = _ids_and_labels(names, columns, filled)
    own = (ids or filled)[0]
    nodes = body[:_TOP_ROWS].column(own)
    nodes = nodes.filter(pc.not_equal(nodes, ""))
    if len(nodes.unique()) < 0.98 * len(nodes):
        return None
    others = [i for i in filled[:12] if i != own]
    for pair in combinations(others, 2):
        both_recur = not any(is_unique(columns[i]) for i in pair)
        if both_recur and are_two_kinds(*(names[i] for i in pair)):
            return pair
    # Small numbers are ids by chance, so their column's name must say so too.
    inward = [
        i
        for i in others
        if (is_end(names[i]) or not mostly(is_number, columns[i]))
        and _refers_to(nodes, columns[i], columns[own])
    ]
    if inward:
        return (own, inward[0]) if ids and (labels or len(inward) == 1) else None
    ends = [i for i in others if is_end(names[i])]
    if ends and not (ids and labels):
        return None
    for i in ends:
        if _refers_to(body[:_TOP_ROWS].column(labels[0]), columns[i], columns[labels[0]]):
            return labels[0], i
    # Measures such as a centrality are often 0 for a good part of the nodes.
    rest = [
        i for i in filled if i == own or not (is_detail(names[i]) or is_measure(columns[i], 0.2))
    ]
    linked = [
        pair
        for pair in combinations(rest[:12], 2)
        if _full_overlap(body, columns, pair) > (0.3 if ids and labels else 0.1)
        and (own in pair or not labels or not set(pair) & set(labels))
        and not (ids and labels and mostly(is_number, columns[pair[1]]))
    ]
    if not linked and (ids or len(labels) == 1 or len(rest) == 1):
        raise not_edges(f"each row describes one {quoted(names[own] or 'node')}")
    return None


def _full_overlap(body: Grid, columns: Columns, pair: Pair) -> float:
    """A sample of a large network shows only a little of what its two columns share."""
    share = overlap(*(columns[i] for i in pair))
    if not share or len(body) <= SAMPLE_ROWS:
        return share
    first, second = (body[:_TOP_ROWS].column(i).unique() for i in pair)
    n_shared = mask(pc.is_in(first, second)).sum()
    return float(n_shared / (len(first) + len(second) - n_shared))


def _refers_to(nodes: pa.Array, cells: list[str], own: list[str]) -> bool:
    """Whether most rows that have a value here name another row's node by it."""
    known = {*nodes.filter(pc.is_in(nodes, pa.array(cells))).to_pylist()}
    named = [cell in known and cell != node for cell, node in zip(cells, own, strict=True) if cell]
    return sum(named) > 0.6 * len(named)


def _ids_and_labels(
    names: list[str], columns: Columns, filled: list[int]
) -> tuple[list[int], list[int]]:
    """Columns called id and name, or else a first two called like user_id and screen_name."""
    first, second = filled[:2]
    endings = ["".join(words(names[i])[-1:]) for i in (first, second)]
    is_varied = 2 * len(set(columns[second])) > len(columns[second])
    if endings[0] in IDS and endings[1] in LABELS and is_varied:
        return [first], [second]
    ids, labels = ([i for i in filled if key(names[i]) in known] for known in (IDS, LABELS))
    return ids, labels
