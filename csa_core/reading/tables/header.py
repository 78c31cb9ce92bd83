"""Tell titles and the header from the rows of data, and find a column by its name."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.log import Log
from csa_core.reading.tables import first_row
from csa_core.reading.tables.comments import Comments, unmarked
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.values import is_number, is_whole, shape, stem
from csa_core.reading.tables.vocabulary import KINDS_OF_NODE, end_pairs, key
from csa_core.words import counted, listed

MAX_TITLE_ROWS = 30


@dataclass(frozen=True)
class Table:
    names: list[str]
    """Empty without a header."""
    body: Grid
    header_line: int = 0

    def name_of(self, column: int) -> str:
        """A name that no earlier column has."""
        name = self.names[column] if column < len(self.names) else ""
        is_taken = name and name in self.names[:column]
        return f"{name} ({column + 1})" if is_taken else name or f"Column {column + 1}"


def find_column(wanted: object, names: list[str]) -> int:
    """The position of a column given by its name, in any letter case, or its number from 1."""
    if isinstance(wanted, str):
        wanted = wanted.strip()
        for same in (str, str.casefold):
            if same(wanted) in (known := [same(name) for name in names]):
                return known.index(same(wanted))
        wanted = int(wanted) if is_whole(wanted) else wanted
    if isinstance(wanted, Integral) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if str(wanted) in names:  # a name such as 2020, given as a number
        return names.index(str(wanted))
    raise InputError(
        f"There is no {quoted(wanted)} among {listed([quoted(name) for name in names], 12)}. "
        f"Give one of these names, or a number from 1 to {len(names)}."
    )


def find_header(grid: Grid, comments: Comments, document: Document) -> Table:
    """Split the grid into its header and its body, and record what was found."""
    options, chosen = document.options, document.options.header
    if chosen is None or chosen is True:
        table = (
            _named_by_user(grid, options.columns or [options.members])
            or _named_by_vocabulary(grid, comments)
            or _guess(grid, surely=bool(chosen))
        )
        if not table.names and len(table.body) > 1:
            first_row.note_possible_header(table.body, document.log)
    else:
        table = at_line(grid, chosen)
    record_header(grid, table, document)
    return table


def at_line(grid: Grid, line: int) -> Table:
    """The table whose header is on this line; line 0 means that it has none."""
    if not line:
        return Table([], grid)
    rows = np.flatnonzero(grid.lines == min(line, 2**31 - 1))
    if not len(rows):
        raise InputError(f"Line {line} is empty or past the end. Give the header's line number.")
    return _at_row(grid, int(rows[0]))


def record_header(grid: Grid, table: Table, document: Document) -> None:
    log = document.log
    document.interpretation.in_use["header"] = table.header_line
    log.facts["Header"] = f"Line {table.header_line}" if table.header_line else "None"
    above = grid.lines[grid.lines < table.body.lines[0]] if len(table.body) else grid.lines
    note_titles(grid, above[above != table.header_line], log)


def note_ignored_columns(names: list[str], log: Log) -> None:
    if names:
        shown = listed([quoted(name) for name in names])
        log.notes.append(f"Ignored {counted(len(names), 'column')}: {shown}.")


def note_titles(grid: Grid, titles: Array, log: Log) -> None:
    if len(titles):
        where = f"({on_lines(titles)}), starting {quoted(' '.join(grid.row(0, 20)))}"
        log.notes.append(f"Skipped {counted(len(titles), 'line')} above the table {where}.")


def vocabulary_row(grid: Grid) -> int | None:
    """The row that names an edge's two ends in known words, if there is one near the top."""
    for i in range(min(len(grid), MAX_TITLE_ROWS)):
        pairs = end_pairs(grid.row(i, SAMPLE_COLUMNS))
        is_title = grid.separator == " " and grid.widths[i] > grid.usual_width + 1
        if pairs and not is_title and _names_columns(grid, i, pairs[0]):
            return i
    return None


def _names_columns(grid: Grid, index: int, pair: tuple[int, int]) -> bool:
    """Whether words such as "from, to" or "User1, User2" head columns and are not an edge."""
    row, below = grid.row(index, SAMPLE_COLUMNS), grid[index + 1 :].sample()
    names = [row[i] for i in pair]
    if [name.lower() for name in names] == ["source", "target"]:
        return True
    ends = zip(*(below.texts(i) for i in pair), strict=True)
    cells = [cell for end in ends if list(end) != names for cell in end]  # joined files repeat it
    if _is_edge_like(names, cells) and not first_row.words_over_numbers(row, below):
        return False
    above = {cell for i in range(index) for cell in grid.row(i, SAMPLE_COLUMNS) if cell}
    recurring = above.union(*below.sample_columns()).intersection(row) - {"", *names}
    if 2 * len(recurring) > len(row) - 2 and not below.copies_of(row, *pair).any():
        return False  # a row of neighbours, two of which happen to be Child1 and Child2
    # Rows above a header are titles. If they are edges, so is this row.
    is_level = index > 0 and np.mean(grid.widths[:index] == grid.widths[index]) > 0.7
    return not (is_level and (len(below) < index or above & set(cells)))


