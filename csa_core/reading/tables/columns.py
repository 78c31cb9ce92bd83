"""Choose the two columns that hold an edge's ends."""

from itertools import combinations
from numbers import Integral

from csa_core.errors import InputError
from csa_core.reading.document import quoted
from csa_core.reading.tables.evidence import (
    INDEX_NAMES,
    Columns,
    Pair,
    is_clock,
    is_count,
    is_measure,
    is_unique,
    overlap,
    variety,
    which_columns,
)
from csa_core.reading.tables.grid import SAMPLE_COLUMNS
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.named_ends import named_ends
from csa_core.reading.tables.node_rows import ends_in_node_rows
from csa_core.reading.tables.values import is_number, is_whole, mostly
from csa_core.reading.tables.vocabulary import IDS, WEIGHTS, is_detail, key
from csa_core.words import listed

_TOP_ROWS = 20_000
"""Where a choice rests on how often nodes recur, a sample has too few rows."""


def find_column(wanted: object, names: list[str]) -> int:
    """The position of a column given by its name, in any letter case, or its number from 1."""
    if isinstance(wanted, str):
        wanted = wanted.strip()
        for same in (str, str.casefold):
            if same(wanted) in (known := [same(name) for name in names]):
                return known.index(same(wanted))
        wanted = int(wanted) if is_whole(wanted) else wanted
    if isinstance(wanted, Integral) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if str(wanted) in names:  # a name such as 2020, given as a number
        return names.index(str(wanted))
    raise InputError(
        f"There is no {quoted(wanted)} among {listed([quoted(name) for name in names], 12)}. "
        f"Give one of these names, or a number from 1 to {len(names)}."
    )


def with_row_names(table: Table) -> Table:
    """Name the column of row numbers that R writes without a cell in the header."""
    body = table.body
    is_shifted = body.usual_width == len(table.names) + 1 > 2
    if is_shifted and (table.names[0] or body.separator):
        firsts, seconds, thirds = (body[:_TOP_ROWS].column(i).to_pylist() for i in range(3))
        is_linked = overlap(seconds, thirds) > overlap(firsts, seconds) / 2
        is_numbered = all(map(is_whole, firsts)) and max(map(int, firsts)) <= len(body)
        if is_unique(firsts) and (is_linked or is_numbered):
            return Table(["", *table.names], body, table.header_line)
    return table


def guess_ends(table: Table) -> Pair:
    columns = table.body.sample_columns()
    columns += [[""] * len(columns[0])] * (min(len(table.names), SAMPLE_COLUMNS) - len(columns))
    names = [*table.names, *[""] * len(columns)][: len(columns)]
    if named := named_ends(table, names, columns):
        return named
    filled = [i for i, column in enumerate(columns) if any(column)]
    if sum(key(names[i]) not in WEIGHTS or len(names[i]) == 1 for i in filled) < 2:
        raise InputError(
            "The table has only one column of nodes, and an edge needs two ends. "
            "Give two nodes on each line, or choose another separator."
        )
    if table.names and (ends := ends_in_node_rows(names, columns, filled, table.body)):
        return ends
    if len(filled) == 2:
        return filled[0], filled[1]
    return _by_content(table, columns, _candidates(table, names, columns, filled))


def _candidates(table: Table, names: list[str], columns: Columns, filled: list[int]) -> list[int]:
    """The columns that could hold nodes; each test applies only while it leaves two."""
    candidates = filled
    for could_hold_nodes in (
        lambda i: _is_full(columns[i]) or _names_other_rows(columns[i], columns),
        lambda i: not is_measure(columns[i]),
        lambda i: not (i == 0 and _has_unnamed_index(table, columns)),
        lambda i: not (table.names and key(names[i]) in INDEX_NAMES and is_unique(columns[i])),
        lambda i: not is_detail(names[i]),
        lambda i: not (table.names and key(names[i]) in IDS and is_count(table.body, i)),
    ):
        if len(narrower := [i for i in candidates if could_hold_nodes(i)]) >= 2:
            candidates = narrower
    return candidates[:12]


def _is_full(cells: list[str]) -> bool:
    return sum(map(bool, cells)) > len(cells) / 2


def _names_other_rows(cells: list[str], columns: Columns) -> bool:
    """Whether a column that is mostly empty, as "in reply to" is, holds another one's nodes."""
    values = [*{*cells} - {""}]
    if len(values) < 3 or mostly(lambda cell: is_number(cell) and len(cell) < 4, values):
        return False
    return any(_is_full(other) and overlap(cells, other) > 0.05 for other in columns[:12])


