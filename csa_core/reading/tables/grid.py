"""Rows of text cells, of any lengths, held in flat arrays so that millions stay cheap."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.kernels.jit import Array

SAMPLE_ROWS = 3000
SAMPLE_COLUMNS = 60
_RUN = 10


@dataclass(frozen=True)
class Grid:
    """Row ``i`` is ``cells[starts[i]:starts[i] + widths[i]]``, and comes from ``lines[i]``.

    Cells are trimmed, no row is blank or ends in an empty cell, and cell 0 is empty.
    """

    cells: pa.Array
    starts: Array
    widths: Array
    lines: Array
    separator: str = ""
    """Empty for a sheet."""

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[int, Sequence[str]]]) -> Grid:
        """Make a grid from line numbers and their cells."""
        cells, shape = [""], []
        for line, row in rows:
            width = len(row)
            while width and not row[width - 1]:
                width -= 1
            if width:
                shape.append((len(cells), width, line))
                cells += row[:width]
        return cls(pa.array(cells, pa.string()), *np.array(shape, np.int32).reshape(-1, 3).T)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: slice | Array) -> Grid:
        starts, widths, lines = self.starts[rows], self.widths[rows], self.lines[rows]
        return Grid(self.cells, starts, widths, lines, self.separator)

    @property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    @property
    def usual_width(self) -> int:
        return int(np.bincount(self.sample().widths, minlength=1).argmax())

    def row(self, index: int, most: int | None = None) -> list[str]:
        width = self.widths[index] if most is None else min(self.widths[index], most)
        return self.cells.slice(self.starts[index], width).to_pylist()

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row with its line, as ``from_rows`` takes them."""
        return zip(self.lines.tolist(), map(self.row, range(len(self))), strict=True)

    def column(self, index: int) -> pa.Array:
        """One cell of each row; empty where the row is too short."""
        return self.cells.take(self.places(index))

    def some_of(self, index: int, rows: Array | slice) -> pa.Array:
        return self[rows].column(index)

    def texts(self, index: int) -> list[str]:
        return self.column(index).to_pylist()

    def places(self, index: int) -> Array:
        places = self.starts + index
        places[self.widths <= index] = 0
        return places

    def filled(self, index: int) -> Array:
        """Whether each row has text in this column."""
        offsets = np.frombuffer(self.cells.buffers()[1], np.int32, len(self.cells) + 1)
        places = self.places(index)
        return offsets[1:][places] > offsets[places]

    def sample(self) -> Grid:
        """Rows from all over the grid: enough to guess by, and few enough for plain Python."""
        if len(self) <= SAMPLE_ROWS:
            return self
        # In runs, since it is rows next to each other that share nodes.
        firsts = np.linspace(0, len(self) - _RUN, SAMPLE_ROWS // _RUN).astype(np.int64)
        return self[(firsts[:, None] + np.arange(_RUN)).ravel()]

    def sampled(self, index: int) -> list[str]:
        return self.sample().texts(index)

    def sample_columns(self) -> list[list[str]]:
        return [self.sampled(i) for i in range(min(self.sample().width, SAMPLE_COLUMNS))]

    def flat(self) -> tuple[pa.Array, Array, Array]:
        """Every cell, with its row and its column."""
        rows = np.repeat(np.arange(len(self), dtype=np.int32), self.widths)
        firsts = (np.cumsum(self.widths) - self.widths).astype(np.int32)
        columns = np.arange(len(rows), dtype=np.int32) - firsts[rows]
        return self.cells.take(self.starts[rows] + columns), rows, columns

    def without_columns(self, count: int) -> Grid:
        """The same rows without their first ``count`` cells, which may leave some blank."""
        if not count:
            return self
        dropped = np.minimum(self.widths, count)
        return replace(self, starts=self.starts + dropped, widths=self.widths - dropped)

    def with_columns(self, columns: Sequence[int]) -> Grid:
        """Only these columns, in this order. Rows may then end in empty cells."""
        places = np.column_stack([self.places(i) for i in columns]).ravel()
        widths = np.full(len(self), len(columns), np.int32)
        starts = (np.cumsum(widths) - widths + 1).astype(np.int32)
        cells = self.cells.take(np.append(0, places))
        return Grid(cells, starts, widths, self.lines, self.separator)

    def copies_of(self, header: Sequence[str], first: int, second: int) -> Array:
        """Whether each row has the header's names in these two columns."""
        copies = mask(pc.equal(self.column(second), header[second]))
        unmarked = pc.utf8_ltrim(self[copies].column(first), "#% ")
        copies[copies] = mask(pc.equal(unmarked, header[first].lstrip("#% ")))
        return copies

    def list_mark(self, marks: str, nodes: int, lists: int) -> str:
        """The first of these marks that is in the column ``lists`` and not in ``nodes``, or ""."""
        in_nodes, in_lists = ("".join(self.texts(i)) for i in (nodes, lists))
        return next((mark for mark in marks if mark in in_lists and mark not in in_nodes), "")

    def holds(self, texts: Sequence[str]) -> bool:
        """Whether any of ``texts`` is a cell from this grid's first row on."""
        return len(self) > 0 and _has_any(self.cells.slice(self.starts[0]), texts)

    def has_node(self, texts: Sequence[str], ends: Sequence[int] = (0, 1)) -> bool:
        """Whether any of ``texts`` stands in these columns. The top usually settles it."""
        return any(_has_any(part.column(i), texts) for part in (self[:1000], self) for i in ends)


def _has_any(cells: pa.Array, texts: Sequence[str]) -> bool:
    return bool(pc.any(pc.is_in(cells, pa.array(filter(None, texts), pa.string()))).as_py())


def mask(booleans: pa.Array) -> Array:
    return booleans.to_numpy(zero_copy_only=False)
