"""Read a grid with one edge to a row."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.adjacency import check_size
from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.draft import MAX_LISTED_EDGES, Draft
from csa_core.reading.log import Log
from csa_core.reading.options import Question
from csa_core.reading.tables.bipartite import needs_letters
from csa_core.reading.tables.comments import Comments
from csa_core.reading.tables.counts import add_counted_nodes, check_stated_edges, find_counts
from csa_core.reading.tables.ends import NODE_TABLE, guess_ends
from csa_core.reading.tables.first_row import words_over_numbers
from csa_core.reading.tables.grid import SAMPLE_COLUMNS, Grid
from csa_core.reading.tables.header import Table, find_column, find_header, note_ignored_columns
from csa_core.reading.tables.profile import with_row_names
from csa_core.reading.tables.several_ends import (
    with_full_names,
    with_single_targets,
    with_sources_filled,
)
from csa_core.reading.tables.values import (
    counts_up,
    index_ids,
    is_number,
    is_whole,
    may_hold_marks,
    missing_among_numbers,
    mostly,
    to_numbers,
)
from csa_core.reading.tables.vocabulary import (
    TIMES,
    TOTALS,
    end_pairs,
    is_known,
    key,
    label_pair,
    words,
)
from csa_core.words import counted
from csa_core.work.progress import stage

MAX_COLUMNS = 1000
_FOOTER = re.compile(r"\b(totals?|sum|rows|end|source)\b|:( |$)|^\(", re.I)
_NETWORKX_WEIGHT = r"^.*'weight': (?:np\.\w+\()?([^,})]*).*$"
_SAYS_DIRECTION = re.compile(r"^(?:(# Directed graph|% asym)|# Undirected graph|% sym)\b", re.M)


def read_edge_table(grid: Grid, comments: Comments, document: Document) -> Draft:
    log = document.log
    counts = find_counts(grid, comments.opening, document)
    table = Table([], counts[1]) if counts else find_header(grid, comments, document)
    if not len(table.body):
        raise InputError("The table has a header but no rows. Add one edge to each row.")
    if len(table.body) > MAX_LISTED_EDGES:
        check_size(0, len(table.body))
    table = with_full_names(_with_cytoscape_ends(with_row_names(table)), log)
    draft = read_edges(table, None, document, two_mode=comments.opening.startswith("% bip"))
    if stated := _SAYS_DIRECTION.search(comments.opening):
        draft.directed = bool(stated[1])
    if counts:
        add_counted_nodes(draft, counts[0], log)
    check_stated_edges(comments.opening, len(table.body), document)
    return draft


def read_edges(
    table: Table, ends: tuple[int, int] | None, document: Document, *, two_mode: bool = False
) -> Draft:
    """The edges between the columns that the user chose, or else ``ends``, or else a guess."""
    log, options = document.log, document.options
    width = min(max(table.body.width, len(table.names), 2), MAX_COLUMNS)
    names = [table.name_of(i) for i in range(width)]
    ends = _choose_ends(table, names, ends, document)
    filled = with_sources_filled(table, ends, document)
    body = _edge_rows(filled, ends, document)
    if filled is table:  # otherwise the lists run down the rows, and a cell is one node
        body = with_single_targets(body, ends, table.name_of(ends[1]), document)
    two_mode = needs_letters(replace(table, body=body), ends, document, stated=two_mode)
    document.interpretation.in_use["bipartite"] = two_mode or bool(options.bipartite)
    with stage(0.1, 1.0):
        nodes, codes = index_ids(_end_cells(body, ends, log, two_mode=two_mode), log)
    draft = Draft(nodes, codes.reshape(-1, 2), body.lines, columns=names)
    draft.letters = {"L": names[ends[0]], "R": names[ends[1]]} if two_mode else {}
    is_loop = draft.edges[:, 0] == draft.edges[:, 1]
    if len(nodes) == len(body) > 2 and is_loop.all() and options.columns is None:
        raise InputError(NODE_TABLE.format("each row names one node twice"))
    draft.details = {name: partial(body.some_of, names.index(name)) for name in names}
    _add_other_columns(draft, table, body, ends, document)
    return draft


def _with_cytoscape_ends(table: Table) -> Table:
    """Cytoscape's edge table has the two ends only inside names such as "a (binds) b"."""
    names, body = table.names, table.body
    if not {"name", "interaction"} <= set(names) or end_pairs(names[:SAMPLE_COLUMNS]):
        return table
    edges, kinds = (body.texts(names.index(name)) for name in ("name", "interaction"))
    ends = [edge.partition(f" ({kind}) ")[::2] for edge, kind in zip(edges, kinds, strict=True)]
    if not any(target for _, target in ends):
        return table
    rows = ((int(line), [*ends[i], *body.row(i)]) for i, line in enumerate(body.lines))
    return Table(["source", "target", *names], Grid.from_rows(rows), table.header_line)


