"""Tell whether an edge table's two columns hold two kinds of node, such as pupils and clubs."""

import numpy as np
import pyarrow.compute as pc

from csa_core.reading.document import Document, quoted
from csa_core.reading.tables import vocabulary
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.profile import TOP_ROWS
from csa_core.reading.tables.scoring import Evidence, Reading, contenders, question
from csa_core.reading.tables.values import is_whole, mostly, to_numbers
from csa_core.reading.tables.vocabulary import IDS, KINDS_OF_NODE, end_kind, is_end, words

_WORTH_A_NOTE = -3


def needs_letters(table: Table, ends: tuple[int, int], document: Document, *, stated: bool) -> bool:
    """Whether some id stands for two nodes, one in each column. ``stated``: the file says so."""
    options = document.options
    if options.bipartite is False or stated:
        return options.bipartite is not False
    names = [table.names[i] if i < len(table.names) else "" for i in ends]
    is_numbered = all(mostly(is_whole, table.body[:100].texts(end)) for end in ends)
    is_sure = options.bipartite or (is_numbered and options.project)
    if not (is_sure or (is_numbered and _name_two_things(*names))):
        return False
    sources, targets = map(table.body.column, ends)
    if not pc.any(pc.is_in(sources, targets.unique())).as_py():
        return False
    if is_sure or vocabulary.are_two_kinds(*names):
        return True
    two = Reading("Two kinds of node", {"bipartite": True}, _evidence(table.body, ends, names))
    readings = [two, Reading("One kind of node", {"bipartite": False})]
    first, second = map(quoted, names)
    if len(close := contenders(readings)) > 1:
        text = f"Some numbers stand under both {first} and {second}. Are these two kinds of node?"
        raise question(text, readings)
    if close != [two] and two.score > _WORTH_A_NOTE:
        document.log.notes.append(
            f"Took a number under {first} for the same node as under {second}. "
            "If they are different things, read the table as two kinds of node (bipartite)."
        )
    return close == [two]


def _name_two_things(first: str, second: str) -> bool:
    """Whether the headers differ, and neither says that it is the other's partner."""
    one, other = words(first), words(second)
    are_ends = end_kind(one, other) is not None or end_kind(other, one) is not None
    own, others = (
        {w for w in name if len(w) > 2 and w.isalpha()} - {*IDS} for name in (one, other)
    )
    are_alike = not (own - others and others - own) or bool(own & others & {*KINDS_OF_NODE})
    return not (are_ends or are_alike or is_end(first) or is_end(second))


def _evidence(body: Grid, ends: tuple[int, int], names: list[str]) -> Evidence:
    sources, targets = (to_numbers(body[:TOP_ROWS].column(i)) for i in ends)
    (left, n_left), (right, n_right) = (
        np.unique(ids[~np.isnan(ids)], return_counts=True) for ids in (sources, targets)
    )
    shared, i, j = np.intersect1d(left, right, assume_unique=True, return_indices=True)
    # Things numbered apart meet their own number by chance, and nodes rarely link to themselves.
    n_loops, n_expected = np.sum(sources == targets), n_left[i] @ n_right[j] / len(sources)
    few, many = sorted((left, right), key=len)
    is_a_run = len(few) > 1 and len(few) > 0.9 * (few[-1] - min(few[0], many[0]) + 1)
    starts_alike = many[0] - few[0] < (many[-1] - many[0] + 1) / len(many) * 3 - 2
    return {
        "two kinds of node": 1,
        "both named as ids": all(words(name)[-1] in IDS for name in names),
        "each counts from the start": is_a_run and starts_alike,
        "loops as by chance": (n_expected / 3 < n_loops < 3 * n_expected + 2) * min(1, n_loops / 2),
        "loops that chance would give": np.clip(n_expected - 3 * n_loops, 0, 10),
        "same numbers in both": len(shared) / (len(left) + len(right) - len(shared)),
    }
