"""Choose the two columns that hold an edge's ends, or say why the table has none."""

import re
from functools import partial
from itertools import combinations

from csa_core.errors import InputError
from csa_core.reading.document import quoted
from csa_core.reading.options import Question
from csa_core.reading.tables import vocabulary
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.matrix import MEASUREMENTS
from csa_core.reading.tables.members import lists_members
from csa_core.reading.tables.profile import Column, agreement, overlap, profile
from csa_core.reading.tables.scoring import Evidence, Reading, contenders, question, score
from csa_core.reading.tables.values import stem
from csa_core.reading.tables.vocabulary import IDS, INDEX_NAMES, LABELS, end_kind, is_detail

_PAIRED_COLUMNS = 12
_FEW = 10
_UNNAMED = re.compile(r"([vx]?\d+)?")
_FLAGS = {"0", "1", "true", "false", "yes", "no", "na"}
NODE_TABLE = (
    "This is a node table, not an edge table: {}. Open the file with the edges, "
    "and add this one as its node table."
)
MEASUREMENT_TABLE = f"This is {MEASUREMENTS} Or read it in another way?"
_WHICH_ENDS = "Which two columns hold the ends of each edge?"
_SIDEWAYS = (
    "The table has far more columns than rows. If each column is an edge, swap rows and columns "
    "and open it again. Or is each row an edge?"
)


def guess_ends(table: Table) -> tuple[int, int]:
    """The positions of the two ends. Asks if another reading comes close."""
    columns = profile(table)
    if sum(column.key not in vocabulary.WEIGHTS or len(column.name) == 1 for column in columns) < 2:
        raise InputError(
            "The table has only one column of nodes, and an edge needs two ends. "
            "Give two nodes on each line, or choose another separator."
        )
    pairs = _pair_readings(table, columns)
    close = contenders([*pairs, *_other_readings(columns)])
    if other := next((reading for reading in close if reading.doubt), None):
        answers = {other.title: other.options} if other.options else {}
        raise Question(other.doubt, answers | {pairs[0].title: pairs[0].options})
    best, close = close[0], close[:_FEW]  # more would not fit in a question
    if not (best.evidence["called source and target"] or best.evidence["named as ids"] > 0):
        # Ends that the header names first may group the best ones, as from_state does from_city.
        named = [r for r in pairs if r.evidence["named as ends"] and not _is_overruled(r.evidence)]
        close += sorted(named, key=lambda reading: reading.options["columns"])[:1]
    ends, settles = [*map(_ends, close)], partial(_settles, table.body.sample())
    # A pair that names the same nodes as a better one, as symbols do beside ids, is no rival.
    twins = {i for i, p in enumerate(ends) for q in ends[:i] if settles(p, q) and settles(q, p)}
    if len(close := [reading for i, reading in enumerate(close) if i not in twins]) > 1:
        # Numbers can share values by chance, and two kinds of node share none.
        texts = {column.index for column in columns if column.is_text}
        of_names = [reading for reading in pairs if {*_ends(reading)} <= texts][:2]
        if not any(reading in of_names for reading in close[:4]):
            close = [*close[:4], *of_names]
        raise question(_WHICH_ENDS, close)
    names = table.names[:SAMPLE_COLUMNS]
    # Ids tell namesakes apart, so they win over the names beside them.
    filled = (r for r in pairs[:_FEW] if r.evidence["gaps"] + r.evidence["lists or prose"] < 0.1)
    ids = (pair for pair in map(_ends, filled) if vocabulary.label_pair(names, pair) == ends[0])
    return next((pair for pair in ids if settles(pair, ends[0])), ends[0])


def _ends(reading: Reading) -> tuple[int, int]:
    return reading.options["columns"][0] - 1, reading.options["columns"][1] - 1


def _is_overruled(evidence: Evidence) -> bool:
    """Whether the values contradict the header. Where they only disagree, the user is asked."""
    return min(score({sign: evidence[sign]}) for sign in evidence if sign != "few values") <= -4