def _choose_ends(
    table: Table, names: list[str], known: tuple[int, int] | None, document: Document
) -> tuple[int, int]:
    log, chosen = document.log, document.options.columns
    document.interpretation.choices["columns"] = document.interpretation.choices["members"] = names
    source, target = [find_column(c, names) for c in chosen or ()] or known or guess_ends(table)
    if source == target:
        raise InputError(f"Both ends are {quoted(names[source])}. Choose two different columns.")
    if chosen is None and source == 0 and not any(table.names[:1]) and _may_number_rows(table.body):
        doubt = "If it only numbers the rows, choose columns 2 and 3."
        log.notes.append(f"Read column 1 as nodes. {doubt}")
    document.interpretation.in_use["columns"] = (source + 1, target + 1)
    log.facts["Columns"] = f"{names[source]} and {names[target]}"
    return source, target


def _may_number_rows(body: Grid) -> bool:
    seconds, thirds = body.sampled(1), body.sampled(2)
    could_be_nodes = mostly(is_whole, thirds, 0.5) or not all(map(is_whole, seconds))
    return counts_up(body[:1000].texts(0)) and could_be_nodes and not set(thirds) <= {"", "1"}


def _edge_rows(table: Table, ends: tuple[int, int], document: Document) -> Grid:
    """The rows that are edges. The others are noted."""

    def drop(rows: Array, what: str) -> Grid:
        if len(lines := body.lines[rows]):
            log.notes.append(f"Dropped {counted(len(lines), 'row')} {what} ({on_lines(lines)}).")
        return body[~rows] if rows.any() else body

    body, log = table.body, document.log
    body = drop(~(body.filled(ends[0]) & body.filled(ends[1])), "missing an endpoint")
    body = drop(_header_repeats(table.names, body, ends), "repeating the header")
    if may_hold_marks(body.cells):
        is_missing = missing_among_numbers(pa.concat_arrays([*map(body.column, ends)]))
        body = drop(
            np.logical_or(*np.split(is_missing, 2)), "with a mark such as NA for an endpoint"
        )
    top = 0
    while table.names and top < min(3, len(body) - 2) and _continues_header(body[top:], ends):
        top += 1
    body = drop(np.arange(len(body)) < top, "continuing the header")
    if not len(body):
        raise InputError("No row has both ends of an edge. Choose other columns or a separator.")
    _refuse_second_table(body, ends)
    if _ends_in_footer(body, ends):
        body = drop(np.arange(len(body)) == len(body) - 1, "of text below the table")
    if document.options.columns is None and body.separator:
        _refuse_split_names(table, body, ends)
    return body


def _header_repeats(names: list[str], body: Grid, ends: tuple[int, int]) -> Array:
    """The rows where files were joined end to end, header and all."""
    if len(names) <= max(ends) or is_number(names[ends[1]]):
        return np.zeros(len(body), bool)
    copies = body.copies_of(names, *ends)
    are_nodes = len(names) == 2 and copies.any() and body[~copies].has_node(names, ends)
    return copies & (not are_nodes)  # two words that also stand in other rows are an edge


def _continues_header(body: Grid, ends: tuple[int, int]) -> bool:
    """Whether the first row holds units, types or a survey's questions, and no nodes."""
    row, below = body.row(0), body[1:]
    source, target = (row[i] for i in ends)
    is_repeated_name = source == target and is_known(source)
    if not (is_repeated_name or _holds_units(row, below, (source, target))):
        return False
    return not below.has_node([source, target], ends)


def _holds_units(row: list[str], below: Grid, nodes: tuple[str, str]) -> bool:
    if any(map(is_number, row)):
        return False
    units = [word for word in words_over_numbers(row, below) if word not in nodes]
    return bool(units) and not below.holds(units)


def _ends_in_footer(body: Grid, ends: tuple[int, int]) -> bool:
    """Whether the last row is like "Total: 78", and set off by a gap or as text below numbers."""
    last, above = body.row(len(body) - 1), body[:-1]
    is_margin = 0 not in ends and key(last[0]) != "all"  # "all" may be a kind of edge
    if key(last[0]) in TOTALS and (is_margin or key(last[max(ends)]) in ("", *TOTALS)):
        return len(body) > 2 and not above.has_node(last[:1], [0])
    if len(body) < 3 or is_number(last[ends[0]]) or not _FOOTER.search(" ".join(last[:9])):
        return False
    cells = {cell for i in ends for cell in above.sampled(i)}
    gaps = np.diff(body.lines) > 1
    is_set_off = gaps[-1] and not gaps[:-1].any() and not any(map(_FOOTER.search, cells))
    return bool(is_set_off or (len(body) > 5 and all(map(is_whole, cells))))


def _refuse_second_table(body: Grid, ends: tuple[int, int]) -> None:
    """After a blank line, usual names of columns that are no nodes start another table."""
    for i in np.flatnonzero(np.diff(body.lines[:-1]) > 1)[:20] + 1:
        row = body.row(i, SAMPLE_COLUMNS)
        names = [row[end] for end in ends if end < len(row) and is_known(row[end])]
        if len(names) == 2 and not any(b.has_node(names, ends) for b in (body[:i], body[i + 1 :])):
            raise InputError(
                f"A second table starts on line {body.lines[i]}, with {quoted(', '.join(row))}. "
                "Save each table as a file of its own. A table of nodes can then be added to the "
                "edges as their node table."
            )


