"""Tell titles and the header from the rows of data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.log import Log
from csa_core.reading.tables.comments import Comments, unmarked
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.placeholders import (
    header_question,
    is_placeholder,
    note_possible_header,
)
from csa_core.reading.tables.values import MISSING, is_number, is_whole, mostly, stem
from csa_core.reading.tables.vocabulary import KINDS_OF_NODE, end_pairs, is_known, key
from csa_core.words import counted, listed
from csa_core.work.waiting import patiently

MAX_TITLE_ROWS = 30
_NUMBERS = re.compile(r"[<>~]? ?\d+(( ?[-;|–] ?\d+)+|\+)?")
"""Cells among numbers that are no words: "5+", "<1", "2-3", or a list such as "17;18"."""


@dataclass(frozen=True)
class Table:
    names: list[str]
    """Empty without a header."""
    body: Grid
    header_line: int = 0

    def name_of(self, column: int) -> str:
        named = column < len(self.names) and self.names[column]
        return named or f"Column {column + 1}"


def find_header(grid: Grid, comments: Comments, document: Document) -> Table:
    """Split the grid into its header and its body, and record what was found."""
    options = document.options
    chosen = options.header
    if chosen is None or chosen is True:
        table = (
            _named_by_user(grid, options.columns or [options.members])
            or _named_by_vocabulary(grid, comments)
            or _guess(grid, surely=bool(chosen))
        )
        if not table.names:
            note_possible_header(table.body, document.log)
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


def note_titles(grid: Grid, titles: Array, log: Log) -> None:
    if len(titles):
        log.notes.append(
            f"Skipped {counted(len(titles), 'line')} above the table ({on_lines(titles)}), "
            f"starting {quoted(' '.join(grid.row(0, 20)))}."
        )


def note_ignored_columns(names: list[str], log: Log) -> None:
    if names:
        shown = listed([quoted(name) for name in names])
        log.notes.append(f"Ignored {counted(len(names), 'column')}: {shown}.")


def vocabulary_row(grid: Grid) -> int | None:
    """The row that names an edge's two ends in known words, if there is one near the top."""
    usual = grid.usual_width
    for i in range(min(len(grid), MAX_TITLE_ROWS)):
        row = grid.row(i, SAMPLE_COLUMNS)
        pairs = end_pairs(row)
        is_title = grid.separator == " " and grid.widths[i] > usual + 1
        if pairs and not is_title and _names_columns(grid, i, pairs[0]):
            return i
    return None


def _names_columns(grid: Grid, index: int, pair: tuple[int, int]) -> bool:
    """Whether words such as "from, to" or "User1, User2" head columns and are not an edge."""
    row, below = grid.row(index, SAMPLE_COLUMNS), grid[index + 1 :].sample()
    names = [row[i] for i in pair]
    if [name.lower() for name in names] == ["source", "target"]:
        return True
    ends = zip(*(below.column(i).to_pylist() for i in pair), strict=True)
    cells = [cell for end in ends if list(end) != names for cell in end]  # joined files repeat it
    if _is_edge_like(names, cells) and not _words_over_numbers(row, below):
        return False
    above = {cell for i in range(index) for cell in grid.row(i, SAMPLE_COLUMNS) if cell}
    recurring = above.union(*below.sample_columns()).intersection(row) - {"", *names}
    if 2 * len(recurring) > len(row) - 2 and not _is_repeated(row, below):
        return False  # a row of neighbours, two of which happen to be Child1 and Child2
    # Rows above a header are titles. If they are edges, so is this row.
    is_level = index > 0 and np.mean(grid.widths[:index] == grid.widths[index]) > 0.7
    return not (is_level and (len(below) < index or above & set(cells)))


def _is_repeated(row: list[str], below: Grid) -> bool:
    return any(
        row[1:] == list(cells[1 : len(row)]) for cells in zip(*below.sample_columns(), strict=True)
    )


def _is_edge_like(names: list[str], cells: list[str]) -> bool:
    if not set(names).isdisjoint(cells):
        return True
    own = stem(names[0])
    if own != stem(names[1]):
        return False
    if own and any(stem(cell) == own for cell in cells[:200]):
        return True
    alike = sum(_shape(cell) == _shape(names[0]) for cell in cells[:200])
    return key(own) not in KINDS_OF_NODE and alike >= len(cells[:200]) / 5  # BRCA1, BRCA2


def _named_by_user(grid: Grid, columns: Sequence[object]) -> Table | None:
    """Columns that were chosen by name show which row is the header."""
    names = {c.strip().casefold() for c in columns if isinstance(c, str) and not c.isdecimal()}
    tables = (_at_row(grid, i) for i in range(min(len(grid), MAX_TITLE_ROWS)) if names)
    return next((t for t in tables if names <= {name.casefold() for name in t.names}), None)


def _named_by_vocabulary(grid: Grid, comments: Comments) -> Table | None:
    row = vocabulary_row(grid)
    if row is not None:
        return _at_row(grid, row)
    if comments.header:
        line, names = comments.header
        if len(names) == grid.usual_width and end_pairs(names[:SAMPLE_COLUMNS]):
            return Table(names, grid, line)
    return None


