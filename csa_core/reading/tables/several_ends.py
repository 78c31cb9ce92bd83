"""Cells that hold several targets, that stand for several rows, or that hold part of a name."""

from dataclasses import replace

import numpy as np

from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.log import Log
from csa_core.reading.options import Question
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.values import mostly
from csa_core.reading.tables.vocabulary import end_pairs, words

_FIRST, _LAST = {"first", "firstname", "given"}, {"last", "lastname", "surname", "family"}


def split_targets(grid: Grid, column: int, mark: str) -> Grid:
    """A row for each of the names that ``mark`` separates in this column."""
    return Grid.from_rows(
        (line, [*row[:column], name.strip(" []'" if cell[:1] == "[" else None), *row[column + 1 :]])
        for (line, row), cell in zip(grid.rows(), grid.texts(column), strict=True)
        for name in cell.strip(mark).split(mark)
    )


def with_single_targets(body: Grid, ends: tuple[int, int], name: str, document: Document) -> Grid:
    """Split the cells of the target column, ``name``, if the layout is lists; ask if it may be."""
    layout = document.options.layout
    if layout == "edges" or not (mark := body.sample().list_mark(";|,", *ends)):
        return body
    sources, targets = map(body.sampled, ends)
    lists = [cell for cell in dict.fromkeys(targets) if mark in cell]
    if layout == "lists":
        document.log.notes.append(
            f"Split cells such as {quoted(lists[0])} into several nodes, each with its own edge."
        )
        return split_targets(body, ends[1], mark)
    parts = [part.strip() for cell in lists for part in cell.split(mark)]
    if len(lists) < 3 or not mostly({*sources, *targets}.__contains__, parts, 0.3):
        return body
    raise Question(
        f"{quoted(name)} has cells such as {quoted(lists[0])}. Is that several nodes or one?",
        {
            "Several nodes": {"layout": "lists", "columns": (ends[0] + 1, ends[1] + 1)},
            "One node": {"layout": "edges"},
        },
    )


def with_sources_filled(table: Table, ends: tuple[int, int], document: Document) -> Table:
    """Merged cells and pivot tables name a source on its first row only. Ask if this may be one."""
    body, layout, source = table.body, document.options.layout, ends[0]
    has_source = body.filled(source)
    is_blank = ~has_source & body.filled(ends[1])
    if layout == "edges" or not has_source[0] or is_blank.sum() < max(3, len(body) / 5):
        return table
    if len(body[has_source].column(source).unique()) < has_source.sum():
        return table
    column = quoted(table.name_of(source))
    if layout == "lists":
        document.log.notes.append(f"Took each blank cell of {column} for the node above it.")
        above = np.maximum.accumulate(np.where(has_source, np.arange(len(body)), 0))
        rows = zip(body.rows(), body[above].texts(source), strict=True)
        filled = ((line, [*row[:source], node, *row[source + 1 :]]) for (line, row), node in rows)
        return replace(table, body=replace(Grid.from_rows(filled), separator=body.separator))
    chosen = {"columns": (ends[0] + 1, ends[1] + 1)}
    raise Question(
        f"{column} is blank on {on_lines(body.lines[is_blank])}. Does a blank stand for the node "
        "above it, as in merged cells?",
        {
            "Yes, the node above": {"layout": "lists", **chosen},
            "No, leave those rows out": {"layout": "edges", **chosen},
        },
    )


def with_full_names(table: Table, log: Log) -> Table:
    """Join each end's first and last name in two further columns, if nothing tells them better."""
    names = table.names[:SAMPLE_COLUMNS]
    pairs = {pair: {*words(names[pair[0]])} for pair in end_pairs(names)}
    firsts, lasts = ([pair for pair in pairs if pairs[pair] & part] for part in (_FIRST, _LAST))
    if not firsts or not lasts:
        return table
    cells = {pair: table.body.sampled(pair[0]) for pair in pairs}
    n_names = len({*zip(cells[firsts[0]], cells[lasts[0]], strict=True)})
    if any(len({*cells[pair]}) >= n_names for pair in pairs.keys() - {*firsts, *lasts}):
        return table
    log.notes.append("Joined the first and last names into the columns “Source” and “Target”.")
    body, width = table.body, len(table.names)
    parts = list(zip(firsts[0], lasts[0], strict=True))
    rows = body.with_columns(range(width)).rows()
    joined = ((n, [*row, *(f"{row[i]} {row[j]}".strip() for i, j in parts)]) for n, row in rows)
    return Table([*table.names, "Source", "Target"], Grid.from_rows(joined), table.header_line)
