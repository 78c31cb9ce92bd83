"""Choose the two columns that hold an edge's ends."""

import re
from functools import partial
from itertools import combinations
from numbers import Integral

import numpy as np

from csa_core.errors import InputError
from csa_core.sources.document import quoted
from csa_core.sources.options import Question, spelled
from csa_core.sources.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.sources.tables.header import Table
from csa_core.sources.tables.values import is_number, is_whole, mostly
from csa_core.sources.tables.vocabulary import (
    IDS,
    KINDS_OF_NODE,
    LABELS,
    WEIGHTS,
    end_pairs,
    is_detail,
    is_end,
    key,
    words,
)
from csa_core.words import listed

Pair = tuple[int, int]
_MEASURE = re.compile(
    r"-?\d*[.,]\d*[1-9]\d*|\d{4}-\d\d-\d\d.*|\d\d?[/.]\d\d?[/.]\d{2,4}.*|\{['}].*"
)
_YEAR = re.compile(r"(19|20)\d\d")
_INDEX_NAMES = ("", "unnamed0", "index", "x", "row", "no", "nr")
_TOP_ROWS = 20_000
"""Where a choice rests on how often nodes recur, a sample has too few rows."""


def not_edges(evidence: str) -> InputError:
    return InputError(
        f"This is a node table, not an edge table: {evidence}. Open the file with the edges, "
        "and add this one as its node table. If it does hold edges, choose their columns: "
        f"{spelled({'columns': (1, 2)})}."
    )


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
    if len(table.names) > 1 and body.usual_width == len(table.names) + 1:
        firsts, seconds, thirds = (body[:_TOP_ROWS].column(i).to_pylist() for i in range(3))
        is_linked = overlap(seconds, thirds) > overlap(firsts, seconds) / 2
        is_numbered = all(map(is_whole, firsts)) and max(map(int, firsts)) <= len(body)
        if _is_unique(firsts) and (is_linked or is_numbered):
            return Table(["", *table.names], body, table.header_line)
    return table


def guess_ends(table: Table) -> Pair:
    columns = table.body.sample_columns()
    columns += [[""] * len(columns[0])] * (min(len(table.names), SAMPLE_COLUMNS) - len(columns))
    names = [*table.names, *[""] * len(columns)][: len(columns)]
    lettered = [
        (names.index(u), names.index(v)) for u, v in ("uv", "ij", "ab") if {u, v} <= set(names)
    ]
    named = [
        pair
        for pair in sorted([*end_pairs(names), *lettered], key=lambda p: _is_derived(p, names))
        if key(names[pair[1]]) == "target"
        or not (_are_measures(pair, columns) or _are_scores(pair, names, columns))
    ]
    if named:
        return _by_name(table, columns, named)
    filled = [i for i, column in enumerate(columns) if any(column)]
    if sum(key(names[i]) not in WEIGHTS or len(names[i]) == 1 for i in filled) < 2:
        raise InputError(
            "The table has only one column of nodes, and an edge needs two ends. "
            "Give two nodes on each line, or choose another separator."
        )
    if table.names:
        _refuse_node_table(names, columns, filled, table.body)
    if len(filled) == 2:
        return filled[0], filled[1]
    return _by_content(table, columns, _candidates(table, names, columns, filled))


def _are_measures(pair: Pair, columns: list[list[str]]) -> bool:
    """Whether columns such as "from" and "to" hold dates or amounts, or years beside names."""
    if any(mostly(_MEASURE.fullmatch, columns[i]) for i in pair):
        return True
    if not all(mostly(_YEAR.fullmatch, columns[i], 1) for i in pair):
        return False
    texts = [column for column in columns[:12] if not mostly(is_number, column)]
    return any(overlap(first, second) for first, second in combinations(texts, 2))


def _are_scores(pair: Pair, names: list[str], columns: list[list[str]]) -> bool:
    """Whether columns such as wave1 and wave2 hold a few scores, after two that hold nodes."""
    *what, number = words(names[pair[1]])
    values = {cell for i in pair for cell in columns[i]}
    if number != "2" or "".join(what) in KINDS_OF_NODE or not mostly(is_number, [*values]):
        return False
    goes_on = (*what, "3") in map(words, names)
    return any(
        overlap(first, second) > 0.2 and (goes_on or len({*first, *second}) > len(values) < 12)
        for first, second in combinations(columns[: min(*pair, 12)], 2)
    )


