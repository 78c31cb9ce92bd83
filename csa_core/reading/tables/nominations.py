"""Find a survey's layout: a row for each person, with columns such as friend1, friend2, friend3."""

from collections import defaultdict

from csa_core.reading.document import quoted
from csa_core.reading.draft import Draft
from csa_core.reading.log import Log
from csa_core.reading.tables.adjacency_list import neighbour_draft
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.header import Table, note_ignored_columns
from csa_core.reading.tables.values import MISSING, is_number, is_whole, mostly
from csa_core.reading.tables.vocabulary import end_pairs, is_detail, words
from csa_core.words import listed

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "st", "nd", "rd", "th")


def find_nominations(table: Table) -> list[int]:
    """The column of the nodes and then those of their neighbours, or nothing."""
    names, top = table.names[:SAMPLE_COLUMNS], table.body[:5000]
    for stem, series in _numbered_series(names):
        has_other_ends = any({*pair}.isdisjoint(series) for pair in end_pairs(names))
        # A row that recurs below is an edge or a list, between nodes such as n1 and n2.
        if has_other_ends or not len(top) or top.holds(names):
            return []
        answers = [top.column(i).to_pylist() for i in series]
        for own in filter(names.__getitem__, range(series[0])):
            nodes, seen = top.column(own).to_pylist(), len(top) / len(table.body)
            if end_pairs([names[own], stem]) or _name_each_other(nodes, answers, seen):
                return [own, *series]
    return []


def _numbered_series(names: list[str]) -> list[tuple[str, list[int]]]:
    """Each set of columns whose names differ only in a number, with the words that they share."""
    series: dict[str, list[int]] = defaultdict(list)
    for i, name in enumerate(names):
        stem = " ".join(w for w in words(name) if not is_whole(w) and w not in _ORDINALS)
        if len(stem) > 1 and stem != " ".join(words(name)) and not is_detail(name):
            series[stem].append(i)
    return [(stem, columns) for stem, columns in series.items() if len(columns) > 1]


def _name_each_other(nodes: list[str], answers: list[list[str]], seen: float) -> bool:
    """Whether the answers are other rows' nodes. ``seen`` is the share of rows that are given."""
    known, named = set(nodes), [cell for column in answers for cell in column]
    n_own = sum(u == v for column in answers for u, v in zip(nodes, column, strict=True))
    if len(known) < 0.9 * len(nodes) or n_own > len(nodes) / 20:
        return False
    if mostly(is_number, named) and (len(answers) < 3 or 3 * len(set(named)) < len(known)):
        return False  # id, node1, node2; or ratings
    return mostly(known.__contains__, named, seen / 2)


def read_nominations(table: Table, columns: list[int], log: Log) -> Draft:
    own, *chosen = (quoted(table.names[i]) for i in columns)
    log.facts["Columns"] = f"{table.names[columns[0]]}, linked to {len(chosen)} others"
    log.notes.append(f"Linked each {own} to the nodes in {listed(chosen)}.")
    note_ignored_columns([n for i, n in enumerate(table.names) if n and i not in columns], log)
    body = table.body.with_columns(columns)
    nodes = set(body.column(0).to_pylist())
    rows = [body.row(i) for i in range(len(body))]
    blanks = {cell for row in rows for cell in row if cell.lower() in MISSING or cell == "0"}
    if blanks := blanks - nodes - {""}:
        log.notes.append(f"Read {listed([*map(quoted, sorted(blanks))])} as no answer.")
    answered = ([cell for cell in row if cell not in blanks] for row in rows)
    return neighbour_draft(Grid.from_rows(zip(body.lines.tolist(), answered, strict=True)), log)
