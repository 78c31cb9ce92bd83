"""Find the network among the named arrays of a NumPy or MATLAB file, and its nodes' details."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.adjacency import check_size
from csa_core.network.matrices import matrix_entries
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import (
    MATRIX_LETTERS,
    MAX_ATTRIBUTES,
    MAX_LISTED_EDGES,
    Draft,
    array_draft,
    matrix_draft,
)
from csa_core.reading.options import Question
from csa_core.reading.size_limits import refuse_oversize
from csa_core.reading.tables.values import index_ids
from csa_core.words import listed

_MOST_LAYERS = 2000
_MOST_NODE_COLUMNS = 10
_BYTES_PER_EDGE = 16
_LABELS = re.compile(r"name|label|^(node_?)?ids?$|^nodes$|region|^rois?$", re.I)
_PLACES = re.compile(r"coord?|^(node_?)?(pos|positions?|xyz?)$", re.I)
_SQUARE, _EDGES, _TWO_MODE = "square matrix", "list of edges", "two-mode matrix"


def read_arrays(arrays: dict[str, Any], document: Document, first_index: int) -> Draft:
    """Read the one array that can be a network, or the one that ``member`` names.

    ``first_index`` is where the file's language starts to count, as in a list of edges.
    """
    matrices = dict(_matrices(arrays))
    kinds = {name: kind for name, matrix in matrices.items() if (kind := _kind(matrix))}
    if not kinds:
        held = listed([f"{quoted(name)} ({_size(array)})" for name, array in arrays.items()])
        raise InputError(
            f"The file holds no matrix and no list of edges{f', only {held}' if arrays else ''}. "
            "Save the network as a square matrix of numbers, or as two columns of nodes."
        )
    name = _choose(matrices, kinds, document)
    matrix, kind = matrices[name], kinds[name]
    document.log.facts["Array"] = f"{name}, a {kind} of {_size(matrix)}"
    others = {key: array for key, array in arrays.items() if key != name.partition("[")[0]}
    n_listed = max(matrix.shape) if kind == _EDGES else _n_entries(matrix)
    if n_listed > MAX_LISTED_EDGES:
        check_size(0, n_listed)
    refuse_oversize(_BYTES_PER_EDGE * n_listed, len(document.data))
    if kind == _EDGES:
        draft = _edge_draft(_upright(matrix), others, first_index, document)
    elif kind == _SQUARE:
        _describe_nodes(draft := array_draft(matrix), others)
    else:
        draft = _two_mode_draft(matrix, document)
    if others:
        document.log.notes.append(f"Ignored the other arrays: {listed([*map(quoted, others)])}.")
    return draft


def _matrices(arrays: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The arrays of two dimensions, and each layer of a stack of square matrices."""
    for name, array in arrays.items():
        array = array.squeeze() if array.ndim > 2 else array
        if array.ndim == 2:
            yield name, array
        elif array.ndim == 3 and array.shape[1] in (array.shape[0], array.shape[2]):
            is_last = array.shape[0] == array.shape[1]
            if len(set(array.shape)) == 1:  # a cube: take the way that makes a layer symmetric
                is_last = not np.array_equal(array[0], array[0].T)
            layers = np.moveaxis(array, 2, 0) if is_last else array
            for number, layer in enumerate(layers[:_MOST_LAYERS], 1):
                yield f"{name}[{number}]", layer


def _kind(matrix: Any) -> str | None:
    is_numeric, (n_rows, n_columns) = matrix.dtype.kind in "biufc", matrix.shape
    if min(matrix.shape) < 2:
        return None
    if is_numeric and n_rows == n_columns:
        return _SQUARE
    if isinstance(matrix, np.ndarray) and min(matrix.shape) <= 3:
        ends = _upright(matrix)[:, :2]
        if ends.dtype.kind in "US":
            return _EDGES
        is_whole = ends.dtype.kind in "iuf" and np.all((ends >= 0) & (ends == np.floor(ends)))
        if is_whole and 1 < float(ends.max()) < 2**63:
            return _EDGES
    return _TWO_MODE if is_numeric else None


def _choose(matrices: dict[str, Any], kinds: dict[str, str], document: Document) -> str:
    interpretation, wanted = document.interpretation, document.options.member
    # Inside an archive, the option names the file and then the array: "data.mat/A".
    file = interpretation.in_use.get("member")
    prefix = f"{file}/" if file else ""
    if file and wanted:
        wanted = wanted.partition(f"{document.name}/")[2] or None
    best = min(kinds.values(), key=(_SQUARE, _EDGES, _TWO_MODE).index)
    likely = [name for name, kind in kinds.items() if kind == best]
    if len(kinds) > 1:
        files = [name for name in interpretation.choices.get("member", []) if name != file]
        interpretation.choices["member"] = [prefix + name for name in kinds] + files
    if wanted is not None:
        if wanted not in kinds:
            raise InputError(
                f"The file has no matrix {quoted(wanted)}. Choose from: {listed(list(kinds))}."
            )
        likely = [wanted]
    if len(likely) > 1:
        more = f" These are the first 8 of {len(likely):,}." if len(likely) > 8 else ""
        raise Question(
            f"The file holds several arrays that could be the network. Which one is it?{more}",
            {f"{name} ({_size(matrices[name])})": {"member": prefix + name} for name in likely[:8]},
        )
    if len(kinds) > 1 or wanted:
        interpretation.in_use["member"] = prefix + likely[0]
    return likely[0]


