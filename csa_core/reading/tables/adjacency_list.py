"""Read a grid in which each row is a node followed by its neighbours, or by those it names."""

import numpy as np
import pyarrow.compute as pc

from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.log import Log
from csa_core.reading.tables.grid import Grid, mask
from csa_core.reading.tables.header import Table, at_line, record_header
from csa_core.reading.tables.scoring import Evidence
from csa_core.reading.tables.several_ends import split_targets
from csa_core.reading.tables.values import (
    index_ids,
    is_number,
    is_whole,
    missing_among_numbers,
    mostly,
)
from csa_core.reading.tables.vocabulary import is_known, key

_NEIGHBOURS = ("neighbors", "neighbours", "friends", "adjacent", "adjacency", "connections")


def evidence(grid: Grid, document: Document) -> Evidence:
    """The signs that rows list neighbours, and are not edges with further cells."""
    if document.suffix in (".adjlist", ".adj") or _has_colons(grid):
        return {"written as lists": 1}
    if _has_header(grid):
        is_named = key(grid.row(0)[1]) in _NEIGHBOURS and grid.widths[0] == 2
        return {"written as lists": is_named, "header of an edge table": not is_named}
    if grid.width < 3:
        is_written = is_multiline(grid) or _has_lists_in_cells(grid[:2000])
        return {"written as lists": is_written, "rows of one length": 1}
    first = grid.row(0, 200)
    if first[1:] == [str(len(grid) - 1)] and grid.widths[1:].min() == grid.width == 3:
        return {"rows of one length": 1}  # counts, then weighted edges
    is_counts = first[:1] == first[1:2] or _is_counted(grid)
    top = grid[int(len(grid) > 2 and (is_counts or not grid[1:].holds(first))) : 2000]
    rows = [row for i in range(len(top)) if (row := [cell for cell in top.row(i, 200) if cell])]
    heads, seconds = ([row[i] for row in rows if len(row) > i] for i in (0, 1))
    extras, ends = [cell for row in rows for cell in row[2:]], {*heads, *seconds}
    is_unique, n_widths = len(set(heads)) == len(heads), len(set(top.widths.tolist()))
    is_numeric, is_even = mostly(is_number, seconds), np.mean(top.widths == top.usual_width) >= 0.9
    known = sum(cell in ends for cell in extras) / max(len(extras), 1)
    is_mutual = len(top) > 2 and _is_mutual(rows, is_part=len(grid) > 2000)
    is_closed = n_widths > 1 and bool(extras) and {*seconds, *extras} <= set(heads)
    if is_even:
        are_nodes = n_widths == 1 and _are_all_nodes(rows, numeric_ids=is_numeric)
    else:
        are_nodes = known >= 0.5 or (n_widths > 2 and (is_numeric or known > 0))
    are_remarks = known < 0.2 and grid.separator != " " and not (is_unique and are_nodes)
    are_weights = is_numeric and top.width <= 4 and not is_unique
    are_values = mostly(lambda cell: is_number(cell) or cell.startswith("{"), extras, 0.2)
    are_details = not extras or (not mostly(is_whole, extras) if is_numeric else are_values)
    return {
        "written as lists": _has_kinds(grid),
        "every neighbour has a row": is_unique and (is_mutual or is_closed),
        "further cells are nodes": is_unique and are_nodes,
        "rows of one length": is_even,
        "further cells are details": not is_even and (are_details or are_remarks or are_weights),
    }


def _are_all_nodes(rows: list[list[str]], *, numeric_ids: bool) -> bool:
    """Whether each row could be a node with a fixed number of others, such as its nearest."""
    heads = {row[0] for row in rows}
    if numeric_ids and (len(rows) < 10 or len(rows[0]) < 4):
        return False  # small weights, and the ends beside row numbers, are node ids by chance
    is_varied = all(4 * len({*column}) > len(rows) for column in zip(*rows, strict=False))
    return is_varied and all(len({*row}) == len(row) > 2 and {*row} <= heads for row in rows)


def read_adjacency_list(grid: Grid, document: Document) -> Draft:
    header = document.options.header
    if header is None and is_multiline(grid):
        return neighbour_draft(_join_lines(grid), document.log)
    if header is None or header is True:
        header = int(grid.lines[0]) if header or _has_header(grid) or _is_counted(grid) else 0
    body = at_line(grid, header).body
    record_header(grid, Table([], body, header), document)
    if _has_colons(body):
        body = _split_at_colons(body)
    elif body.width == 2 and (header or _has_lists_in_cells(body[:2000])):
        body = split_targets(body, 1, mark) if (mark := _list_mark(body)) else body
    elif _has_kinds(body):
        document.log.notes.append("Ignored the second column, which names the kind of link.")
        return neighbour_draft(body, document.log, first_neighbour=2)
    return neighbour_draft(body, document.log)


