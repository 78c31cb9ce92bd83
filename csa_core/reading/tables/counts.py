"""A first line that counts the nodes and the edges, and comments that do the same."""

import re

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network.adjacency import check_size
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.log import Log
from csa_core.reading.options import Question
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import note_titles, vocabulary_row
from csa_core.reading.tables.values import is_number, is_whole, to_numbers
from csa_core.words import counted

_COUNT = re.compile(r"0|[1-9][0-9]{0,38}")
_STATED_EDGES = re.compile(r"^#.*\bEdges: ?(\d{1,12})\b|^% (\d{1,12}) \d+ \d+$", re.M)
Counts = tuple[int, Grid]
"""The number of nodes, and the rows below the counts."""


def find_counts(grid: Grid, comments: str, document: Document) -> Counts | None:
    """The counts ("nodes edges" or "nodes nodes edges") in the first row, or below a title."""
    start = 0
    if grid.separator == " " and document.options.header is not True:
        is_text = (not is_number(grid.row(i, 1)[0]) for i in range(min(len(grid), 4)))
        start = next((i for i, text in enumerate(is_text) if not text), 0)
    if start and (vocabulary_row(grid) is not None or grid[start:].holds(grid.row(0, 1))):
        return None
    if counts := _first_row_counts(grid[start:], comments, document):
        note_titles(grid, grid.lines[:start], document.log)
    return counts


def _first_row_counts(grid: Grid, comments: str, document: Document) -> Counts | None:
    chosen, row = document.options.header, grid.row(0, 4)
    if len(grid) < 2 or len(row) > 3 or not all(map(_COUNT.fullmatch, row)):
        return None
    is_ruled_out = chosen is not None and chosen is not True and chosen != grid.lines[0]
    if is_ruled_out or (chosen is None and _stated_edges(comments) == len(grid)):
        return None
    numbers, body = [int(cell) for cell in row], grid[1:]
    if len(row) == 1 and len(body) > 1 and body.widths[0] == 1 and is_whole(body.row(0)[0]):
        numbers, body = [*numbers, int(body.row(0)[0])], body[1:]  # one count to a line
    may_count = body.usual_width > 1 and (len(numbers) < 3 or numbers[0] == numbers[1])
    if not may_count or not _are_counts(numbers, body, grid, surely=chosen is not None):
        return None
    check_size(numbers[0], 0)
    document.interpretation.in_use["header"] = int(grid.lines[0])
    shown = " ".join(map(str, numbers))
    document.log.facts["Header"] = f"Line {grid.lines[0]} holds counts ({shown}), not an edge"
    # In a large file, a first edge that matches the counts is too unlikely to mention.
    is_edge_like = len({*row}) == len(row) == 2 == body.usual_width and len(body) < 1000
    if chosen is None and is_edge_like and body.holds(row[1:]):
        document.log.notes.append(
            f"Line {grid.lines[0]} matches the counts of nodes and edges, but could be an edge "
            "itself. If it is, choose no header."
        )
    return numbers[0] if len(numbers) > 1 or numbers[0] != len(body) else 0, body


def _are_counts(numbers: list[int], body: Grid, grid: Grid, *, surely: bool) -> bool:
    n_nodes, n_edges = numbers[0], numbers[-1]
    distinct = {*body.sampled(0), *body.sampled(1)} - {""}
    if sum(map(is_number, distinct)) < 0.9 * len(distinct):
        is_foreign = not any(map(is_whole, distinct))
        fits = n_nodes >= len(distinct) if is_foreign or len(body) > 9 else n_nodes == len(distinct)
        return fits and len(body) in (n_edges, 2 * n_edges)
    if len(numbers) == 1 or len(distinct) > n_nodes:
        return len(numbers) == 1
    ends = np.concatenate([to_numbers(body.column(i)) for i in (0, 1)])
    ids = np.unique(ends[~np.isnan(ends)])
    return len(ids) <= n_nodes and (surely or _fit_the_edges(numbers, ids, body, grid))


def _fit_the_edges(numbers: list[int], ids: Array, body: Grid, grid: Grid) -> bool:
    """Whether the counts match the rows and their ``ids`` better than an edge would by chance."""
    n_nodes, n_edges, n_rows = numbers[0], numbers[-1], len(body)
    in_range, is_exact = ids[-1] <= n_nodes, len(ids) == n_nodes
    could_be_edge = n_nodes in ids and n_edges in ids and n_nodes != n_edges and len(numbers) == 2
    fits_rows = n_rows in (n_edges, 2 * n_edges) or 2 * n_rows == n_edges >= 10
    if n_rows == n_edges and not could_be_edge and 10 * max(numbers) < np.median(ids):
        return True  # far shorter than the ids
    if fits_rows and (in_range or is_exact):
        if n_rows == n_edges and len(numbers) < body.usual_width:
            return True
        if could_be_edge and (n_rows < 5 or n_nodes > 2 * len(ids)):
            raise _question(grid, "")
        is_far_off = n_nodes > 1000 * (ids[-1] + 1)
        if n_rows == n_edges and (is_exact or n_rows >= 5 or is_far_off):
            return True
        if in_range and (n_edges not in ids or len(numbers) == 3):
            return True
        if n_rows == n_edges > 2:
            raise _question(grid, "")
    is_odd_row = len(numbers) != body.usual_width and (n_edges > n_rows or len(numbers) == 3)
    if in_range and (is_odd_row or (n_edges > n_nodes and n_rows >= 10)):
        check_size(n_nodes, 0)
        doubt = f" But {counted(n_rows, 'row')} follow, so the file may be cut short or edited."
        raise _question(grid, doubt)
    if in_range and n_nodes == numbers[1] > 1000 * (ids[-1] + 1):
        check_size(n_nodes, 0)
    return False


def _question(grid: Grid, doubt: str) -> Question:
    line = int(grid.lines[0])
    return Question(
        f"Line {line}, {quoted(' '.join(grid.row(0)))}, looks like counts of nodes and edges."
        f"{doubt} What is it?",
        {"Counts, to be skipped": {"header": line}, "An edge": {"header": False}},
    )


def add_counted_nodes(draft: Draft, n_nodes: int, log: Log) -> None:
    """Add the nodes that the counts include but no edge names, where their ids are plain."""
    if (n_missing := n_nodes - len(draft.nodes)) <= 0:
        return
    present = set(draft.nodes)
    first = 0 if "0" in present else 1
    missing = [node for i in range(first, first + n_nodes) if (node := str(i)) not in present]
    verb = "Added" if len(missing) == n_missing else "Could not name, and so left out,"
    draft.nodes += missing if len(missing) == n_missing else []
    what = f"{counted(n_missing, 'node')} that the file counts but no edge mentions"
    log.notes.append(f"{verb} {what}.")


def _stated_edges(comments: str) -> int:
    stated = _STATED_EDGES.search(comments)
    return int(stated[1] or stated[2]) if stated else 0


def check_stated_edges(comments: str, n_rows: int, document: Document) -> None:
    """Compare with the number of edges that SNAP and KONECT files state in a comment."""
    if n_rows < (n_edges := _stated_edges(comments)) != 2 * n_rows:
        document.confirm_cut_short(
            f"its comments state {counted(n_edges, 'edge')}, and it has {counted(n_rows, 'row')}"
        )
