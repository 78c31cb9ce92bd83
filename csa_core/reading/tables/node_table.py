"""Read a table of nodes, and join its labels and attributes to a draft."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from csa_core.errors import InputError
from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.draft import MAX_ATTRIBUTES, Draft, NodeTable, as_value
from csa_core.reading.options import PROJECTIONS
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.header import MAX_TITLE_ROWS, Table, at_line
from csa_core.reading.tables.layouts import data_rows
from csa_core.reading.tables.profile import with_row_names
from csa_core.reading.tables.values import MISSING, is_number, is_whole
from csa_core.reading.tables.vocabulary import IDS, INDEX_NAMES, LABELS, is_known, key, words
from csa_core.words import counted, listed
from csa_core.work.progress import checkpoint

_ROW_NUMBERS = (*INDEX_NAMES, "column1", "rank")


def read_node_table(grid: Grid, document: Document, draft: Draft) -> NodeTable:
    """Read the table, keyed by the column that best matches the draft's nodes."""
    grid, comments = data_rows(grid, document)
    known = {*draft.nodes, *(node[1:] for node in draft.nodes if draft.letters)}
    table = _find_header(grid, known)
    if not table.names and comments.header and len(comments.header[1]) == grid.usual_width:
        table = Table(comments.header[1], grid)
    keys = {key(name) for name in table.names}
    if {"source", "target"} <= keys and keys.isdisjoint(IDS):
        raise InputError(
            f"{quoted(document.name)} is an edge table, with a source and a target. "
            "A node table has one row for each node, with its id."
        )
    table, body, columns = with_row_names(table), table.body, {}
    names = [table.name_of(i) for i in range(min(body.width, MAX_ATTRIBUTES))]
    for i, name in enumerate(names):
        columns[name] = [cell.strip() for cell in body.texts(i)]
        checkpoint(i / len(names))
    id_name = _id_column(columns, known, document)
    ids = _as_ids(columns.pop(id_name), known)
    label_name = _label_column(columns, has_header=bool(table.names))
    labels = columns.pop(label_name) if label_name else None
    labelled = f", labels in {label_name}" if label_name else ""
    document.log.facts["Node table"] = f"{document.name}: ids in {id_name}{labelled}"
    row_of = _first_rows(ids)
    if spare := [row for row, node in enumerate(ids) if row_of.get(node) != row]:
        document.log.notes.append(
            f"Skipped {counted(len(spare), 'row')} of the node table with no id or a repeated one "
            f"({on_lines(body.lines[spare])})."
        )
    typed = {name: _typed(cells, body.separator) for name, cells in columns.items() if any(cells)}
    return NodeTable(document.name, ids, labels, typed, id_name)


def kind_described(table: NodeTable, draft: Draft, document: Document) -> tuple[str, str]:
    """For a table with the file's own ids of one of two kinds: its side, and that side's letter."""
    ids = set(table.ids)
    if not draft.letters or not ids.isdisjoint(draft.nodes):
        return "", ""

    def fit(kind: tuple[str, str]) -> tuple[bool, bool, float]:
        side, letter = kind
        own = {node[1:] for node in draft.nodes if node[0] == letter}
        is_named = key(draft.letters[letter]) == key(table.id_column)
        return is_named, side == document.options.project, len(own & ids) / len(own | ids)

    side, letter = max(zip(PROJECTIONS, draft.letters, strict=False), key=fit)
    if len(draft.letters) > 1:
        kind = quoted(draft.letters[letter])
        document.log.notes.append(f"Took the node table to describe the nodes of {kind}.")
    return side, letter


def join_node_table(draft: Draft, table: NodeTable, document: Document, letter: str) -> Draft:
    """Give the draft the labels and attributes of the nodes whose ids start with ``letter``."""
    include, log = document.options.include_unlinked, document.log
    include = table.declares_nodes if include is None else include
    document.interpretation.in_use["include_unlinked"] = include
    row_of = _first_rows([node and letter + node for node in table.ids])
    document.interpretation.in_use["listed_only"] = document.options.listed_only
    if document.options.listed_only:
        keep = np.array([node in row_of or not node.startswith(letter) for node in draft.nodes])
        log.notes.append(
            f"Left out {counted(int(np.sum(~keep)), 'node')} that the node table does not list."
        )
        draft = draft.with_nodes(keep)
    known = set(draft.nodes)
    described = (node for node in draft.nodes if node.startswith(letter))
    if absent := [quoted(node.removeprefix(letter)) for node in described if node not in row_of]:
        log.notes.append(
            f"The node table has no row for {counted(len(absent), 'node')}: {listed(absent)}."
        )
    if unlinked := [node for node in row_of if node not in known]:
        count = f"{counted(len(unlinked), 'node')} of the node table that no edge mentions"
        log.notes.append(
            f"Added {count}; each has an LCC of 0, which lowers ALCC."
            if include
            else f"Left out {count}; including unlinked nodes would lower ALCC."
        )
    added = unlinked if include else []
    draft.nodes += added
    rows = [row_of.get(node) for node in draft.nodes]
    for name, column in draft.attributes.items():
        draft.attributes[name] = [*column, *[None] * len(added)]
    for name, column in table.attributes.items():
        draft.attributes[name] = [None if row is None else column[row] for row in rows]
    own = [*(draft.labels or [""] * len(known)), *(node[1:] if letter else "" for node in added)]
    given = ("" if row is None or not table.labels else table.labels[row] for row in rows)
    draft.labels = [new or old for new, old in zip(given, own, strict=True)]
    return draft


