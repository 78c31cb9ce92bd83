"""Text tables: CSV, TSV and spaces, as edges, a matrix or an adjacency list."""

import numpy as np

from csa_core.errors import InputError
from csa_core.network.adjacency import MAX_EDGES
from csa_core.reading.document import Document
from csa_core.reading.draft import MAX_LISTED_EDGES, Draft
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.layouts import read_grid
from csa_core.reading.tables.matrix import to_values
from csa_core.reading.tables.splitting import split
from csa_core.work.progress import stage

_SAMPLED_ROWS, _LONGEST_ROW, _NARROWEST = 30, 1 << 20, 1000


def read(document: Document) -> Draft:
    _refuse_dense_matrix(document)
    with stage(0.0, 0.25):
        grid = split(document.utf8, document)
    with stage(0.25, 1.0):
        draft = read_grid(grid, document)
    if draft.layout == "edges" and _breaks_off(grid, document.utf8):
        document.confirm_cut_short(f"line {grid.lines[-1]}, its last, breaks off")
    return draft


def _refuse_dense_matrix(document: Document) -> None:
    """Judge a huge matrix by a few of its rows, since all its cells may not fit in memory."""
    utf8 = document.utf8
    if len(utf8) < 2 * MAX_LISTED_EDGES:
        return
    starts = (utf8.find(b"\n", i * len(utf8) // _SAMPLED_ROWS) + 1 for i in range(_SAMPLED_ROWS))
    rows = [utf8[start : start + _LONGEST_ROW].partition(b"\n")[0] for start in starts]
    grid = split(b"\n".join(rows), document.for_trial())
    if grid.usual_width > _NARROWEST and document.options.project is None:
        n_links = np.count_nonzero(np.nan_to_num(to_values(grid.flat()[0], grid.separator)))
        n_pairs = n_links * len(utf8) // sum(map(len, rows)) // 2
        if n_pairs > 1.1 * MAX_EDGES:
            raise InputError(
                f"The matrix links about {n_pairs / 1e6:,.0f} million pairs, and the limit is "
                f"{MAX_EDGES:,} edges. Set its weak entries to 0, or use a part of it."
            )


def _breaks_off(grid: Grid, utf8: bytes) -> bool:
    """Whether the text stops inside a row, which is shorter than all those before it."""
    last = utf8[utf8.rfind(b"\n") + 1 :]
    if len(grid) < 10 or not last.strip() or last.startswith((b"#", b"%", b"```")):
        return False
    width = grid.widths[len(grid) // 10 : -1].min()
    n_marks = last.count(grid.separator.encode()) if grid.separator != " " else 0
    return bool(max(grid.widths[-1], n_marks + 1) < width)
