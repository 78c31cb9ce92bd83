"""What each column of a table holds, measured once on a sample of its rows."""

import re
from collections.abc import Callable
from operator import eq

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.lazy import lazy
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, SAMPLE_ROWS
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.values import MISSING, counts_up, is_number, is_whole
from csa_core.reading.tables.vocabulary import key, words

TOP_ROWS = 200_000
"""Where a sign rests on how often nodes recur, a sample has too few rows."""
_JUDGED_VALUES = 300
_YEAR = re.compile(r"(1[5-9]|20)\d\d((0\d|1[012])[0-3]\d)?")
_MEASURE = re.compile(
    r"[-$€£]?\d*[.,]\d*[1-9]\d*([eE][-+]?\d+)?%?|\d{4}-\d\d-\d\d.*|\{['}].*"
    r"|\d\d?[/.]\d\d?[/.]\d{2,4}( .*)?|\d\d?:\d\d(:[\d.]+)?( ?[AaPp][Mm])?"
    r"|\d\d?/(19|20)\d\d|(19|20)\d\d[-/](0\d|1[012])(/\d\d.*)?"
    r"|(\d\d?[ -])?(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*[ -](\d\d?, )?\d{2,4}"
)


class Column:
    def __init__(self, table: Table, index: int) -> None:
        self.index, self._body = index, table.body
        self.name = table.names[index] if index < len(table.names) else ""
        self.key, self.words = key(self.name), words(self.name)
        self.cells: list[str] = table.body.sampled(index)
        distinct = [cell for cell in dict.fromkeys(self.cells) if cell not in ("", "-")]
        self.values = set(distinct)
        self._judged = [cell for cell in distinct[:_JUDGED_VALUES] if cell.lower() not in MISSING]
        self.is_text = self.share(is_number) < 0.9
        n_others = sum(not _YEAR.fullmatch(cell) for cell in self._judged)  # a total, or "present"
        self.is_years = bool(self._judged) and n_others <= (len(self._judged) > 3)
        self.measure = min(1.0, 2 * self.share(_MEASURE.fullmatch))
        """How surely it holds fractions, dates or times. Many a measure is a whole number too."""
        self.gaps = 1 - sum(map(self.values.__contains__, self.cells)) / len(self.cells)

    def share(self, test: Callable[[str], object]) -> float:
        """The share of its distinct values that pass the test."""
        return sum(bool(test(cell)) for cell in self._judged) / max(len(self._judged), 1)

    @lazy
    def all_values(self) -> pa.Array:
        parts = (self._body[:TOP_ROWS].column(self.index), pa.array(self.cells, pa.string()))
        return pa.concat_arrays(parts).unique()

    @lazy
    def is_unique(self) -> bool:
        """Whether hardly any value comes twice."""
        n_filled = (1 - self.gaps) * min(len(self._body), TOP_ROWS)
        is_unique_in_sample = len(self.values) >= 0.98 * (1 - self.gaps) * len(self.cells)
        return self.gaps < 0.5 and is_unique_in_sample and len(self.all_values) >= 0.98 * n_filled

    @lazy
    def is_count(self) -> bool:
        return counts_up(self._body[:1000].texts(self.index))

    @lazy
    def is_serial(self) -> bool:
        """Whether it counts or ticks upwards, as record numbers and the times of a sensor do."""
        if len(self.values) < 10 or not all(is_whole(c) and len(c) < 18 for c in self.cells):
            return self.is_count
        steps = np.diff([int(cell) for cell in self.cells])
        return bool(steps.min() > 0 or (steps.min() == 0 and np.gcd.reduce(steps) > 1))

    def found_in(self, other: "Column") -> float:
        """The share of its values that the other column has too."""
        if len(self._body) <= SAMPLE_ROWS:
            return len(self.values & other.values) / max(len(self.values), 1)
        found = pc.is_in(other.all_values, pa.array(self.values, pa.string()))
        return float(pc.sum(found).as_py()) / max(len(self.values), 1)


def profile(table: Table) -> list[Column]:
    """The first columns, but for those that have neither a name nor a value."""
    width = min(max(table.body.sample().width, len(table.names)), SAMPLE_COLUMNS)
    columns = (Column(table, i) for i in range(width))
    return [column for column in columns if column.name or any(column.cells)]


def overlap(first: Column, second: Column) -> float:
    """The share of their values that two columns have in common, on different rows."""
    if not (there := first.found_in(second)) or not (back := second.found_in(first)):
        return 0.0
    return (1 - agreement(first, second)) / (1 / there + 1 / back - 1)


def agreement(first: Column, second: Column) -> float:
    """The share of rows on which two columns are equal."""
    return sum(map(eq, first.cells, second.cells)) / len(first.cells)


def with_row_names(table: Table) -> Table:
    """Name the column of row numbers that R writes without a cell in the header."""
    body = table.body
    is_shifted = body.usual_width == len(table.names) + 1 > 2
    if is_shifted and (table.names[0] or body.separator):
        first, second, third = (Column(table, i) for i in range(3))
        is_linked = overlap(second, third) > overlap(first, second) / 2
        is_numbered = all(is_whole(cell) and int(cell) <= len(body) for cell in first.cells)
        if first.is_unique and (is_linked or is_numbered):
            return Table(["", *table.names], body, table.header_line)
    return table
