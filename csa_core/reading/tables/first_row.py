"""Judge whether a first row that names no ends in known words is a header or an edge."""

import re
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.reading.document import quoted
from csa_core.reading.log import Log
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid, mask
from csa_core.reading.tables.scoring import Evidence, Reading, contenders, question
from csa_core.reading.tables.values import MISSING, counts_up, is_number, is_whole, mostly, shape
from csa_core.reading.tables.vocabulary import is_known
from csa_core.work.waiting import patiently

_LETTERS = re.compile(r"(a b|x y|u v|i j|([vx])1 \2\d)( |$)", re.I)
_NUMBERS = re.compile(r"[<>~]? ?\d+(( ?[-;|–] ?\d+)+|\+)?")
"""Cells among numbers that are no words: "5+", "<1", "2-3", or a list such as "17;18"."""


def is_header(grid: Grid) -> bool:
    """Whether the grid's first row is a header. Asks if that is a toss-up, and matters."""
    row, below, line = grid.row(0, SAMPLE_COLUMNS), grid[1:], int(grid.lines[0])
    if not len(below):
        return all(map(is_known, row))
    evidence = _pandas_evidence(grid) if counts_up(row, [0]) else _word_evidence(row, below)
    header = Reading("A header", {"header": line}, evidence)
    readings = [header, Reading("An edge", {"header": False})]
    if len(close := contenders(readings)) > 1 and not _is_listed_again(row, below):
        raise question(f"Is line {line}, {quoted(', '.join(row))}, a header or an edge?", readings)
    return close == [header]


def note_possible_header(body: Grid, log: Log) -> None:
    """Point out a first edge that nothing in the file tells from a header."""
    row, meaning = body.row(0, SAMPLE_COLUMNS), "a row of column names"
    if counts_up(row, [0]):
        is_possible = body.separator != " " and body.lines[0] == 1
        meaning = "pandas's numbering of the columns"
    elif _LETTERS.match(" ".join(row)):
        is_possible = {*row[:2]}.isdisjoint(body.row(1, 2))
    else:
        is_possible = not any(map(is_number, row)) and not body[1:].holds(row)
    if is_possible:
        log.notes.append(
            f"Read line {body.lines[0]}, {quoted(', '.join(row))}, as an edge. If it is "
            f"{meaning}, choose that line as the header."
        )


def words_over_numbers(row: list[str], below: Grid) -> list[str]:
    """The words in this row that stand over a column of numbers."""
    return [
        cell
        for cell, column in zip(row, below[:200].sample_columns(), strict=False)
        if not (is_number(cell) or _NUMBERS.fullmatch(cell) or cell.lower() in MISSING)
        and _holds_numbers(column)
    ]


def _holds_numbers(column: list[str]) -> bool:
    """Whether the cells are numbers, but for a few or for one word such as "unknown"."""
    words = {cell for cell in column if not is_number(cell) and cell.lower() not in MISSING}
    return mostly(is_number, column, 0.6 if len(words) == 1 and len(column) > 3 else 0.9)


def heads_numbers(row: list[str], below: Grid) -> bool:
    """Whether the row names columns of numbers, and is not an edge with one odd id."""
    names = words_over_numbers(row, below)
    has_values = any(is_number(cell) or cell.lower() in MISSING for cell in row if cell)
    return (len(names) > has_values or any(map(is_known, names))) and not below.holds(names)


def _word_evidence(row: list[str], below: Grid) -> Evidence:
    columns, texts = below.sample_columns(), [cell for cell in row if cell and not is_number(cell)]
    has_index = not row[0] and len(row) > 2 and all(map(is_whole, columns[0]))
    if has_index or heads_numbers(row, below):
        return {"heads numbers": 1}
    known = [cell for cell in texts if is_known(cell)]
    if texts and below.holds(texts):
        are_unused = len(known) > 1 and not below.holds(known)
        return {"recurs as a node": 1, "known words": 2 * are_unused}
    if known or len(texts) < sum(map(bool, row)):
        return {"known words": bool(known), "looks like the rows below": 1}
    own, shapes = {*map(shape, texts)}, {*map(shape, chain(*columns))}
    are_codes = bool({*"".join(own)} & {*"0,."}) or all(len(cell) < 2 for cell in row)
    if _LETTERS.match(" ".join(row)):  # what programs call unnamed columns
        pattern = r"[^\W\d_]" if len(row[0]) == 1 else row[0][0] + r"\d+"
        is_alike = mostly(re.compile(pattern).fullmatch, columns[0], 0.5)
        goes_on = len(row[0]) > 1 or below.holds([chr(ord(row[1]) + 1), chr(ord(row[0]) - 1)])
        return {"looks unlike the rows below": not is_alike, "looks like the rows below": goes_on}
    is_wordy = min(map(len, row)) > 2 and all(len(cell) < 2 for cell in chain(*columns))
    is_unlike = (shapes.isdisjoint(own) or is_wordy) and len(below) > 1 + are_codes
    heads_kinds = len(row) > 2 and any(len({*column}) < len(column) / 10 for column in columns)
    if is_unlike or heads_kinds:
        return {"looks unlike the rows below": 1}
    are_names = len(below) < 20 and any(" " in pattern for pattern in own)
    lone = _lone_pair_share(below)
    is_alike = (shapes >= own and (are_codes or are_names)) or lone >= 0.1 or len(below) < 3
    is_only = lone == 0 and len(below) >= 50
    return {"looks like the rows below": is_alike, "would be the only lone edge": is_only}


def _pandas_evidence(grid: Grid) -> Evidence:
    """The signs that 0,1 is what pandas calls unnamed columns, and those that it is an edge."""
    below = grid[1:]
    sources, targets, *details = [*below.sample_columns(), [""]]
    steps = (is_whole(u) and v == str(int(u) + 1) for u, v in zip(sources, targets, strict=False))
    if sources[0] == "1" and all(steps):
        return {"recurs as a node": 1}  # the start of a path
    has_zero, has_one = (below.has_node([node]) for node in "01")
    signs = (
        not has_zero and (has_one or below.row(0, 2) != ["2", "3"]),
        {"0", "1", "2"}.isdisjoint(below.row(0, 2)),  # sorted or not, such a list starts low
        not (has_zero or has_one or any(is_whole(c) and len(c) < 3 for c in sources + targets)),
        not mostly(is_whole, sources + targets, 0.5),
        any(len(column) > 4 and not mostly(is_whole, column, 0.1) for column in details),
    )
    doubts = 1 + (grid.separator == " " or grid.lines[0] > 1) + (len(below) < 10)
    return {"ids do not go on from it": sum(signs), "looks like the rows below": doubts}


def _is_listed_again(row: list[str], below: Grid) -> bool:
    """If so, the network is the same either way."""
    ends, sources, targets = pa.array(row[:2]), below.column(0), below.column(1)
    within = mask(pc.is_in(sources, ends)) & mask(pc.is_in(targets, ends))
    return bool(np.any(within & mask(pc.not_equal(sources, targets))))


def _lone_pair_share(grid: Grid) -> float:
    """The share of rows whose first two cells appear in no other row."""
    cells = pa.concat_arrays([grid.column(0), grid.column(1)])
    codes = patiently(lambda: pc.dictionary_encode(cells)).indices.to_numpy()
    return float((np.bincount(codes)[codes] == 1).reshape(2, -1).all(axis=0).mean())