def _size(array: Any) -> str:
    return " × ".join(f"{length:,}" for length in array.shape) or "one value"


def _n_entries(matrix: Any) -> int:
    return int(np.count_nonzero(matrix) if isinstance(matrix, np.ndarray) else matrix.nnz)


def _upright(array: Array) -> Array:
    """With an edge in each row; PyTorch Geometric has one in each column."""
    return array if array.shape[0] > array.shape[1] else array.T


def _edge_draft(rows: Array, others: dict[str, Any], first_index: int, document: Document) -> Draft:
    is_text = rows.dtype.kind in "US"
    ends = rows[:, :2].ravel() if is_text else rows[:, :2].astype(np.int64).ravel()
    if not is_text and (size := _size_by_others(others, ends, len(rows))):
        first = min(int(ends.min()), 1 if size == ends.max() else first_index)
        nodes = [str(i + first) for i in range(size)]
        draft = Draft(nodes, (ends - first).astype(np.int32).reshape(-1, 2))
        _describe_nodes(draft, others)
    else:
        cells = pa.array(_cells(ends), pa.string()) if is_text else pa.array(ends).cast(pa.string())
        if cells.null_count:
            raise InputError("An edge in the array has a blank end. Fill it in, or remove the row.")
        nodes, codes = index_ids(cells, document.log)
        draft = Draft(nodes, codes.reshape(-1, 2))
    columns = {"weight": rows[:, 2]} if rows.shape[1] == 3 else {}
    for name, array in list(others.items()):
        is_column = isinstance(array, np.ndarray) and len(rows) == array.size in array.shape
        if is_column and array.dtype.kind in "iuf" and re.search("edge|weight|^w$", name, re.I):
            columns[name] = others.pop(name).ravel()
    for name, column in columns.items():
        with suppress(ValueError):  # the third column may be text
            draft.weights[name] = column.astype(np.float64).copy
    return draft


def _size_by_others(others: dict[str, Any], ends: Array, n_edges: int) -> int:
    """The number of nodes, if another array seems to have a row for each; else 0."""
    lengths = {length for array in others.values() for length in array.shape} - {n_edges}
    least = int(ends.max()) + int(ends.min() == 0)
    size = min((length for length in lengths if least <= length <= 1.2 * least + 1), default=0)
    check_size(size, 0)
    return size


def _two_mode_draft(matrix: Any, document: Document) -> Draft:
    n_rows, n_columns = matrix.shape
    if _n_entries(matrix) > 0.95 * n_rows * n_columns and not document.options.project:
        raise InputError(
            f"The array of {_size(matrix)} has hardly any 0, so it holds measurements, not links. "
            "Compute the correlations between its rows or columns, and save those."
        )
    check_size(n_rows + n_columns, 0)
    nodes = [f"{side}{i + 1}" for side, n in (("R", n_rows), ("C", n_columns)) for i in range(n)]
    cells, values = matrix_entries(matrix)
    draft = matrix_draft(nodes, cells + np.array((0, n_rows), np.int32), values, None)
    return replace(draft, n_first=n_rows, letters=MATRIX_LETTERS)


def _describe_nodes(draft: Draft, others: dict[str, Any]) -> None:
    """Move the arrays with a row for each node out of ``others``, as labels and attributes."""
    size = len(draft.nodes)
    for name, array in list(others.items()):
        if not isinstance(array, np.ndarray) or array.dtype.kind not in "biufUS":
            continue
        if array.ndim > 2 or size not in array.shape or array.shape == (size, size):
            continue
        columns = (array.T if len(array) == size else array).reshape(-1, size)
        if len(columns) > min(_MOST_NODE_COLUMNS, MAX_ATTRIBUTES - len(draft.attributes)):
            continue
        del others[name]
        short = name.rpartition(".")[2]
        names = [short] if len(columns) == 1 else [f"{short} {i + 1}" for i in range(len(columns))]
        if len(columns) in (2, 3) and _PLACES.search(short):
            names = list("xyz"[: len(columns)])
        for title, column in zip(names, columns, strict=True):
            cells = _cells(column)
            is_naming = array.dtype.kind in "US" and len(set(cells)) > size / 2
            if draft.labels is None and is_naming and _LABELS.search(short):
                draft.labels = [cell or "" for cell in cells]
            else:
                draft.attributes[f"{name} {title}" if title in draft.attributes else title] = cells


def _cells(column: Array) -> list[Any]:
    """Plain values, with None for a blank. MATLAB stores whole numbers as floats."""
    if column.dtype.kind in "US":
        texts = (c if isinstance(c, bytes) else c.encode(errors="replace") for c in column.tolist())
        return [text.decode(errors="replace").strip() or None for text in texts]
    if column.dtype.kind != "f":
        return column.tolist()
    numbers = column.astype(np.float64).tolist()
    if all(abs(x) < 2**53 and x.is_integer() for x in numbers if math.isfinite(x)):
        return [int(x) if math.isfinite(x) else None for x in numbers]
    return [x if math.isfinite(x) else None for x in numbers]