def neighbour_draft(body: Grid, log: Log, first_neighbour: int = 1) -> Draft:
    """Link the first cell of each row to each of its cells from ``first_neighbour`` on."""
    if len(lines := body.lines[~body.filled(0)]):
        log.notes.append(f"Dropped the rows with no node in front ({on_lines(lines)}).")
    cells, rows, columns = body.flat()
    keep = mask(pc.not_equal(cells, "")) & body.filled(0)[rows]
    keep &= (columns == 0) | (columns >= first_neighbour)
    if (is_missing := missing_among_numbers(cells) & (columns > 0)).any():
        log.notes.append(f"Read {quoted(cells[is_missing.argmax()])} as no neighbour.")
        keep &= ~is_missing
    rows, is_head = rows[keep], columns[keep] == 0
    nodes, codes = index_ids(cells.filter(keep), log)
    heads = codes[is_head][np.cumsum(is_head) - 1]
    return Draft(nodes, np.column_stack((heads, codes))[~is_head], body.lines[rows[~is_head]])


def _has_kinds(grid: Grid) -> bool:
    """Whether rows read "node kind neighbour neighbour ...", as in a SIF file."""
    if grid.width < 4 or len(columns := grid.sample_columns()) < 4 or all(columns[-1]):
        return False
    heads, kinds, *others = (set(column) - {""} for column in columns)
    is_few = len(kinds) <= len(grid) / 3 and not any(map(is_number, kinds))
    are_nodes = not others[1].isdisjoint(heads | others[0])
    return is_few and are_nodes and kinds.isdisjoint(heads.union(*others))


def _is_counted(grid: Grid) -> bool:
    """Whether the first row is the number of nodes, perhaps with the number of edges."""
    count = str(len(grid) - 1)
    return grid.widths[0] < 3 and grid.row(0)[0] == count and grid[1:].has_node([count, "0"], [0])


def _has_header(grid: Grid) -> bool:
    row = grid.row(0, 50)
    is_named = len(row) > 1 and any(is_known(c) or key(c) in _NEIGHBOURS for c in row[:2])
    return is_named and len(grid) > 1 and not grid[1:].holds(row[:2])


def _is_mutual(rows: list[list[str]], *, is_part: bool) -> bool:
    """Whether every neighbour lists the node in return, as only an adjacency list would."""
    heads = {row[0] for row in rows}
    pairs = {(row[0], cell) for row in rows for cell in row[1:] if cell in heads or not is_part}
    return len(pairs) > 20 * is_part and all(u != v and (v, u) in pairs for u, v in pairs)


def _has_colons(grid: Grid) -> bool:
    """Whether rows read "a: b, c", and are not edges between names that hold a colon."""
    top = grid[:2000]
    firsts = top.texts(0)
    if set(top.texts(1)) == {":"} or all(cell.endswith(":") for cell in firsts):
        return bool(firsts)
    if not all(":" in cell for cell in firsts):
        return False
    heads, _, seconds = zip(*(cell.partition(":") for cell in firsts), strict=True)
    return len(set(heads)) == len(heads) and any(cell.strip() in heads for cell in seconds)


def _split_at_colons(grid: Grid) -> Grid:
    return Grid.from_rows(
        (line, [cell.strip(" ,") for cell in (*first.split(":", 1), *rest) if cell != ":"])
        for line, (first, *rest) in grid.rows()
    )


def is_multiline(grid: Grid) -> bool:
    """Whether "node count" is followed by a line for each neighbour, as NetworkX can write."""
    seconds = grid[:200].texts(1)
    starts = {cell[:2] for cell in seconds if not is_whole(cell)}
    return bool(starts) and starts <= {"{}", "{'"} and is_whole(seconds[0])


def _join_lines(grid: Grid) -> Grid:
    rows: list[tuple[int, list[str]]] = []
    for line, name, second in zip(grid.lines.tolist(), grid.texts(0), grid.texts(1), strict=True):
        if is_whole(second):
            rows.append((line, []))
        rows[-1][1].append(name)
    return Grid.from_rows(rows)


def _list_mark(grid: Grid) -> str:
    """The mark between neighbours that share one cell, if each node has one row."""
    heads = grid.texts(0)
    return grid.list_mark(";|, ", 0, 1) if len(set(heads)) == len(heads) else ""


def _has_lists_in_cells(grid: Grid) -> bool:
    """Whether second cells such as "b,c" are made of other nodes."""
    mark, lists = _list_mark(grid), grid.texts(1)
    if not mark or (mark == " " and not mostly(lambda cell: " " in cell, lists, 0.5)):
        return False  # a name such as John Paul, beside John and Paul
    parts = [part.strip(" []'") for cell in lists if mark in cell for part in cell.split(mark)]
    return mostly({*grid.texts(0), *lists}.__contains__, parts, 0.7)
