"""Tell when a matrix's columns name the nodes of its rows in other words."""

import re
from collections import Counter
from contextlib import suppress

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.reading.tables.values import counts_up, is_number


def matched(columns: list[str], rows: list[str]) -> list[str]:
    """The column labels, spelled as in the rows if only R's V1 or Ann.Lee or case differs."""

    def as_in_r(label: str) -> str:
        with suppress(ValueError):  # or 1.0 on one side and 1 on the other
            label = f"{float(label):.17g}" if not label.isdecimal() else label
        return re.sub(r"^[XV](?=\d)", "", re.sub(r"[\W_]", ".", label)).casefold()

    known, spelling = set(rows), {as_in_r(label): label for label in rows}
    return [
        c if c in known else spelling.get(as_in_r(c), c) for c in without_question(columns, rows)
    ]


def without_question(columns: list[str], rows: list[str]) -> list[str]:
    """The column labels without the words that a survey puts before each person's name.

    >>> without_question(["Age", "Ask? [Ann]", "Ask? [Bob]", "Ask? [Cy]"], ["Ann", "Bob", "Cy"])
    ['Age', 'Ann', 'Bob', 'Cy']
    """
    # Club 1 is not person 1, nor is Team A person A.
    names = {row for row in rows if len(row) > 1 and not is_number(row)}
    splits = [
        (label[: gap.end()], name, label)
        for label in columns
        if label not in names
        for gap in re.finditer(r"[\W_]+", label[:300])
        if (name := label[gap.end() :].removesuffix("]")) in names
    ]
    for question, count in Counter(split[0] for split in splits).most_common(1):
        if count > max(2, len(columns) / 2):
            short = {label: name for start, name, label in splits if start == question}
            return [short.get(label, label) for label in columns]
    return columns


def is_symmetric(row: Array, column: Array) -> bool:
    forward, backward = (a.astype(np.int64) << 32 | b for a, b in ((row, column), (column, row)))
    return np.array_equal(forward, np.sort(backward))


def is_roster(rows: list[str], columns: list[str], row: Array, column: Array) -> bool:
    """Whether numbers or short forms on one side stand for the names on the other."""
    size = len(rows)
    if not 5 <= size == len(columns) or len({*rows} & {*columns}) > size / 2:
        return False
    if is_symmetric(row, column) and np.sum(row != column) > size:
        return True
    if all(name.startswith(short) for name, short in zip(rows, columns, strict=True)):
        return not is_number(rows[0])
    is_numbered = counts_up(columns) and not any(map(is_number, rows))
    # A small table of two kinds of node often has an empty diagonal by chance.
    is_half = len(row) > size and (np.all(row < column) or np.all(row > column))
    is_hollow = is_numbered and not np.any(row == column)
    return bool((is_numbered and is_half) if size < 10 else (is_half or is_hollow))
