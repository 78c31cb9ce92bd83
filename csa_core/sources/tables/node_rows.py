"""Recognise a table with a row for each node, which has edges only if rows refer to others."""

from itertools import combinations

from csa_core.errors import InputError
from csa_core.sources.document import quoted
from csa_core.sources.options import spelled
from csa_core.sources.tables.evidence import (
    INDEX_NAMES,
    Columns,
    Pair,
    is_count,
    is_measure,
    overlap,
)
from csa_core.sources.tables.grid import Grid
from csa_core.sources.tables.values import is_number, mostly
from csa_core.sources.tables.vocabulary import IDS, LABELS, is_detail, is_end, key, words


def not_edges(evidence: str) -> InputError:
    return InputError(
        f"This is a node table, not an edge table: {evidence}. Open the file with the edges, "
        "and add this one as its node table. If it does hold edges, choose their two columns, "
        f"as in {spelled({'columns': (1, 2)})}."
    )


def ends_in_node_rows(
    names: list[str], columns: Columns, filled: list[int], body: Grid
) -> Pair | None:
    """The columns of an id and of a reference such as "manager". Raises for a mere node table."""
    if key(names[filled[0]]) in INDEX_NAMES and len(filled) > 2 and is_count(body, filled[0]):
        filled = filled[1:]
    ids, labels = _ids_and_labels(names, filled)
    own = (ids or filled)[0]
    cells = [cell for cell in columns[own] if cell]
    if len(set(cells)) < 0.98 * len(cells):
        return None
    if ends := [i for i in filled[1:] if is_end(names[i])]:
        known = set(body[:100_000].column(own).to_pylist()) if ids and labels else set()
        inward = (i for i in ends if i != own and mostly(known.__contains__, columns[i]))
        return next(((own, i) for i in inward), None)
    # Measures such as a centrality are often 0 for a good part of the nodes.
    rest = [
        i for i in filled if i == own or not (is_detail(names[i]) or is_measure(columns[i], 0.2))
    ]
    linked = [
        pair
        for pair in combinations(rest[:12], 2)
        if overlap(columns[pair[0]], columns[pair[1]]) > (0.3 if ids and labels else 0.1)
        and (own in pair or not labels or not set(pair) & set(labels))
        and not (ids and labels and mostly(is_number, columns[pair[1]]))
    ]
    if not linked and (ids or len(labels) == 1 or len(rest) == 1):
        raise not_edges(f"each row describes one {quoted(names[own] or 'node')}")
    return None


def _ids_and_labels(names: list[str], filled: list[int]) -> tuple[list[int], list[int]]:
    """Columns called id and name, or else the only two called like user_id and screen_name."""
    exact, longer = (
        [[i for i in filled if part(names[i]) in known] for known in (IDS, LABELS)]
        for part in (key, lambda name: "".join(words(name)[-1:]))
    )
    is_one_each = [len(found) for found in longer] == [1, 1] and longer[0] == filled[:1]
    ids, labels = longer if is_one_each else exact
    return ids, labels
