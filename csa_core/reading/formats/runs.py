"""Read in one step the nodes or edges that are written just like the one before them.

A program writes all its edges alike. Once a parser has read one, a pattern made from that one's
text finds the values of the next thousands, many times faster than the parser could.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from csa_core.reading.draft import DraftBuilder

_MOST_ROWS = 5000
_WORTHWHILE_ROWS = 8
_MOST_SKIPPED = 200_000
_LONGEST_ITEM = 3000
_GAP = re.compile(r"[ \t\n]{0,200}")
Columns = Mapping[str, Sequence[Any]]


class Run(NamedTuple):
    rows: list[tuple[str, ...]]
    """The values of each item."""
    end: int
    n_lines: int
    """How many lines further on each item is than the one before."""


class Runs:
    """Finds runs in a text, and looks less often where there are none."""

    def __init__(self, text: str) -> None:
        self.next_try = 0
        self._text, self._skipped = text, 0

    def after(self, start: int, end: int, values: Sequence[tuple[int, int, str]]) -> Run:
        """The items that follow ``text[start:end]`` and differ from it only in their values.

        Each of ``values`` is where one starts and ends, and a pattern for what may stand there.

        >>> Runs("(a) (b) (c) [d]").after(0, 3, [(1, 2, "[a-z]")])
        Run(rows=[('b',), ('c',)], end=11, n_lines=0)
        """
        text, run_end, rows = self._text, end, list[tuple[str, ...]]()
        gap = _GAP.match(text, end)
        assert gap
        if end - start <= _LONGEST_ITEM:
            pattern, at = re.escape(gap[0]), start
            for first, last, value in values:
                pattern, at = f"{pattern}{re.escape(text[at:first])}({value})", last
            match = re.compile(pattern + re.escape(text[at:end])).match
            while len(rows) < _MOST_ROWS and (item := match(text, run_end)):
                rows.append(item.groups())
                run_end = item.end()
        is_short = len(rows) < _WORTHWHILE_ROWS
        self._skipped = min(2 * self._skipped + 50, _MOST_SKIPPED) if is_short else 0
        self.next_try = run_end + self._skipped
        return Run(rows, run_end, text.count("\n", start, gap.end()))


def add_nodes(builder: DraftBuilder, ids: Sequence[str], columns: Columns) -> None:
    for node, *values in zip(ids, *columns.values(), strict=True):
        builder.add_node(node, dict(zip(columns, values, strict=True)))


def add_edges(
    builder: DraftBuilder,
    sources: Sequence[str],
    targets: Sequence[str],
    columns: Columns,
    line: int,
    n_lines: int,
) -> None:
    for source, target, *values in zip(sources, targets, *columns.values(), strict=True):
        builder.add_edge(source, target, dict(zip(columns, values, strict=True)), line)
        line += n_lines
