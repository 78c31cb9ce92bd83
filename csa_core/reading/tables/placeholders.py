"""Judge a first row such as 0,1 or u,v, which may be an edge or stand in for column names."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.reading.document import quoted
from csa_core.reading.log import Log
from csa_core.reading.options import Question
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid, mask
from csa_core.reading.tables.values import is_number, is_whole, mostly, stem

_LETTERS = re.compile(r"(a b|x y|u v|i j|([vx])1 \2\d)( |$)", re.I)
_FEW_ROWS = 10


def is_placeholder(grid: Grid) -> bool:
    """Whether the first row holds what programs call unnamed columns. Asks if it is a toss-up."""
    row = grid.row(0, SAMPLE_COLUMNS)
    if _counts_columns(row):
        signs = _signs_of_pandas(grid)
    else:
        signs = _signs_of_letters(grid) if _LETTERS.match(" ".join(row)) else 0
    if signs == 1 and not _is_listed_again(grid):
        raise header_question(grid, f"It could be {_meaning(row)}.")
    return signs > 1


def note_possible_header(body: Grid, log: Log) -> None:
    """Point out a first edge that nothing in the file tells from a header."""
    if len(body) < 2:
        return
    row = body.row(0, SAMPLE_COLUMNS)
    if _counts_columns(row):
        is_possible = body.separator != " " and body.lines[0] == 1
    elif _LETTERS.match(" ".join(row)):
        is_possible = {*row[:2]}.isdisjoint(body.row(1, 2))
    else:
        is_possible = not any(map(is_number, row)) and not body[1:].holds(row)
    if is_possible:
        log.notes.append(
            f"Read line {body.lines[0]}, {quoted(', '.join(row))}, as an edge. If it is "
            f"{_meaning(row)}, choose that line as the header."
        )


def header_question(grid: Grid, doubt: str) -> Question:
    line, row = int(grid.lines[0]), grid.row(0, SAMPLE_COLUMNS)
    return Question(
        f"Is line {line}, {quoted(', '.join(row))}, a header or an edge? {doubt}",
        {"A header": {"header": line}, "An edge": {"header": False}},
    )


def _counts_columns(row: list[str]) -> bool:
    return len(row) > 1 and row == [str(i) for i in range(len(row))]


def _meaning(row: list[str]) -> str:
    return "pandas's numbering of the columns" if row[0] == "0" else "a row of column names"


def _signs_of_pandas(grid: Grid) -> int:
    """The signs that 0,1 is a header, less those that it is an edge."""
    below = grid[1:]
    sources, targets = (below.sample().column(i).to_pylist() for i in (0, 1))
    details = below.sample_columns()[2:]
    steps = (is_whole(u) and v == str(int(u) + 1) for u, v in zip(sources, targets, strict=False))
    if sources[0] == "1" and all(steps):
        return 0  # the start of a path
    has_zero, has_one = (_has_node(below, node) for node in "01")
    goes_on_at_two = not has_one and below.row(0, 2) == ["2", "3"]
    for_header = (
        not has_zero and not goes_on_at_two,
        {"0", "1", "2"}.isdisjoint(below.row(0, 2)),  # sorted or not, such a list starts low
        not (has_zero or has_one or any(is_whole(c) and len(c) < 3 for c in sources + targets)),
        not mostly(is_whole, sources + targets, 0.5),
        any(len(column) > 4 and not mostly(is_whole, column, 0.1) for column in details),
    )
    for_edge = (grid.separator == " " or grid.lines[0] > 1, len(below) < _FEW_ROWS)
    return sum(for_header) - sum(for_edge)


def _signs_of_letters(grid: Grid) -> int:
    names, below = grid.row(0, 2), grid[1:]
    if below.holds(names):
        return 0
    sources = below.sample_columns()[0]
    if len(names[0]) > 1:
        return 0 if mostly(lambda cell: stem(cell) == stem(names[0]), sources, 0.5) else 2
    if not mostly(lambda cell: len(cell) == 1 and cell.isalpha(), sources, 0.5):
        return 2
    goes_on = below.holds([chr(ord(names[1]) + 1), chr(ord(names[0]) - 1)])
    return 0 if goes_on else 1


def _has_node(grid: Grid, node: str) -> bool:
    parts = (grid[:1000], grid)  # the top usually settles it, which spares millions of rows
    return any(pc.any(pc.equal(part.column(i), node)).as_py() for part in parts for i in (0, 1))


def _is_listed_again(grid: Grid) -> bool:
    """If so, the network is the same either way."""
    ends = pa.array(grid.row(0, 2))
    sources, targets = (grid[1:].column(i) for i in (0, 1))
    within = mask(pc.is_in(sources, ends)) & mask(pc.is_in(targets, ends))
    return bool(np.any(within & mask(pc.not_equal(sources, targets))))