def _by_name(table: Table, columns: list[list[str]], named: list[Pair]) -> Pair:
    """The likeliest pair, unless it only groups another, as from_state does from_city."""
    first, *others = [pair for pair in named if all(any(columns[i]) for i in pair)] or named
    parts = words(table.name_of(first[0]))
    if len(parts) > 1 and {*IDS, *LABELS}.isdisjoint(parts):
        finer = [pair for pair in others if _variety(columns, pair) > 2 * _variety(columns, first)]
        if finer:
            raise _which(table, [*finer, first])
    return first


def _variety(columns: list[list[str]], pair: Pair) -> int:
    return min(len(set(columns[i])) for i in pair)


def _is_derived(pair: Pair, names: list[str]) -> bool:
    """Whether these columns describe the ends, as dept_i and dept_j do beside i and j."""
    own = {key(name) for name in names}
    return all(len(parts := words(names[i])) > 1 and parts[-1] in own for i in pair)


def overlap(first: list[str], second: list[str]) -> float:
    """The share of their values that two columns have in common, on different rows."""
    pairs = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
    left, right = ({pair[side] for pair in pairs} - {""} for side in (0, 1))
    return len(left & right) / max(len(left | right), 1)


def _is_unique(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def is_count(body: Grid, column: int) -> bool:
    """Whether the column runs 0, 1, 2, … or 1, 2, 3, …, as row numbers do."""
    cells = body[:1000].column(column).to_pylist()
    if len(cells) < 2 or not all(is_whole(cell) and len(cell) < 12 for cell in cells):
        return False
    return cells[0] in ("0", "1") and bool(np.all(np.diff([int(cell) for cell in cells]) == 1))


def _candidates(
    table: Table, names: list[str], columns: list[list[str]], filled: list[int]
) -> list[int]:
    """The columns that could hold nodes; each test applies only while it leaves two."""
    candidates = filled
    for could_hold_nodes in (
        lambda i: sum(map(bool, columns[i])) > len(columns[i]) / 2,
        lambda i: not mostly(_MEASURE.fullmatch, columns[i]),
        lambda i: not (i == 0 and _has_unnamed_index(table, columns)),
        lambda i: not (table.names and key(names[i]) in _INDEX_NAMES and _is_unique(columns[i])),
        lambda i: not is_detail(names[i]),
        lambda i: not (table.names and key(names[i]) in IDS and is_count(table.body, i)),
    ):
        if len(narrower := [i for i in candidates if could_hold_nodes(i)]) >= 2:
            candidates = narrower
    return candidates[:12]


def _has_unnamed_index(table: Table, columns: list[list[str]]) -> bool:
    if table.names:
        return not table.names[0]
    are_names = not mostly(is_whole, columns[1]) and not mostly(is_number, columns[2], 0.5)
    return are_names and is_count(table.body, 0)


def _by_content(table: Table, columns: list[list[str]], candidates: list[int]) -> Pair:
    """The two columns that share the most values, as the ends of edges do."""
    variety = partial(_variety, columns)
    texts = [i for i in candidates if not mostly(is_number, columns[i])]
    shares = {(i, j): overlap(columns[i], columns[j]) for i, j in combinations(candidates, 2)}
    # A pair such as the two ends' departments overlaps fully, but in a handful of values.
    most = max((variety(pair) for pair in shares if shares[pair] > 0.3), default=0)
    of_names = {p: shares[p] for p in combinations(texts, 2) if variety(p) * 2 >= most}
    shares = of_names if any(of_names.values()) else shares
    first = next(iter(shares))
    best = max(shares, key=lambda pair: (variety(pair) * 2 >= most) * shares[pair])
    if not shares[best]:  # two kinds of node, or a star
        if len(texts) == 2:
            return texts[0], texts[1]
        if len(texts) == 3 and len(set(columns[texts[1]])) == 1:
            return texts[0], texts[2]  # the middle one names the kind of link
        if len(candidates) > 2 and is_count(table.body, candidates[0]) and not table.names:
            return _beside_a_count(table, first, (candidates[1], candidates[2]))
        if len(candidates) == 2 or not table.names or len(table.body) < 3:
            return first
        raise _which(table, list(of_names or shares))
    is_one_kind = len({*best} & {*texts}) != 1
    if shares is of_names or (not shares[first] and {*first} & {*texts} and is_one_kind):
        return first if shares[first] >= shares[best] / 2 else best
    if any(name and not is_number(name) for name in table.names):
        if 1.2 * shares[first] < shares[best] < 3 * shares[first]:
            raise _which(table, [first, best])
        return first if 1.2 * shares[first] >= shares[best] else best
    if len(candidates) > 2 and is_count(table.body, candidates[0]):
        return _beside_a_count(table, first, (candidates[1], candidates[2]))
    # Bare numbers: by convention the ends come first, and what follows is a weight or a time.
    if len(table.body) >= 20 and shares[best] > max(0.3, 2 * shares[first]):
        if not shares[first] and first[0] not in best:
            return best  # a time comes first
        is_foreign = shares[first] < shares[best] / 10
        if variety(best) > (1 if is_foreign else 2) * variety(first):
            raise _which(table, [first, best])
    return first


def _beside_a_count(table: Table, first: Pair, after: Pair) -> Pair:
    """A first column of 1, 2, 3, … numbers the rows, or else the nodes of a tree or a ring."""
    top = table.body[:_TOP_ROWS]
    counts, seconds, thirds = (top.column(i).to_pylist() for i in (*first, after[1]))
    as_nodes, as_rows = overlap(counts, seconds), overlap(seconds, thirds)
    is_varied = len(top) >= 10 and 3 * len(set(thirds)) > len(set(seconds))
    if {*counts}.isdisjoint(seconds + thirds) or (is_varied and as_rows > 1.5 * as_nodes):
        return after if as_rows or _is_unique(seconds) else first  # else no two edges would meet
    n_first, n_after = _n_faults(counts, seconds), _n_faults(seconds, thirds)
    if n_first and not n_after and as_rows:
        return after
    is_walk = seconds[:-1] == counts[1:] and len({*counts, *seconds}) <= len({*seconds, *thirds})
    if is_walk or as_rows < as_nodes / 3 or (not n_first and n_after >= len(top) / 10):
        return first
    raise _which(table, [first, after])


def _n_faults(sources: list[str], targets: list[str]) -> int:
    """How many of these edges would be self-loops or repeats."""
    return len(sources) - len({(u, v) for u, v in zip(sources, targets, strict=True) if u != v})


def _which(table: Table, pairs: list[Pair]) -> Question:
    return Question(
        "Which two columns hold the ends of each edge?",
        {
            f"{table.name_of(i)} and {table.name_of(j)}": {"columns": (i + 1, j + 1)}
            for i, j in pairs[:6]
        },
    )


def _refuse_node_table(
    names: list[str], columns: list[list[str]], filled: list[int], body: Grid
) -> None:
    if key(names[filled[0]]) in _INDEX_NAMES and len(filled) > 2 and is_count(body, filled[0]):
        filled = filled[1:]
    first, *others = filled
    ids = [i for i in filled if key(names[i]) in IDS]
    labels = [i for i in filled if key(names[i]) in LABELS]
    own = (ids or [first])[0]
    cells = [cell for cell in columns[own] if cell]
    if len(set(cells)) < 0.98 * len(cells) or any(is_end(names[i]) for i in others):
        return
    rest = [i for i in filled if not is_detail(names[i])]
    linked = [
        pair
        for pair in combinations(rest[:12], 2)
        if overlap(columns[pair[0]], columns[pair[1]]) > (0.3 if ids and labels else 0.1)
        and (own in pair or not labels or not set(pair) & set(labels))
        and not (ids and labels and mostly(is_number, columns[pair[1]]))
    ]
    if not linked and (ids or len(labels) == 1 or len(rest) == 1):
        raise not_edges(f"each row describes one {quoted(names[own] or 'node')}")
