"""Take the comment lines out of a grid, sparing nodes such as #hashtags."""

import csv
import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.kernels.jit import Array
from csa_core.reading.document import on_lines
from csa_core.reading.log import Log
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid, mask
from csa_core.reading.tables.values import is_number, mostly
from csa_core.reading.tables.vocabulary import end_pairs, is_assay
from csa_core.words import counted

_SURELY = r"^([#%]+(\s|$)|##|%%|//( |$)|```\w*$)"
_RULE = re.compile(r"[-=:+| ]*(---|===)[-=:+| ]*")


@dataclass(frozen=True)
class Comments:
    opening: str = ""
    """The comments above the data, one to a line."""
    header: tuple[int, list[str]] | None = None
    """The line and the names of the last of those, which may be the header."""


def drop_comments(grid: Grid, header_line: int | None, log: Log) -> tuple[Grid, Comments]:
    """The rows that are not comments, and what the opening comments say."""
    is_comment = _comment_rows(grid) if grid.separator else np.zeros(len(grid), bool)
    for i in range(min(len(grid), 20)):
        row = grid.row(i, SAMPLE_COLUMNS)
        is_comment[i] |= all(_RULE.fullmatch(cell[:200]) for cell in row if cell)
        # A header may start with a "#" over row numbers, or with "#OTU ID".
        is_header = (row[0] == "#" and end_pairs(row[1:])) or (row[2:] and is_assay(row[0], ()))
        is_comment[i] &= not is_header or grid.separator == " "
    if header_line:
        is_comment &= grid.lines != header_line
    if not is_comment.any():
        return grid, Comments()
    n_opening = int(is_comment.argmin()) if not is_comment.all() else len(grid)
    lines = grid.lines[is_comment]
    log.notes.append(f"Skipped {counted(len(lines), 'comment')} ({on_lines(lines)}).")
    opening = "\n".join(" ".join(grid.row(i, 40)) for i in range(min(n_opening, 100)))
    last = max(n_opening - 1, 0)
    names = grid.row(last)
    if grid.separator in (",", ";") and sum(name.count('"') for name in names) > 1:
        # A comment's quotes were left as they stood.
        text = grid.separator.join(names).lstrip("#% ")[:100_000].replace("\n", " ")
        names = next(csv.reader([text], delimiter=grid.separator))
    header = int(grid.lines[last]), unmarked(names, grid.separator)
    return grid[~is_comment], Comments(opening, header if n_opening else None)


def unmarked(names: list[str], separator: str) -> list[str]:
    """A header without the mark that makes it look like a comment."""
    first = names[0].lstrip("#% ")
    return [first, *names[1:]] if first or separator != " " else names[1:]


def _comment_rows(grid: Grid) -> Array:
    firsts = grid.column(0)
    marked = np.any([mask(pc.starts_with(firsts, mark)) for mark in ("#", "%", "//", "```")], 0)
    rows = np.flatnonzero(marked)
    if len(unsure := rows[~mask(pc.match_substring_regex(firsts.take(rows), _SURELY))]):
        marked[unsure] = ~_are_data(grid[unsure], grid[~marked])
    return marked


def _are_data(marked: Grid, others: Grid) -> Array:
    """Which rows such as ``#ai,#ml`` are edges, and not remarks or edges commented out."""
    if not len(others):
        return marked.widths > 1
    fits = marked.widths == others.usual_width
    if others.widths.min() != others.width:
        fits = (marked.widths > 1) & (marked.widths <= others.width)
    seconds = pa.concat_arrays([marked.column(1), others.sample().column(1)])
    if pc.any(pc.match_substring_regex(seconds, "^[#%].")).as_py() or fits.sum() > len(others):
        return fits
    if marked.separator == " " or mostly(is_number, others.sampled(0)):
        return np.zeros(len(marked), bool)
    bare = pc.utf8_ltrim(marked.column(0), "#%")
    for column in range(min(others.width, 3)):
        fits &= ~mask(pc.is_in(bare, others.column(column)))
    return fits