def _pair_readings(table: Table, columns: list[Column]) -> list[Reading]:
    """A reading for each pair of columns that is worth a look, best first."""
    serials = [c for c in columns if c.is_serial and sum(map(c.found_in, columns[:4])) < 1.5]
    n_values = max(len(c.values) * (not c.measure and c not in serials) for c in columns)
    own = {column: _column_evidence(column, columns, n_values) for column in columns}
    likely = sorted(columns, key=lambda column: -score(own[column]))[:_PAIRED_COLUMNS]
    leading = [c for c in columns if not own[c]["row numbers"] and c.measure < 1][:3]
    shares = {}
    for first, second in combinations(columns, 2):
        if end_kind(second.words, first.words) is not None:
            first, second = second, first
        if {first, second} <= {*likely} or end_kind(first.words, second.words) is not None:
            shares[first, second] = overlap(first, second)
    # A pair such as the two ends' departments overlaps fully, but in a handful of values.
    variety = {pair: min(len(column.values) for column in pair) for pair in shares}
    most = max((variety[p] for p in shares if shares[p] > 0.1 and not p[0].measure), default=1)
    readings = []
    for (first, second), share in shares.items():
        degree = min(1.0, 2 * variety[first, second] / most)
        if not (first.is_text and second.is_text):  # ratings, or a few numbers, overlap by chance
            is_rating = own[first]["few values"] != own[second]["few values"]
            degree *= (not is_rating) * min(1.0, len(first.cells) / _FEW)
        evidence = {
            **{sign: own[first][sign] + own[second][sign] for sign in own[first]},
            **_name_evidence(first, second, columns, share),
            **_value_evidence(first, second, share, degree),
            **_place_evidence(first, second, leading, share),
        }
        title = f"{table.name_of(first.index)} and {table.name_of(second.index)}"
        readings.append(Reading(title, {"columns": (first.index + 1, second.index + 1)}, evidence))
    return sorted(readings, key=lambda reading: -reading.score)


def _column_evidence(column: Column, columns: list[Column], most: int) -> Evidence:
    is_index = any(other.name for other in columns) and column.key in INDEX_NAMES
    counts = column.is_unique if column is columns[0] else column.is_count and column.key != ""
    return {
        "row numbers": is_index and counts,
        "named as a detail": is_detail(column.name),
        "fractions, dates or times": column.measure,
        "years": column.is_years,
        "below zero": 0 < column.share(re.compile(r"-([2-9]|\d\d+)").fullmatch) < 1,
        "few values": len(column.values) <= min(_FEW, most / 2),
        "gaps": column.gaps + 0.3 * ("-" in column.cells),
        "lists or prose": column.share(lambda c: ";" in c or "|" in c or c.count(" ") > 5),
    }


def _name_evidence(first: Column, second: Column, columns: list[Column], share: float) -> Evidence:
    kind, common = end_kind(first.words, second.words), {*first.words} & {*second.words}
    pair, keys, n_rows = (first, second), {column.key for column in columns}, len(first.cells)
    if kind == 1 and {"".join(first.words[:-1]) + last for last in "3c"} & keys:
        kind = None  # a series, such as the answers q1, q2 and q3
    kind = 1 if first.key == second.key != "" and not is_detail(first.name) else kind
    is_of_nodes = kind == 1 and (not common or not common.isdisjoint(vocabulary.KINDS_OF_NODE))
    own_keys = keys - common  # dept_i describes i, but from_id and to_id do not describe id
    is_derived = all(len(c.words) > 1 and c.words[-1] in own_keys for c in pair)
    refers = vocabulary.is_end(second.name) and first.is_unique and second.found_in(first) > 0.6
    refers = refers and all(c is first or end_kind(c.words, second.words) is None for c in columns)
    is_keyed = columns[0] not in pair and columns[0].is_unique and not columns[0].measure
    is_keyed = (is_keyed and columns[0].key not in INDEX_NAMES) or not keys.isdisjoint(IDS)
    labels = [c for c in pair if c.key in LABELS and 2 * len(c.values) > n_rows]
    is_label = bool(labels) and is_keyed and not refers and share < 0.1
    rivals = (not c.is_unique and overlap(c, second) for c in columns if c.index < second.index)
    is_origin = first.index > second.index and not share and any(rivals)  # "Source": a database
    are_kinds = vocabulary.are_two_kinds(first.name, second.name) * min(1.0, n_rows / _FEW)
    return {
        "called source and target": [c.key for c in pair] == ["source", "target"] and not is_origin,
        "named as ends": kind == 0 or is_of_nodes,
        "named like ends": kind in (2, 3) or are_kinds,
        "named alike": kind == 1 and not is_of_nodes,
        "named as ids": bool(common & {*IDS}) - bool(common & {*LABELS}) / 2,
        "names a superior": refers and kind is None,
        "describes another column": is_derived or is_label or is_origin,
    }


def _value_evidence(first: Column, second: Column, share: float, degree: float) -> Evidence:
    values, n_rows = first.values | second.values, len(first.cells)
    are_names = first.is_text and second.is_text and not first.measure
    is_flag = len(values) < 4 <= n_rows and {value.lower() for value in values} <= _FLAGS
    return {
        "share values": degree * min(1.0, 2 * share) ** 0.5,
        "share names": degree * are_names * min(1.0, 20 * share),
        "equal on most rows": agreement(first, second) > 0.9,
        "yes or no": is_flag,
        "one text, one number": first.is_text != second.is_text and not share,
    }