def _has_unnamed_index(table: Table, columns: Columns) -> bool:
    if table.names:
        return not table.names[0]
    are_names = not mostly(is_whole, columns[1]) and not mostly(is_number, columns[2], 0.5)
    return are_names and is_count(table.body, 0)


def _by_content(table: Table, columns: Columns, candidates: list[int]) -> Pair:
    """The two columns that share the most values, as the ends of edges do."""
    texts = [i for i in candidates if not mostly(is_number, columns[i])]
    shares = {(i, j): overlap(columns[i], columns[j]) for i, j in combinations(candidates, 2)}
    # A pair such as the two ends' departments overlaps fully, but in a handful of values.
    linked = (pair for pair in shares if shares[pair] > (0.05 if {*pair} <= {*texts} else 0.3))
    most = max((variety(columns, pair) for pair in linked), default=0)
    of_names = {p: shares[p] for p in combinations(texts, 2) if variety(columns, p) * 2 >= most}
    shares = of_names if any(of_names.values()) else shares
    first = next(iter(shares))
    best = max(shares, key=lambda pair: (variety(columns, pair) * 2 >= most) * shares[pair])
    if not shares[best]:  # two kinds of node, or a star
        if len(texts) == 2:
            return texts[0], texts[1]
        if len(texts) == 3 and len(set(columns[texts[1]])) == 1:
            return texts[0], texts[2]  # the middle one names the kind of link
        if len(candidates) > 2 and is_count(table.body, candidates[0]) and not table.names:
            return _beside_a_count(table, first, (candidates[1], candidates[2]))
        if len(candidates) == 2 or not table.names or len(table.body) < 3:
            return first
        raise which_columns(table, list(of_names or shares))
    if len(texts) == 1 and first[1] in texts and _is_rated(columns, first, best):
        return first
    is_one_kind = len({*best} & {*texts}) != 1
    if shares is of_names or (not shares[first] and {*first} & {*texts} and is_one_kind):
        return first if shares[first] >= shares[best] / 2 else best
    if any(name and not is_number(name) for name in table.names):
        if 1.2 * shares[first] < shares[best] < 3 * shares[first]:
            raise which_columns(table, [first, best])
        return first if 1.2 * shares[first] >= shares[best] else best
    if len(candidates) > 2 and is_count(table.body, candidates[0]):
        return _beside_a_count(table, first, (candidates[1], candidates[2]))
    # Bare numbers: by convention the ends come first, and what follows is a weight or a time.
    if len(table.body) >= 20 and shares[best] > max(0.3, 2 * shares[first]):
        if first[0] not in best and (not shares[first] or is_clock(columns[first[0]])):
            return best  # a time comes first
        is_foreign = shares[first] < shares[best] / 10
        enough = min(variety(columns, first), 12) if is_foreign else 2 * variety(columns, first)
        if variety(columns, best) > enough:
            raise which_columns(table, [first, best])
    return first


def _is_rated(columns: Columns, first: Pair, best: Pair) -> bool:
    """Whether rows read "user film rating", and not "node kind node"."""
    things = columns[first[1]]
    n_scores = len(set(columns[best[1]]))
    return best[0] == first[0] and n_scores <= 10 and n_scores < len(set(things)) < len(things)


def _beside_a_count(table: Table, first: Pair, after: Pair) -> Pair:
    """A first column of 1, 2, 3, … numbers the rows, or else the nodes of a tree or a ring."""
    top = table.body[:_TOP_ROWS]
    counts, seconds, thirds = (top.column(i).to_pylist() for i in (*first, after[1]))
    as_nodes, as_rows = overlap(counts, seconds), overlap(seconds, thirds)
    is_varied = len(top) >= 10 and 3 * len(set(thirds)) > len(set(seconds))
    if {*counts}.isdisjoint(seconds + thirds) or (is_varied and as_rows > 1.5 * as_nodes):
        return after if as_rows or is_unique(seconds) else first  # else no two edges would meet
    n_first, n_after = _n_faults(counts, seconds), _n_faults(seconds, thirds)
    if n_first and not n_after and as_rows:
        return after
    is_walk = seconds[:-1] == counts[1:] and len({*counts, *seconds}) <= len({*seconds, *thirds})
    if is_walk or as_rows < as_nodes / 3 or (not n_first and n_after >= len(top) / 10):
        return first
    raise which_columns(table, [first, after])


def _n_faults(sources: list[str], targets: list[str]) -> int:
    """How many of these edges would be self-loops or repeats."""
    return len(sources) - len({(u, v) for u, v in zip(sources, targets, strict=True) if u != v})
