"""Decide whether a grid holds edges, a matrix, lists of neighbours or groups, and read it."""

import re
from dataclasses import replace

from csa_core.errors import InputError
from csa_core.network.adjacency import MAX_NODES
from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.interpretation import PREVIEW_ROWS
from csa_core.reading.options import LAYOUTS
from csa_core.reading.tables import adjacency_list as lists
from csa_core.reading.tables.comments import Comments, drop_comments
from csa_core.reading.tables.edge_table import read_edge_table
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.header import (
    Table,
    at_line,
    commented_header,
    find_header,
    record_header,
    vocabulary_row,
)
from csa_core.reading.tables.matrix import read_matrix
from csa_core.reading.tables.matrix_search import find_matrix
from csa_core.reading.tables.members import authors_column, read_members
from csa_core.reading.tables.scoring import Evidence, Reading, contenders, question
from csa_core.reading.tables.splitting import split
from csa_core.reading.tables.surveys import find_survey, read_survey
from csa_core.reading.tables.vocabulary import end_pairs, is_known

_FROM_WRITE_ADJLIST = re.compile(r"#.*\n# GMT \w{3} \w{3} .*\n#.*")
"""The comments with which NetworkX opens an adjacency list, and nothing else."""
_TITLES = {**LAYOUTS, "members": "A group in each row"}
_SQUARE = "Is this small square table a matrix, or a list of edges?"
_RAGGED = (
    "The rows can be read in several ways. If names hold spaces, separate them with commas or "
    "put them in quotes. Otherwise, what does a row hold?"
)


def read_grid(grid: Grid, document: Document) -> Draft:
    grid, comments = data_rows(grid, document)
    options = document.options
    if options.members is not None:
        _record("members", document)
        return read_members(find_header(grid, comments, document), options.members, document)
    layout = options.layout or ("edges" if options.columns else None)
    if layout is None and _FROM_WRITE_ADJLIST.fullmatch(comments.opening):
        layout = "lists"
        if options.header is None and not lists.is_multiline(grid):
            document = replace(document, options=replace(options, header=False))
    document.interpretation.in_use["layout"] = layout
    if layout == "edges" or (layout == "lists" and options.columns):  # the lists are within a cell
        _record(layout, document)
        return replace(read_edge_table(grid, comments, document), layout=layout)

    header = options.header
    tops = grid.lines[:3].tolist() if header is None or header is True else [header]
    tables = [at_line(grid, line) for line in tops if line]
    may_be_matrix = layout == "matrix" or (layout != "lists" and len(grid) <= MAX_NODES)
    matrix = find_matrix(grid, document) if may_be_matrix else None
    survey = next(filter(None, map(find_survey, tables)), None)
    papers = next(((t, i) for t in tables if (i := authors_column(t)) is not None), None)
    if layout is None and papers and not _names_plain_ends(papers[0]):
        layout = "members"
    elif layout is None:
        signs: Evidence = survey.evidence if survey else {"header of an edge table": 1}
        if not survey and vocabulary_row(grid) is None:
            commented = commented_header(grid, comments)
            signs = lists.evidence(grid, document)
            if commented and not (signs.get("every neighbour has a row") or find_survey(commented)):
                signs = {**signs, "a comment names the columns": 1}
        layout = _chosen_layout(matrix.evidence if matrix else {"matrix": 1}, signs)
    _record(layout, document)
    if matrix and layout == "matrix":
        record_header(grid, Table([], matrix.values, matrix.header_line), document)
        draft = read_matrix(matrix, document)
    elif papers and layout == "members":
        record_header(grid, papers[0], document)
        draft = read_members(papers[0], papers[1] + 1, document)
    elif survey and layout == "lists":
        record_header(grid, survey.table, document)
        draft = read_survey(survey, document.log)
    elif layout == "lists":
        draft = lists.read_adjacency_list(grid, document)
    else:
        draft = read_edge_table(grid, comments, document)
    return replace(draft, layout=layout)


def _chosen_layout(as_matrix: Evidence, as_lists: Evidence) -> str:
    """The layout of the best reading. Only a close call against an edge table is asked."""
    readings = [
        Reading("A matrix", {"layout": "matrix"}, as_matrix, _SQUARE),
        Reading("A node and all its neighbours", {"layout": "lists"}, as_lists, _RAGGED),
        Reading("One edge, then details", {"layout": "edges", "columns": (1, 2)}),
    ]
    close = contenders(readings)
    if len(close) > 1 and readings[-1] in close:
        group = Reading("A group, all of whom are linked", {"members": 1, "header": False})
        raise question(close[0].doubt or close[1].doubt, close + [group] * (readings[1] in close))
    return str(close[0].options["layout"])


def _names_plain_ends(table: Table) -> bool:
    names = table.names[:SAMPLE_COLUMNS]
    return any(is_known(names[i]) and is_known(names[j]) for i, j in end_pairs(names))


def _record(layout: str, document: Document) -> None:
    document.interpretation.in_use["layout"] = layout if layout in LAYOUTS else None
    document.log.facts["Layout"] = _TITLES[layout]


def data_rows(grid: Grid, document: Document) -> tuple[Grid, Comments]:
    """The grid without its comments, whose first rows become the preview."""
    if len(grid) and grid.width == 1 and document.options.separator is None:
        grid = _split_again(grid, document)
    header, whole = document.options.header, grid
    grid, comments = drop_comments(whole, None if header is True else header, document.log)
    # The last of the opening comments may be the header, so it is shown too.
    shown = whole[max(0, int(whole.lines.searchsorted(grid.lines[:1]).sum()) - 1) :][:PREVIEW_ROWS]
    lines = shown.lines.tolist()
    document.interpretation.preview = {line: shown.row(i, 30) for i, line in enumerate(lines)}
    if not len(grid):
        raise InputError("The file has no edges. Give one pair of nodes on each line.")
    return grid, comments


def _split_again(grid: Grid, document: Document) -> Grid:
    """A spreadsheet that misses the separator puts each whole line in one cell."""
    lines = [cell.replace("\n", " ") for cell in grid.texts(0)]
    if not all(any(mark in line for mark in ",;\t") for line in lines[:100]):
        return grid
    inner = split("\n".join(lines).encode(), document)
    return replace(inner, lines=grid.lines[inner.lines - 1])
