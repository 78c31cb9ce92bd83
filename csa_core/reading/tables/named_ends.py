"""Find the ends of an edge by the header's words, and check those against the values."""

import re
from itertools import combinations

from csa_core.reading.tables.evidence import (
    INDEX_NAMES,
    Columns,
    Pair,
    is_measure,
    is_unique,
    overlap,
    variety,
    which_columns,
)
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.values import is_number, mostly
from csa_core.reading.tables.vocabulary import (
    IDS,
    KINDS_OF_NODE,
    LABELS,
    end_pairs,
    is_detail,
    key,
    words,
)

_YEAR = re.compile(r"(19|20)\d\d")
_LINKED = 0.2
"""Two columns with this share of their values in common hold one kind of thing."""


def named_ends(table: Table, names: list[str], columns: Columns) -> Pair | None:
    lettered = [
        (names.index(u), names.index(v)) for u, v in ("uv", "ij", "ab") if {u, v} <= set(names)
    ]
    named = [
        pair
        for pair in sorted([*end_pairs(names), *lettered], key=lambda p: _is_derived(p, names))
        if key(names[pair[1]]) == "target"
        or not (_are_measures(pair, columns) or _are_answers(table, pair, names, columns))
    ]
    if not named:
        return None
    named = [pair for pair in named if all(any(columns[i]) for i in pair)] or named
    first, *others = [pair for pair in named if not _are_equal(pair, names, columns)] or named
    if better := _without_a_stranger(first, names, columns):
        return better
    if finer := [pair for pair in others if _is_grouped_by(pair, first, names, columns)]:
        raise which_columns(table, [*finer, first])
    return first


def _is_derived(pair: Pair, names: list[str]) -> bool:
    """Whether these columns describe the ends, as dept_i and dept_j do beside i and j."""
    own = {key(name) for name in names}
    return all(len(parts := words(names[i])) > 1 and parts[-1] in own for i in pair)


def _are_measures(pair: Pair, columns: Columns) -> bool:
    """Whether columns such as "from" and "to" hold dates or amounts, or years beside nodes."""
    if any(is_measure(columns[i]) for i in pair):
        return True
    if not all(mostly(_YEAR.fullmatch, columns[i], 1) for i in pair):
        return False
    rest = [c for i, c in enumerate(columns[:12]) if i < min(pair) or not mostly(is_number, c)]
    return any(overlap(first, second) for first, second in combinations(rest, 2))


def _are_answers(table: Table, pair: Pair, names: list[str], columns: Columns) -> bool:
    """Whether columns such as q1 and q2 describe a node or an edge that comes before them."""
    *what, number = words(names[pair[1]])
    if number != "2" or "".join(what) in KINDS_OF_NODE:
        return False
    values = [*{cell for i in pair for cell in columns[i]}]
    is_linked = overlap(*(columns[i] for i in pair)) > 0
    earlier = [i for i in range(min(*pair, 12)) if not is_detail(names[i])]
    if all(any(key(names[i]) in known for i in earlier) for known in (IDS, LABELS)):
        return not is_linked or (len(values) < 8 and len(table.body) > 2 * len(values))
    are_few = len(values) < (12 if mostly(is_number, values) else 4)
    goes_on = (*what, "3") in map(words, names) and mostly(is_number, values)
    return any(
        (are_few and len(values) < variety(columns, (i, j)))
        or ((goes_on or not is_linked) and share > _LINKED / 4)
        for i, j in combinations(earlier, 2)
        if key(names[i]) not in (*INDEX_NAMES, *IDS) and (share := overlap(columns[i], columns[j]))
    )


def _are_equal(pair: Pair, names: list[str], columns: Columns) -> bool:
    """Whether columns such as "Organism A" and "Organism B" agree on nearly every row."""
    n_equal = sum(u == v for u, v in zip(*(columns[i] for i in pair), strict=True))
    return len(words(names[pair[0]])) > 1 and 20 <= n_equal > 0.9 * len(columns[0])


def _without_a_stranger(pair: Pair, names: list[str], columns: Columns) -> Pair | None:
    """Replace a last column that holds no nodes: years, or a "Source" that names databases."""
    kept, last = sorted(pair)
    is_year = mostly(_YEAR.fullmatch, columns[last], 1) and not mostly(_YEAR.match, columns[kept])
    is_origin = last == pair[0] and not mostly(is_number, columns[last])
    if not (is_year or is_origin) or overlap(columns[kept], columns[last]):
        return None
    for other in range(min(last, 12)):
        better = min(other, kept), max(other, kept)
        is_coarse = 2 * len(set(columns[last])) < variety(columns, better)
        could_be_end = other != kept and not (is_detail(names[other]) or is_unique(columns[other]))
        if (
            could_be_end
            and (is_year or is_coarse)
            and overlap(*(columns[i] for i in better)) > _LINKED
        ):
            return better
    return None


def _is_grouped_by(pair: Pair, first: Pair, names: list[str], columns: Columns) -> bool:
    """Whether ``first`` may only group these ends, as from_state does from_city."""
    parts = words(names[first[0]])
    if variety(columns, pair) <= 2 * variety(columns, first) or {*IDS, *LABELS} & {*parts}:
        return False
    if len(parts) > 1:
        return True
    is_text = not mostly(is_number, columns[pair[0]]) and not _is_derived(pair, names)
    return is_text and overlap(*(columns[i] for i in pair)) > _LINKED