def _place_evidence(first: Column, second: Column, leading: list[Column], share: float) -> Evidence:
    """By convention the ends come first, perhaps after a column that numbers the rows."""
    is_numbered = len(leading) > 2 and leading[0].is_serial
    comes_first = [first, second] == leading[:2] or (is_numbered and [first, second] == leading[1:])
    numbers_rows = is_numbered and first is leading[0]
    evidence = {
        "counts up": numbers_rows * min(1.0, len(first.cells) / (2 * _FEW)),
        "serial number": numbers_rows and all(c.found_in(first) < 0.5 for c in leading[1:]),
    }
    if not all(_UNNAMED.fullmatch(column.key) for column in leading[:2]):
        return {**evidence, "come first": comes_first and share > 0}
    is_around = [first, second] == leading[::2] and all(column.is_text for column in leading)
    edges = {(u, v) for u, v in zip(first.cells, second.cells, strict=True) if u != v}
    waste = (1 - len(edges) / len(first.cells)) ** 0.5
    return evidence | {
        "come first, with no header": comes_first,
        "kind of link between": is_around and len(leading[1].values) == 1,
        "form a walk": first.is_count and first.cells[1:] == second.cells[:-1],
        "loops and repeats": is_numbered and leading[0].is_count and waste,
    }


def _other_readings(columns: list[Column]) -> list[Reading]:
    """The readings in which no two columns are ends. Each leads to a question."""
    readings = [
        Reading(
            f"Link all who share a cell of {column.name or f'column {column.index + 1}'}",
            {"members": column.index + 1},
            {"cells list members": 1},
            f"Some cells are like {quoted(example)}. Does each list the members of a group?",
        )
        for column in columns
        if (example := lists_members(column.cells))
    ]
    own = [c for c in columns if c.key not in INDEX_NAMES or not c.is_count] or columns
    first = next((column for column in own if len(column.values) > 1), own[0])
    is_taxa = vocabulary.is_assay(first.name, first.cells)
    numbers = [c for c in own if c.index > first.index and not (c.is_text or is_detail(c.name))]
    if len(numbers) >= max(3, 0.6 * len(own)) and (first.is_unique or first.measure):
        is_series = first.name != numbers[0].name and len({stem(c.name) for c in numbers}) == 1
        n_alike = sum(overlap(numbers[0], column) > 0.1 for column in numbers[1:])
        has_corner = not first.name and numbers[0].name != ""
        is_long = first.is_text and (len(numbers) >= 8 or n_alike >= 3 - has_corner)
        are_alike = is_series or is_long or all(c.measure for c in numbers)
        evidence = {"columns of like numbers": are_alike, "rows of taxa or genes": is_taxa}
        link = {} if first.measure or first.index else {"layout": "matrix", "project": "first"}
        title = "Link the rows that are above 0 in the same column"
        readings += [Reading(title, link, evidence, MEASUREMENT_TABLE)] * any(evidence.values())
    if len(columns) > max(_FEW, 4 * len(first.cells)) and not any(c.name for c in columns):
        readings.append(Reading("", {}, {"far wider than long": 1}, _SIDEWAYS))
    ids, labels = ([c for c in own if c.key in known] for known in (IDS, LABELS))
    endings = ["".join(column.words[-1:]) for column in own[:2]]
    if endings[0] in IDS and endings[-1] in LABELS and 2 * len(own[1].values) > len(first.cells):
        ids, labels = [first], [own[1]]  # such as user_id and screen_name
    node = (ids or own)[0]
    is_alone = all(c is node or is_detail(c.name) or c.measure > 0.4 for c in own)
    is_named = (ids or len(labels) == 1 or is_alone) and any(c.name for c in own)
    is_placed = all(c.measure for c in own[:2]) and own[-1].is_text and not own[-1].measure
    if (is_named and node.is_unique) or (is_placed and (node := own[-1]).is_unique):
        evidence = {"a row for each node": True, "ids beside labels": bool(ids and labels)}
        doubt = NODE_TABLE.format(f"each row describes one {quoted(node.name or 'node')}")
        readings.append(Reading("", {}, evidence, f"{doubt} Or do these columns hold edges?"))
    return readings


def _settles(body: Grid, one: tuple[int, int], other: tuple[int, int]) -> bool:
    """Whether the nodes in one pair of columns recur, each beside one value of the other pair."""
    cells, others = ([c for i in pair for c in body.texts(i)] for pair in (one, other))
    matches = {pair for pair in zip(cells, others, strict=True) if {*pair}.isdisjoint(("", "-"))}
    n_nodes = len({node for node, _ in matches})
    return cells == others or (len(matches) <= 1.1 * n_nodes and n_nodes < len(cells))
