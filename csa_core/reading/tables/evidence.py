"""What a column's values say about whether it holds nodes."""

import re

import numpy as np

from csa_core.reading.options import Question
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.values import is_whole, mostly

Pair = tuple[int, int]
Columns = list[list[str]]
INDEX_NAMES = ("", "unnamed0", "index", "x", "row", "no", "nr")
_MEASURE = re.compile(
    r"-?\d*[.,]\d*[1-9]\d*|\d{4}-\d\d-\d\d.*|\d\d?[/.]\d\d?[/.]\d{2,4}.*|\{['}].*"
)


def overlap(first: list[str], second: list[str]) -> float:
    """The share of their values that two columns have in common, on different rows."""
    pairs = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
    left, right = ({pair[side] for pair in pairs} - {""} for side in (0, 1))
    return len(left & right) / max(len(left | right), 1)


def variety(columns: Columns, pair: Pair) -> int:
    return min(len(set(columns[i])) for i in pair)


def is_unique(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def is_measure(cells: list[str], share: float = 0.9) -> bool:
    """Whether the column holds fractions or dates."""
    return mostly(_MEASURE.fullmatch, cells, share)


def is_count(body: Grid, column: int) -> bool:
    """Whether the column runs 0, 1, 2, … or 1, 2, 3, …, as row numbers do."""
    cells = body[:1000].column(column).to_pylist()
    if len(cells) < 2 or not all(is_whole(cell) and len(cell) < 12 for cell in cells):
        return False
    return cells[0] in ("0", "1") and bool(np.all(np.diff([int(cell) for cell in cells]) == 1))


def is_clock(cells: list[str]) -> bool:
    """Whether the column never falls and ticks in steps, as the times of a sensor do."""
    if not all(is_whole(cell) and len(cell) < 18 for cell in cells) or len(set(cells)) < 10:
        return False
    steps = np.diff([int(cell) for cell in cells])
    return bool(steps.min() >= 0 and np.gcd.reduce(steps) > 1)


def which_columns(table: Table, pairs: list[Pair]) -> Question:
    return Question(
        "Which two columns hold the ends of each edge?",
        {
            f"{table.name_of(i)} and {table.name_of(j)}": {"columns": (i + 1, j + 1)}
            for i, j in pairs[:6]
        },
    )
