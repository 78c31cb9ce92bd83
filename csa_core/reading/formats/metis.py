"""METIS: a line of counts, and then line i lists the neighbours of node i."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft, as_value, declared_count, matrix_draft
from csa_core.reading.tables.grid import mask
from csa_core.reading.tables.scanner import scan
from csa_core.reading.tables.values import to_numbers
from csa_core.words import counted

_HEADER = re.compile(
    r"(?:\s|[%#].*)*+(?P<nodes>\d{1,12})(?P<mark>[ \t]+|[,;] ?)(?P<edges>\d{1,12})"
    r"(?:[ \t,;]+(?P<code>[01]{1,3})(?:[ \t,;]+(?P<n_weights>\d{1,2}))?)?[ \t,;]*\n",
    re.A,
)
_ENOUGH_TO_TELL = 20
"""So many neighbours do not all list each other in return by chance."""


class _Lists(NamedTuple):
    n_nodes: int
    n_edges: int
    """As the first line counts them."""
    first_id: int
    pairs: Array
    weights: Array
    lines: Array
    owners: Array
    """The node of each line that is not blank."""
    node_cells: dict[str, pa.Array]
    is_ragged: bool
    faults: list[str]


def recognises(document: Document) -> bool:
    """Whether a table of numbers is METIS, in which every neighbour lists the node in return."""
    header = _HEADER.match(document.head)
    if not header or document.utf8.count(b"\n") > 2 * int(header["nodes"]) + 1000:
        return False  # a long list of edges is spared a second parse
    try:
        lists = _parse(document)
    except InputError:
        return False
    is_whole = len(lists.pairs) == 2 * lists.n_edges and not lists.faults
    if is_whole and lists.is_ragged:
        return True
    # In a file that is cut short, only the nodes with a whole line can answer.
    n_answering = lists.n_nodes if is_whole else lists.owners.max(initial=0)
    source, target = lists.pairs[lists.pairs.max(axis=1) < n_answering].astype(np.int64).T
    n_mutual = np.sum(np.isin(source << 32 | target, target << 32 | source) & (source != target))
    n_loops = np.sum(source == target)  # each line of an adjacency list starts with its own node
    is_named = document.suffix in (".graph", ".metis") and lists.is_ragged
    enough = 2 if is_whole or is_named else _ENOUGH_TO_TELL
    return bool(n_mutual >= max(enough, 0.9 * len(source)) and n_loops <= n_answering / 2)


def read(document: Document) -> Draft:
    lists = _parse(document)
    if lists.faults:
        raise InputError(f"{lists.faults[0]} Correct that line, or the counts on the first.")
    nodes = [str(i + lists.first_id) for i in range(lists.n_nodes)]
    draft = matrix_draft(nodes, lists.pairs, lists.weights, lists.lines)
    for name, cells in lists.node_cells.items():
        column = np.full(len(nodes), None)
        column[lists.owners] = [as_value(cell) if cell else None for cell in cells.to_pylist()]
        draft.attributes[name] = column.tolist()
    if lists.n_edges not in (len(lists.pairs) / 2, len(lists.pairs), len(draft.edges)):
        doubt = (
            f"first line counts {counted(lists.n_edges, 'edge')}, and the lines below "
            f"list {counted(len(lists.pairs), 'neighbour')}, not twice as many"
        )
        if len(lists.pairs) < 2 * lists.n_edges:
            document.confirm_cut_short(f"its {doubt}")
        else:
            document.log.notes.append(f"The file's {doubt}.")
    return draft


def _parse(document: Document) -> _Lists:
    if not (header := _HEADER.match(document.head)):
        raise InputError(
            "The file does not start with the numbers of nodes and edges, so it is not METIS. "
            "Check its format."
        )
    n_nodes = declared_count(header["nodes"], "The number of nodes")
    has_sizes, has_node_weights, has_weights = map(int, (header["code"] or "").zfill(3))
    n_weights = has_node_weights * max(int(header["n_weights"] or 1), 1)
    names = ["size"] * has_sizes
    names += ["weight"] if n_weights == 1 else [f"weight {i + 1}" for i in range(n_weights)]

    grid = scan(document.utf8, header["mark"].strip() or " ", "\0")
    header_line = header[0].count("\n")
    grid = grid[grid.lines > header_line]
    is_comment = mask(pc.match_substring_regex(grid.column(0), "^[%#]"))
    # A node without neighbours has a blank line, which the grid leaves out.
    owners = (grid.lines - header_line - 1 - np.cumsum(is_comment))[~is_comment]
    grid = grid[~is_comment]
    if len(grid) == n_nodes:
        owners = np.arange(n_nodes)
    faults = [
        f"Line {line} comes after the lines of all {n_nodes:,} nodes."
        for line in grid.lines[owners >= n_nodes][:1]
    ]

    cells, rows, columns = grid.flat()
    numbers, columns = to_numbers(cells), columns - len(names)
    is_end = (columns >= 0) & (columns % (1 + has_weights) == 0)
    first_id = 0 if (numbers[is_end] == 0).any() else 1
    is_node = (numbers < n_nodes + first_id) & (numbers >= 0) & (numbers == np.floor(numbers))
    is_bad = ~np.isfinite(numbers) | (is_end & ~is_node)
    lacks_weight = is_end & (columns + len(names) + has_weights == grid.widths[rows])
    is_bad |= lacks_weight & (rows < len(grid) - 1)  # the last line may be cut short
    faults += [
        f"Line {grid.lines[rows[bad]]} holds {quoted(cells[bad].as_py())}, which is not one of "
        f"the {n_nodes:,} nodes{' with a weight after it' * has_weights}."
        for bad in np.flatnonzero(is_bad)[:1]
    ]
    ends = np.flatnonzero(is_end & ~lacks_weight & ~is_bad)
    return _Lists(
        n_nodes,
        int(header["edges"]),
        first_id,
        np.column_stack((owners[rows[ends]], numbers[ends] - first_id)).astype(np.int32),
        numbers[ends + 1] if has_weights else np.ones(len(ends)),
        grid.lines[rows[ends]],
        owners,
        {name: grid.column(i) for i, name in enumerate(names[: grid.width])},
        bool(np.any(grid.widths != grid.width)),
        faults,
    )
