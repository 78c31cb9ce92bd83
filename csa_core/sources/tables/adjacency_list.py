"""Read a grid in which each row is a node followed by its neighbours."""

import numpy as np
import pyarrow.compute as pc

from csa_core.sources.document import Account, Document, on_lines
from csa_core.sources.draft import Draft
from csa_core.sources.options import Question
from csa_core.sources.tables.grid import Grid, mask
from csa_core.sources.tables.header import Table, at_line, record_header
from csa_core.sources.tables.values import index_ids, is_number, is_whole, mostly
from csa_core.sources.tables.vocabulary import is_known, key

_NEIGHBOURS = ("neighbors", "neighbours", "friends", "adjacent", "adjacency", "connections")


def is_adjacency_list(grid: Grid, document: Document) -> bool:
    """Whether rows list neighbours. Asks if they might as well be edges with extra cells."""
    if document.suffix in (".adjlist", ".adj") or _has_colons(grid):
        return True
    body = grid[1:] if _has_header(grid) else grid
    if body.width < 3:
        return False
    if _has_header(grid) and key(grid.row(0)[1]) in _NEIGHBOURS and len(grid.row(0, 3)) == 2:
        return True
    top = body[:2000]
    rows = [[cell for cell in top.row(i, 200) if cell] for i in range(len(top))]
    heads = [row[0] for row in rows if row]
    widths = top.widths[1:] if len(top) > 4 else top.widths  # the first row may be a title
    is_unique = len(set(heads)) == len(heads)
    if is_unique and _is_mutual(rows) and len(top) > 3:
        return True
    if widths.min() == widths.max() or widths.max() < 3:
        return False
    extras = [cell for row in rows[1:] or rows for cell in row[2:]]
    seconds = [row[1] for row in rows if len(row) > 1]
    has_numeric_ids = mostly(is_number, seconds)
    if not extras or (has_numeric_ids and not mostly(is_whole, extras)):
        return False
    if not has_numeric_ids and any(is_number(cell) or cell[0] == "{" for cell in extras):
        return False
    ends = {*heads, *seconds}
    known_share = np.mean([cell in ends for cell in extras])
    if is_unique and (known_share >= 0.5 or len(set(widths.tolist())) > 2):
        return True
    is_regular = np.mean(widths == top.usual_width) >= 0.9
    if (
        is_regular
        or _has_header(grid)
        or (not is_unique and known_share < 0.2 and grid.separator != " ")
    ):
        return False
    if not is_unique and has_numeric_ids and widths.max() <= 4:
        return False  # edges, some with a weight or a time
    raise Question(
        "The rows differ in length. If names hold spaces, separate them with commas or put them "
        "in quotes. Otherwise, what does a row hold?",
        {
            "A node and all its neighbours": {"layout": "lists"},
            "One edge, then details": {"layout": "edges", "columns": (1, 2)},
        },
    )


def read_adjacency_list(grid: Grid, document: Document) -> Draft:
    header = document.options.header
    if header is None or header is True:
        header = int(grid.lines[0]) if header or _has_header(grid) else 0
    body = at_line(grid, header).body
    record_header(grid, Table([], body, header), document)
    if _has_colons(body):
        body = _split_at_colons(body)
    return neighbour_draft(body, document.account)


def neighbour_draft(body: Grid, account: Account, first_neighbour: int = 1) -> Draft:
    """Link the first cell of each row to each of its cells from ``first_neighbour`` on."""
    if len(lines := body.lines[~body.filled(0)]):
        account.notes.append(f"Dropped the rows with no node in front ({on_lines(lines)}).")
    cells, rows, columns = body.flat()
    keep = mask(pc.not_equal(cells, "")) & body.filled(0)[rows]
    keep &= (columns == 0) | (columns >= first_neighbour)
    rows, is_head = rows[keep], columns[keep] == 0
    nodes, codes = index_ids(cells.filter(keep), account)
    heads = codes[is_head][np.cumsum(is_head) - 1]
    return Draft(nodes, np.column_stack((heads, codes))[~is_head], body.lines[rows[~is_head]])


def _has_header(grid: Grid) -> bool:
    row = grid.row(0, 50)
    is_named = len(row) > 1 and any(is_known(c) or key(c) in _NEIGHBOURS for c in row[:2])
    return is_named and len(grid) > 1 and not grid[1:].holds(row[:2])


def _is_mutual(rows: list[list[str]]) -> bool:
    """Whether every neighbour lists the node in return, as only an adjacency list would."""
    pairs = {(row[0], cell) for row in rows for cell in row[1:]}
    return bool(pairs) and all(u != v and (v, u) in pairs for u, v in pairs)


def _has_colons(grid: Grid) -> bool:
    """Whether rows read "a: b, c"."""
    firsts = grid.sample().column(0).to_pylist()
    if grid.separator == " " and len(grid) and set(grid.sample().column(1).to_pylist()) == {":"}:
        return True
    return bool(firsts) and all(cell.endswith(":") or ": " in cell for cell in firsts)


def _split_at_colons(grid: Grid) -> Grid:
    def cells(index: int) -> list[str]:
        first, *rest = grid.row(index)
        if first.endswith(":") or ": " not in first:
            return [first.removesuffix(":").strip(), *(cell for cell in rest if cell != ":")]
        return [*(part.strip() for part in first.split(": ", 1)), *rest]

    return Grid.from_rows((int(line), cells(i)) for i, line in enumerate(grid.lines))