def _first_rows(ids: list[str]) -> dict[str, int]:
    first = {node: row for row, node in reversed([*enumerate(ids)])}
    return {node: first[node] for node in ids if node}


def _find_header(grid: Grid, known: set[str]) -> Table:
    """The header is above the first row that names a node, and is the fullest row there."""
    rows = [grid.row(i, SAMPLE_COLUMNS) for i in range(min(len(grid), MAX_TITLE_ROWS))]
    n_above = next((i for i, row in enumerate(rows) if known.intersection(row)), len(rows))
    above = range(min(n_above, len(grid) - 1))
    named = [i for i in above if any(key(cell) in (*IDS, *LABELS) for cell in rows[i][:3])]
    full = [i for i in above if sum(map(bool, rows[i])) >= min(2, grid.usual_width)]
    if named:
        return at_line(grid, int(grid.lines[max(named, key=lambda i: sum(map(bool, rows[i])))]))
    if full and (any(map(is_known, rows[full[0]])) or not any(map(is_number, rows[full[0]]))):
        return at_line(grid, int(grid.lines[full[0]]))
    return Table([], grid)


def _as_ids(cells: list[str], known: set[str]) -> list[str]:
    """pandas writes 1 as 1.0 once a column has a gap."""
    is_floats = all(cell.endswith(".0") for cell in cells if cell) and known.isdisjoint(cells)
    return [cell[:-2] for cell in cells] if is_floats else cells


def _id_column(columns: dict[str, list[str]], known: set[str], document: Document) -> str:
    matches = {n: len(known.intersection(_as_ids(cells, known))) for n, cells in columns.items()}
    best = max(matches.values(), default=0)
    if not best:
        example = quoted(min(known, default=""))
        raise InputError(
            f"No column of the node table {quoted(document.name)} holds the network's ids, "
            f"such as {example}. Give it a column with the ids as the edges spell them."
        )
    # A column of row numbers matches numeric ids by chance, so a column called "id" comes first.
    # But graph-tool's tables open with "# index", and their edges refer to that.
    named = [n for n in columns if key(n) in IDS and matches[n] >= best / 2]
    if document.data.startswith(b"# index,") and matches.get("index") == best:
        named = ["index"]
    close = [name for name in columns if matches[name] >= 0.9 * best]
    likely = named or [name for name in close if key(name) not in _ROW_NUMBERS] or close
    chosen = max(likely, key=lambda name: matches[name])
    if rivals := [quoted(n) for n in close if not named and columns[n] != columns[chosen]]:
        document.log.notes.append(
            f"Took the ids from {quoted(chosen)}, though {listed(rivals)} would fit too. "
            "If that is wrong, name the right column “id”."
        )
    return chosen


def _label_column(columns: dict[str, list[str]], *, has_header: bool) -> str | None:
    filled = [name for name, cells in columns.items() if any(cells)]
    if not has_header:
        return next((n for n in filled if not all(map(is_number, columns[n][:100]))), None)
    exact = (name for label in LABELS for name in filled if key(name) == label)
    return next(exact, None) or next((n for n in filled if words(n)[-1:] == ("name",)), None)


def _typed(cells: list[str], separator: str) -> Sequence[Any]:
    """Numbers or booleans if the whole column is such, and otherwise text."""
    values: dict[str, Any] = {}
    for cell in set(cells):
        if cell.lower() in MISSING:
            values[cell] = None
        elif cell.lower() in ("true", "false"):
            values[cell] = cell.lower() == "true"
        else:
            value = as_value(cell.replace(",", ".") if separator in ";\t" else cell)
            if isinstance(value, str) or (is_whole(cell) and math.log10(value + 1) > 15):
                return [cell or None for cell in cells]
            values[cell] = value
    return [values[cell] for cell in cells]
