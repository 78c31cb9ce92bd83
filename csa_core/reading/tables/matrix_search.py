"""Tell whether a grid holds an adjacency matrix, and where its labels are."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from csa_core.errors import InputError
from csa_core.reading.document import Document
from csa_core.reading.options import Options
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import MAX_TITLE_ROWS, Table, at_line
from csa_core.reading.tables.matrix import NO_LINK, Matrix, to_values
from csa_core.reading.tables.matrix_evidence import is_binary, matrix_evidence, sample_values
from csa_core.reading.tables.matrix_labels import without_question
from csa_core.reading.tables.scoring import CLOSE, score
from csa_core.reading.tables.values import is_number, is_whole
from csa_core.reading.tables.vocabulary import DETAILS, TOTALS, key


def find_matrix(grid: Grid, document: Document) -> Matrix | None:
    """The likeliest way in which this grid is a matrix, with the evidence for it."""
    options, header = document.options, document.options.header
    projects, shapes = options.project is not None, list[Matrix]()
    if header is None or header is True:
        top, shapes = _below_titles(grid), [*_among_clutter(grid, projects=projects)]
        tables = [at_line(top, int(top.lines[0])), *([] if header else [Table([], top)])]
    else:
        tables = [at_line(grid, header)]
    tables = [table for table in tables if len(table.body)]
    shapes += [shape for table in tables for shape in _shapes(table)]
    if projects or not options.layout:
        shapes += [shape for table in tables for shape in _oblong_shapes(table, options)]
    if options.layout == "matrix" and not shapes:
        raise InputError(
            "The table is not a matrix: it has no labels, and its rows and columns differ in "
            "number. Label both, or read it as an edge table."
        )
    judged = (replace(s, evidence=matrix_evidence(s, projects=projects)) for s in shapes)
    return max(judged, key=_rank, default=None)


def _rank(matrix: Matrix) -> tuple[float, int]:
    """Of the convincing shapes, the largest true square is best, and otherwise the first.

    A part of a symmetric matrix is symmetric too, with a row and a column that pass for labels.
    """
    is_square = matrix.evidence["mirrored, or a diagonal of its own"]
    return min(score(matrix.evidence), CLOSE), len(matrix.values) if is_square else 0


def _below_titles(grid: Grid) -> Grid:
    """Without titles above, or empty columns to the left."""
    for start in range(min(len(grid) - 1, MAX_TITLE_ROWS)):
        row = grid.row(start)
        n_filled, below = sum(map(bool, row)), grid[start + 1 :]
        is_prose = grid.separator == " " and abs(n_filled - below.usual_width) > 1
        is_short = 3 * n_filled <= sum(map(bool, below.row(0)))
        is_words = not any(map(is_number, row))
        is_title = is_words and (n_filled < 2 or ((is_prose or is_short) and not below.holds(row)))
        size = len(grid) - start - 1
        is_size = len(row) < 3 <= size and row[0] == str(size)
        is_size = is_size and below.usual_width in (size, size + 1)
        if not (is_title or is_size):
            grid = grid[start:]
            break
    margin = next((i for i in range(min(grid.width, 30)) if grid.sample().filled(i).any()), 0)
    return grid.without_columns(margin) if margin else grid


def _among_clutter(grid: Grid, *, projects: bool) -> Iterator[Matrix]:
    """A matrix with titles, totals or notes around it. Unless it is projected, its labels agree."""
    may_fit = len(grid) < 2 * grid.width + 6 or (projects and grid.width > 4)
    for index in range(min(len(grid) - 2, 6) * may_fit):
        body, line = grid[index + 1 :], int(grid.lines[index])
        names = without_question(grid.row(index), [c for i in range(3) for c in body.sampled(i)])
        if len(names) == body.width - 1 == len(body):
            names = [*names, ""]  # a blank corner at the right
        named = {name.casefold() for name in names if not is_number(name)} - {*NO_LINK}
        if named and len(names) > 6:  # too many to be numbers that agree by chance
            named.update(name for name in names if is_whole(name))
        for place in sorted({0, 1, 2, [*names[:-1], ""].index(""), len(names) - 1}):
            labels = body.texts(place) if place < len(names) else []
            known = {label.casefold() for label in labels}
            agree = len(named & known) >= max(3, len(names) / 2)
            is_two_mode = projects and not index + place and named and len(names) == body.width
            if not (agree or is_two_mode) or names[place].casefold() in known - {""}:
                continue
            rows = {i: name for i, name in enumerate(labels) if name and key(name) not in TOTALS}
            others = {i: name for i, name in enumerate(names) if name and i != place}
            columns = {i: n for i, n in others.items() if _holds_links(body, i, n, known, agree)}
            ignored = [name or "a row" for i, name in enumerate(labels) if i not in rows]
            ignored += (name for i, name in others.items() if i not in columns)
            if not (ignored or place or index):
                return  # a plain matrix, whose next row would agree with a column by symmetry
            if rows and len(columns) > (not agree) * 0.7 * len(names):
                cells = body[np.array([*rows])].with_columns([*columns])
                sides = [*rows.values()], [*columns.values()]
                if index and place and len(rows) != len(columns) and all(map(is_whole, sides[0])):
                    # Two kinds of node, numbered apart, with their names beyond the numbers.
                    top = [grid[: index + 1].texts(i) for i in columns]
                    left = [body.row(i, place + 1) for i in rows]
                    sides = [*map(" ".join, left)], [*map(" ".join, top)]
                yield Matrix(cells, *sides, line, ignored, names[place])


def _holds_links(body: Grid, column: int, name: str, rows: set[str], is_one_mode: bool) -> bool:
    """Whether a column belongs to the matrix, and holds no totals, text, or details such as age."""
    if key(name) in TOTALS or name.casefold() in rows:
        return key(name) not in TOTALS
    values = to_values(body.column(column), "")
    is_filled = len(body) > 20 and values.min() > 1 and np.mean(sample_values(body) == 0) > 0.5
    is_detail = is_filled or (len(name) > 1 and key(name) in DETAILS)
    return not np.isnan(values).any() and not (is_one_mode and is_detail)


def _shapes(table: Table) -> Iterator[Matrix]:
    """The ways in which this table could be a matrix, whatever its values."""
    body, names, line = table.body, table.names, table.header_line
    width = body.width
    if len(names) > 1 and (len(body) <= 20 * len(names) ** 2):
        columns = names if len(names) == width - 1 and names[0] else names[1:]
        rows = body.texts(0)
        has_corner = len(columns) == len(names) or not is_number(names[0])
        has_corner |= len(columns) > 3 and (names[0] not in columns or columns == sorted(columns))
        if len(columns) > 1 and has_corner and (rows == columns or len({*rows}) >= 0.9 * len(rows)):
            corner = None if len(columns) == len(names) else names[0]
            yield Matrix(body.without_columns(1), rows, columns, line, corner=corner)
        if len(names) == len(body) >= width:
            yield Matrix(body, None, names, line)
    if not names and len(body) == width - 1:
        yield Matrix(body.without_columns(1), body.texts(0), None)
    if not names and len(body) == width:
        yield Matrix(body, None, None)


def _oblong_shapes(table: Table, options: Options) -> Iterator[Matrix]:
    """Two kinds of node, of which at most one has labels. Only its many zeros give it away."""
    for margin in (0,) if table.names else (1, 0):
        values = table.body.without_columns(margin)
        if values.width < (3 if options.project else 4) or len(values) in (1, values.width):
            continue
        is_zero = (sample := sample_values(values)[:, : values.width]) == 0
        is_sparse = is_zero.mean() > 0.5 and is_zero[:, :2].mean(axis=0).min() > 0.1
        is_sparse = is_sparse and values.widths.min() == values.width > 5
        if is_binary(sample) or is_sparse or options.layout:
            rows = table.body.texts(0) if margin else None
            yield Matrix(values, rows, table.names or None, table.header_line, is_oblong=True)