def _is_edge_like(names: list[str], cells: list[str]) -> bool:
    own, top = stem(names[0]), cells[:200]
    is_alike = sum(shape(cell) == shape(names[0]) for cell in top) >= len(top) / 5  # BRCA1, BRCA2
    is_kin = (own != "" and own in map(stem, top)) or (is_alike and key(own) not in KINDS_OF_NODE)
    return not set(names).isdisjoint(cells) or (own == stem(names[1]) and is_kin)


def _named_by_user(grid: Grid, columns: Sequence[object]) -> Table | None:
    """Columns that were chosen by name show which row is the header."""
    names = {c.strip().casefold() for c in columns if isinstance(c, str) and not c.isdecimal()}
    tables = (_at_row(grid, i) for i in range(min(len(grid), MAX_TITLE_ROWS)) if names)
    return next((t for t in tables if names <= {name.casefold() for name in t.names}), None)


def _named_by_vocabulary(grid: Grid, comments: Comments) -> Table | None:
    if (row := vocabulary_row(grid)) is not None:
        return _at_row(grid, row)
    return commented_header(grid, comments)


def commented_header(grid: Grid, comments: Comments) -> Table | None:
    line, names = comments.header or (0, [])
    return Table(names, grid, line) if _heads(names, grid) else None


def _heads(comment: list[str], grid: Grid) -> bool:
    """Whether a comment has a name for each column. Rows that end in blanks may be shorter."""
    names = comment[:SAMPLE_COLUMNS]
    is_wide = len(comment) >= max(4, grid.usual_width) and grid.separator != " "
    if end_pairs(names) and (is_wide or len(comment) == grid.usual_width):
        return True
    are_names = not any(map(is_number, names)) and not grid.holds(names)
    has_own_header = first_row.heads_numbers(grid.row(0, SAMPLE_COLUMNS), grid[1:])
    return is_wide and are_names and grid.width > len(comment) / 2 and not has_own_header


def _at_row(grid: Grid, row: int) -> Table:
    names = unmarked(grid.row(row), grid.separator)
    return Table([name.strip() for name in names], grid[row + 1 :], int(grid.lines[row]))


def _guess(grid: Grid, *, surely: bool) -> Table:
    row = 0
    while row < min(len(grid) - 1, MAX_TITLE_ROWS) and _is_title(grid, row):
        row += 1
    if surely or first_row.is_header(_without_copies(grid[row:])):
        return _at_row(grid, row)
    return Table([], grid[row:])


def _is_title(grid: Grid, index: int) -> bool:
    row, below = grid.row(index, SAMPLE_COLUMNS), grid[index + 1 :]
    filled = [cell for cell in row if cell]
    if len(filled) < 2:
        return below.usual_width > 1
    if all(is_number(cell) for cell in filled):
        return False
    second = below.row(0, SAMPLE_COLUMNS)
    is_above_header = first_row.heads_numbers(second, below[1:])
    if len(filled) == len(second):  # the second row may be an edge whose weight is a word
        is_above_header &= not below[1:].holds([cell for cell in second if not is_number(cell)])
    if is_above_header and not below.holds(filled[:1]):  # or above another title
        return len(row) != below.widths[0] or bool(first_row.words_over_numbers(row, below[1:]))
    is_regular = np.mean(below.sample().widths == below.usual_width) > 0.9
    if not is_regular or len(row) == below.usual_width or below.holds(filled[:2]):
        return False
    return len(row) < below.usual_width - 1 or (grid.separator == " " and len(row) > below.width)


def _without_copies(grid: Grid) -> Grid:
    """Without the later copies of a first row of words, which files joined end to end have."""
    row = grid.row(0, SAMPLE_COLUMNS)
    if len(row) < 2 or any(map(is_number, row)):
        return grid
    copies = grid.copies_of(row, 0, len(row) - 1)
    copies[0] = False
    return grid[~copies].with_columns(range(len(row))) if copies.any() else grid
