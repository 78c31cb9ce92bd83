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
        columns = body[:1000].sample_columns()
        is_unique = len(set(columns[0])) == len(columns[0])
        if is_unique and (_is_index(body, 0) or overlap(*columns[1:3]) > overlap(*columns[:2])):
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
        if key(names[pair[1]]) == "target" or not _are_measures(pair, columns)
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


def _is_index(body: Grid, column: int) -> bool:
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
        lambda i: not (table.names and i < 2 and key(names[i]) in _INDEX_NAMES),
        lambda i: not is_detail(names[i]),
        lambda i: not (table.names and key(names[i]) in IDS and _is_index(table.body, i)),
    ):
        if len(narrower := [i for i in candidates if could_hold_nodes(i)]) >= 2:
            candidates = narrower
    return candidates[:12]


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
        if len(candidates) == 2 or not table.names or len(table.body) < 3:
            return first
        raise _which(table, list(of_names or shares))
    if shares is of_names or (not shares[first] and set(first) & set(texts)):
        return first if shares[first] >= shares[best] / 2 else best
    if any(name and not is_number(name) for name in table.names):
        if 1.2 * shares[first] < shares[best] < 3 * shares[first]:
            raise _which(table, [first, best])
        return first if 1.2 * shares[first] >= shares[best] else best
    # Bare numbers: by convention the ends come first, and what follows is a weight or a time.
    is_clear = not shares[first] and first[0] not in best and shares[best] > 0.5
    is_long = len(table.body) >= (3 if is_clear else 5)
    if len(candidates) > 2 and is_long and _is_index(table.body, candidates[0]):
        after = candidates[1], candidates[2]
        if not shares[first] or shares[after] > 1.5 * shares[first]:
            return after
        if shares[after] > 0.3 or (len(table.body) >= 20 and shares[first] < 0.9):
            raise _which(table, [first, after])
    elif len(table.body) >= 20 and shares[best] > max(0.3, 2 * shares[first]):
        if not shares[first] and first[0] not in best:
            return best  # a time comes first
        if variety(best) > 2 * variety(first) or shares[first] < shares[best] / 10:
            raise _which(table, [first, best])
    return first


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
    if key(names[filled[0]]) in _INDEX_NAMES and len(filled) > 2 and _is_index(body, filled[0]):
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
