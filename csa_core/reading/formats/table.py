"""Text tables: CSV, TSV and spaces, as edges, a matrix or an adjacency list."""

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.layouts import read_grid
from csa_core.reading.tables.splitting import split
from csa_core.work.progress import stage


def read(document: Document) -> Draft:
    with stage(0.0, 0.25):
        grid = split(document.utf8, document)
    with stage(0.25, 1.0):
        draft = read_grid(grid, document)
    if draft.layout == "edges" and _breaks_off(grid, document.utf8):
        document.confirm_cut_short(f"line {grid.lines[-1]}, its last, breaks off")
    return draft


def _breaks_off(grid: Grid, utf8: bytes) -> bool:
    """Whether the text stops inside a row, which is shorter than all those before it."""
    last = utf8[utf8.rfind(b"\n") + 1 :]
    if len(grid) < 10 or not last.strip() or last.startswith((b"#", b"%", b"```")):
        return False
    width = grid.widths[len(grid) // 10 : -1].min()
    n_marks = last.count(grid.separator.encode()) if grid.separator != " " else 0
    return bool(max(grid.widths[-1], n_marks + 1) < width)