def _refuse_split_names(table: Table, body: Grid, ends: tuple[int, int]) -> None:
    """A row with extra words may hold a name that the separator cut in two."""
    width = len(table.names) or body.usual_width
    if body.width <= width or (body.separator != " " and not table.names and width > 2):
        return
    wide = body[body.widths > width]
    extra, moved = wide.sampled(width), wide.sampled(max(ends) + 1)
    has_text_ids = not mostly(is_number, body.sampled(ends[1]))
    is_text = any(cell and not is_number(cell) and cell[0] != "{" for cell in (*extra, *moved))
    is_unusual = len(wide) < len(body) or (body.separator == " " and len(body) > 1)
    if has_text_ids and is_text and is_unusual and max(ends) + 2 >= width:
        raise Question(
            f"There are more cells than columns on {on_lines(wide.lines)}: "
            f"{quoted(body.separator.join(wide.row(0, 20)))}. If a name holds the separator, "
            "put it in quotes and open the file again. Or ignore the extra cells?",
            {"Ignore them": {"columns": (ends[0] + 1, ends[1] + 1)}},
        )


def _end_cells(body: Grid, ends: tuple[int, int], log: Log, *, two_mode: bool) -> pa.Array:
    """The first edge's source and target, then the second edge's, and so on."""
    cells = body.cells.take(np.column_stack([body.places(i) for i in ends]).ravel())
    if two_mode:
        log.notes.append("Took the two columns for two kinds of node, so ids start with L or R.")
        sides = pa.array(["L", "R"]).take(np.arange(len(cells)) % 2)
        return pc.binary_join_element_wise(sides, cells, "")
    sample = [body.sampled(i) for i in ends]
    for plain, floats in (sample, sample[::-1]):
        if all(map(is_whole, plain)) and all(re.fullmatch(r"\d+\.0", cell) for cell in floats):
            # pandas writes whole numbers this way once their column has a gap.
            log.notes.append(f"Read ids such as {floats[0]} as {floats[0][:-2]}.")
            return pc.replace_substring_regex(cells, r"^(\d+)\.0$", r"\1")
    return cells


def _add_other_columns(
    draft: Draft, table: Table, body: Grid, ends: tuple[int, int], document: Document
) -> None:
    """Take labels, possible weights and the direction from the remaining columns."""
    columns, log = body.sample_columns(), document.log
    if labels := label_pair(table.names[: len(columns)], ends):
        first_seen = np.unique(draft.edges.ravel(), return_index=True)[1]
        places = np.column_stack([body.places(i) for i in labels]).ravel()[first_seen]
        draft.labels = body.cells.take(places).to_pylist()
        log.facts["Labels"] = " and ".join(table.names[i] for i in labels)
    ignored = []
    for i, cells in enumerate(columns):
        if i in ends or i in labels or not any(cells):
            continue
        name = table.names[i] if i < len(table.names) else ""
        is_index = words(name)[-1:] == ("id",) or (i < min(ends) and key(name) in ("", "unnamed0"))
        if mostly(lambda cell: is_number(cell.strip("$€£ ")), cells, 0.5) and not is_index:
            draft.weights[table.name_of(i)] = partial(_weights, body, i, "")
            if _is_clock(name, cells, leads=i < min(ends)):
                draft.clocks.append(table.name_of(i))
        elif any(cell.startswith("{") and "'weight':" in cell for cell in cells):
            draft.weights["weight"] = partial(_weights, body, i, _NETWORKX_WEIGHT)
        elif {cell.lower() for cell in cells} <= {"directed", "undirected", "mutual", ""}:
            kinds = pc.utf8_lower(body.column(i))  # Gephi's column Type
            draft.two_way = np.asarray(pc.is_in(kinds, pa.array(["undirected", "mutual"])))
            draft.directed = not draft.two_way.all()
        elif not document.options.names(table.name_of(i)):
            ignored.append(table.name_of(i))
    note_ignored_columns(ignored, log)


def _is_clock(name: str, cells: list[str], *, leads: bool) -> bool:
    """Whether these numbers say when an edge was made, and not how long it takes or how strong."""
    numbers = to_numbers(pa.array(cells, pa.string()))
    numbers, is_named = numbers[~np.isnan(numbers)], not {*words(name)}.isdisjoint(TIMES)
    if not len(numbers) or not (is_named or not name):
        return False
    low, high = numbers.min(), numbers.max()
    is_unix_time = any(6e8 * unit < low and high < 2.2e9 * unit for unit in (1, 1e3, 1e6, 1e9))
    is_date = any(1500 * unit < low and high < 2100 * unit for unit in (1, 1e2, 1e4))
    runs_on = len(numbers) > 9 and low < high and np.mean(np.diff(numbers) >= 0) > 0.98
    return bool(is_unix_time or (is_named and is_date) or (runs_on and (is_named or leads)))


def _weights(body: Grid, column: int, pattern: str) -> Array:
    cells = body.column(column)
    cells = pc.replace_substring_regex(cells, pattern, r"\1") if pattern else cells
    return to_numbers(cells, body.separator)
