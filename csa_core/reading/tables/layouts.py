"""Decide whether a grid is an edge table, a matrix or an adjacency list, and read it."""

import re
from dataclasses import replace

from csa_core.errors import InputError
from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.interpretation import PREVIEW_ROWS
from csa_core.reading.options import LAYOUTS
from csa_core.reading.tables.adjacency_list import (
    is_adjacency_list,
    is_multiline,
    read_adjacency_list,
)
from csa_core.reading.tables.comments import Comments, drop_comments
from csa_core.reading.tables.edge_table import read_edges
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import Table, at_line, record_header, vocabulary_row
from csa_core.reading.tables.matrix import read_matrix
from csa_core.reading.tables.matrix_search import find_matrix
from csa_core.reading.tables.nominations import find_nominations, read_nominations
from csa_core.reading.tables.splitting import split

_FROM_WRITE_ADJLIST = re.compile(r"#.*\n# GMT \w{3} \w{3} .*\n#.*")
"""The comments with which NetworkX opens an adjacency list, and nothing else."""


def read_grid(grid: Grid, document: Document) -> Draft:
    grid, comments = data_rows(grid, document)
    options = document.options
    layout = options.layout or ("edges" if options.columns else None)
    if layout is None and _FROM_WRITE_ADJLIST.fullmatch(comments.opening):
        layout = "lists"
        if options.header is None and not is_multiline(grid):
            document = replace(document, options=replace(options, header=False))
    document.interpretation.in_use["layout"] = layout
    matrix = find_matrix(grid, document) if layout in (None, "matrix") else None
    survey = None if matrix or layout == "edges" or options.columns else _survey(grid, document)
    if matrix:
        layout = "matrix"
    elif survey:
        layout = "lists"
    elif layout is None:
        is_named = vocabulary_row(grid) is not None
        layout = "lists" if not is_named and is_adjacency_list(grid, document) else "edges"
    document.interpretation.in_use["layout"], document.log.facts["Layout"] = layout, LAYOUTS[layout]
    if matrix:
        draft = read_matrix(matrix, document)
    elif survey:
        record_header(grid, survey[0], document)
        draft = read_nominations(*survey, document.log)
    elif layout == "lists" and not options.columns:  # with columns, the lists are within a cell
        draft = read_adjacency_list(grid, document)
    else:
        draft = read_edges(grid, comments, document)
    return replace(draft, layout=layout)


def _survey(grid: Grid, document: Document) -> tuple[Table, list[int]] | None:
    header = document.options.header
    lines = grid.lines[:3].tolist() if header is None or header is True else [header]
    tables = (at_line(grid, line) for line in lines if line)
    return next(((t, columns) for t in tables if (columns := find_nominations(t))), None)


def data_rows(grid: Grid, document: Document) -> tuple[Grid, Comments]:
    """The grid without its comments, whose first rows become the preview."""
    if len(grid) and grid.width == 1 and document.options.separator is None:
        grid = _split_again(grid, document)
    header, whole = document.options.header, grid
    grid, comments = drop_comments(whole, None if header is True else header, document.log)
    # The last of the opening comments may be the header, so it is shown too.
    shown = whole[max(0, int(whole.lines.searchsorted(grid.lines[:1]).sum()) - 1) :][:PREVIEW_ROWS]
    document.interpretation.preview = {
        int(line): shown.row(i, 30) for i, line in enumerate(shown.lines)
    }
    if not len(grid):
        raise InputError("The file has no edges. Give one pair of nodes on each line.")
    return grid, comments


def _split_again(grid: Grid, document: Document) -> Grid:
    """A spreadsheet that misses the separator puts each whole line in one cell."""
    lines = [cell.replace("\n", " ") for cell in grid.column(0).to_pylist()]
    if not all(any(mark in line for mark in ",;\t") for line in lines[:100]):
        return grid
    inner = split("\n".join(lines).encode(), document)
    return replace(inner, lines=grid.lines[inner.lines - 1])