def _at_row(grid: Grid, row: int) -> Table:
    names = unmarked(grid.row(row), grid.separator)
    return Table([name.strip() for name in names], grid[row + 1 :], int(grid.lines[row]))


def _guess(grid: Grid, *, surely: bool) -> Table:
    row = 0
    while row < min(len(grid) - 1, MAX_TITLE_ROWS) and _is_title(grid, row):
        row += 1
    if surely or _is_header(grid, row):
        return _at_row(grid, row)
    return Table([], grid[row:])


def _is_title(grid: Grid, index: int) -> bool:
    row, below = grid.row(index, SAMPLE_COLUMNS), grid[index + 1 :]
    filled = [cell for cell in row if cell]
    if len(filled) < 2:
        return below.usual_width > 1
    if all(is_number(cell) for cell in filled):
        return False
    if _heads_numbers(below) and not below.holds(filled[:1]):
        # The next row is a header, or another title.
        return len(row) != below.widths[0] or bool(_words_over_numbers(row, below[1:]))
    is_regular = np.mean(below.sample().widths == below.usual_width) > 0.9
    if not is_regular or len(row) == below.usual_width or below.holds(filled[:2]):
        return False
    return len(row) < below.usual_width - 1 or (grid.separator == " " and len(row) > below.width)


def _words_over_numbers(row: list[str], below: Grid) -> list[str]:
    """The words in this row that stand over a column of numbers."""
    return [
        cell
        for cell, column in zip(row, below[:200].sample_columns(), strict=False)
        if not (is_number(cell) or _NUMBERS.fullmatch(cell) or cell.lower() in MISSING)
        and mostly(is_number, column)
    ]


def _heads_numbers(grid: Grid) -> bool:
    """Whether the first row names columns of numbers, and is not an edge with one odd id."""
    row, below = grid.row(0, SAMPLE_COLUMNS), grid[1:]
    names = _words_over_numbers(row, below)
    has_values = any(is_number(cell) or cell.lower() in MISSING for cell in row if cell)
    is_enough = len(names) > has_values or any(map(is_known, names))
    return is_enough and not below.holds(names)


def _is_header(grid: Grid, index: int) -> bool:
    row, below = grid.row(index, SAMPLE_COLUMNS), grid[index + 1 :]
    if not len(below):
        return all(map(is_known, row))
    columns = below.sample_columns()
    has_index = not row[0] and len(row) > 2 and all(map(is_whole, columns[0]))
    if has_index or is_placeholder(grid[index:]):
        return True
    texts = [cell for cell in row if cell and not is_number(cell)]
    if not texts:
        return False
    if _heads_numbers(grid[index:]):
        return True
    if below.holds(texts):
        known = [cell for cell in texts if is_known(cell)]
        return len(known) > 1 and not below.holds(known)
    if any(is_known(cell) for cell in texts):
        return True
    if len(texts) < len([cell for cell in row if cell]):
        return False  # a number stands where a name would
    if len(row) > 2 and any(len(set(column)) < len(column) / 10 for column in columns):
        return True  # a column of a few repeated values, none of which is this row's
    return len(below) > 1 and _looks_unlike_an_edge(grid[index:], columns)


def _looks_unlike_an_edge(grid: Grid, columns: list[list[str]]) -> bool:
    """Judge a first row of unknown words, none of which appears again, by their looks."""
    row, below = grid.row(0, SAMPLE_COLUMNS), grid[1:]
    own = [_shape(cell) for cell in row if cell]
    shapes = {_shape(cell) for column in columns for cell in column}
    is_wordy = min(map(len, row)) > 2 and all(len(cell) < 2 for cell in chain(*columns))
    are_codes = any(set(shape) & set("0,.") for shape in own) or all(len(cell) < 2 for cell in row)
    if (shapes.isdisjoint(own) or is_wordy) and (len(below) > 2 or not are_codes):
        return True
    are_names = len(below) < 20 and any(" " in shape for shape in own)
    is_alike = shapes.issuperset(own) and (are_codes or are_names)
    lone_share = _lone_pair_share(below)
    if is_alike or lone_share >= 0.1 or len(below) < 3:
        return False
    if lone_share == 0 and len(below) >= 50:
        return True  # it would be the network's only isolated edge, and first by chance
    raise header_question(grid, "Its names appear nowhere else.")


def _shape(text: str) -> str:
    """A cell's pattern of letter cases, scripts and digits: "Ann Lee 12" is "Aa Aa 0"."""
    return re.sub(r"(.)\1+", r"\1", "".join(map(_kind, text[:40])))


def _kind(character: str) -> str:
    if not character.isalpha():
        return "0" if character.isdigit() else character
    small, capital = "aA" if character < "\u0370" else "яЯ"
    return capital if character.isupper() else small


def _lone_pair_share(grid: Grid) -> float:
    """The share of rows whose first two cells appear in no other row."""
    cells = pa.concat_arrays([grid.column(0), grid.column(1)])
    codes = patiently(lambda: pc.dictionary_encode(cells)).indices.to_numpy()
    return float((np.bincount(codes)[codes] == 1).reshape(2, -1).all(axis=0).mean())
