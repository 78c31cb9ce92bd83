"""Read a survey, in which each row is a person and columns such as friend1 name others."""

from collections import Counter, defaultdict
from operator import eq
from typing import NamedTuple

from csa_core.reading.document import quoted
from csa_core.reading.draft import Draft
from csa_core.reading.log import Log
from csa_core.reading.tables.adjacency_list import neighbour_draft
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.header import Table, note_ignored_columns
from csa_core.reading.tables.scoring import Evidence
from csa_core.reading.tables.values import MISSING, is_number, is_whole, mostly
from csa_core.reading.tables.vocabulary import TOTALS, end_pairs, is_detail, key, words
from csa_core.words import listed

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "st", "nd", "rd", "th")


class Survey(NamedTuple):
    table: Table
    columns: list[int]
    """The column of the people, and then those of their answers."""
    evidence: Evidence


def find_survey(table: Table) -> Survey | None:
    names, top = table.names[:SAMPLE_COLUMNS], table.body[:5000]
    for stem, series in _numbered_series(names):
        has_other_ends = any({*pair}.isdisjoint(series) for pair in end_pairs(names))
        # A row that recurs below is an edge or a list, between nodes such as n1 and n2.
        if has_other_ends or not len(top) or top.holds(names):
            return None
        rows = list(zip(*map(top.texts, series), strict=True))
        for own in filter(names.__getitem__, range(series[0])):
            nodes, seen = top.texts(own), len(top) / len(table.body)
            blanks = _blanks(nodes, rows)
            answers = [["" if cell in blanks else cell for cell in row] for row in rows]
            is_named = _name_each_other(nodes, answers, seen)
            if is_named or end_pairs([names[own], stem]):
                is_sure = is_named and _differ_in_each_row(answers)
                evidence = {"answers name the rows": 1, "nobody is named twice": is_sure}
                return Survey(table, [own, *series], evidence)
    return None


def _numbered_series(names: list[str]) -> list[tuple[str, list[int]]]:
    """Each set of columns whose names differ only in a number, with the words that they share."""
    series: dict[str, list[int]] = defaultdict(list)
    for i, name in enumerate(names):
        stem = " ".join(w for w in words(name) if not is_whole(w) and w not in _ORDINALS)
        if len(stem) > 1 and stem != " ".join(words(name)) and not is_detail(name):
            series[stem].append(i)
    return [(stem, columns) for stem, columns in series.items() if len(columns) > 1]


def _blanks(nodes: list[str], rows: list[tuple[str, ...]]) -> set[str]:
    """What stands for no answer: a usual mark, or a code such as 99 that fills up rows."""
    padding = Counter(row[-1] for row in rows if row[-1] == row[-2])
    codes = {cell for cell, count in padding.most_common(1) if count > 1 and is_number(cell)}
    cells = {cell for row in rows for cell in row}
    return ({cell for cell in cells if cell.lower() in (*MISSING, "0")} | codes) - {*nodes}


def _name_each_other(nodes: list[str], answers: list[list[str]], seen: float) -> bool:
    """Whether the answers are other rows' nodes. ``seen`` is the share of rows that are given."""
    known, named = set(nodes), [cell for row in answers for cell in row if cell]
    n_own = [sum(map(eq, nodes, column)) for column in zip(*answers, strict=True)]
    # Some name themselves. But ratings do so by chance, and an edge's end may repeat its id.
    are_choices = _differ_in_each_row(answers) and max(n_own) < len(nodes) / 2
    if len(known) < 0.9 * len(nodes) or (sum(n_own) > len(nodes) / 20 and not are_choices):
        return False
    if mostly(is_number, named) and (len(n_own) < 3 or 3 * len(set(named)) < len(known)):
        return False  # id, node1, node2; or ratings
    return mostly(known.__contains__, named, seen / 2)


def _differ_in_each_row(answers: list[list[str]]) -> bool:
    given = [[cell for cell in row if cell] for row in answers]
    several = [row for row in given if len(row) > 1]
    return sum(len({*row}) < len(row) for row in several) < len(several) / 10


def read_survey(survey: Survey, log: Log) -> Draft:
    table, columns, _ = survey
    own, *chosen = (quoted(table.names[i]) for i in columns)
    log.facts["Columns"] = f"{table.names[columns[0]]}, linked to {len(chosen)} others"
    log.notes.append(f"Linked each {own} to the nodes in {listed(chosen)}.")
    note_ignored_columns([n for i, n in enumerate(table.names) if n and i not in columns], log)
    body = table.body.with_columns(columns)
    if key(last := body.texts(0)[-1]) in TOTALS and not body[:-1].has_node(
        [last], range(body.width)
    ):
        log.notes.append(f"Dropped the last row, {quoted(last)}, which names no person.")
        body = body[:-1]
    if blanks := _blanks(body.texts(0), [tuple(row[1:]) for _, row in body.rows()]) - {""}:
        log.notes.append(f"Read {listed([*map(quoted, sorted(blanks))])} as no answer.")
    answered = ((line, [cell for cell in row if cell not in blanks]) for line, row in body.rows())
    return neighbour_draft(Grid.from_rows(answered), log)
