"""Take other libraries' graphs, frames and matrices apart, and put a NetworkX graph together."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from csa_core.checks import shown
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.ids import index_pairs, wrong_type
from csa_core.network.matrices import fold_mirrored, matrix_entries
from csa_core.words import listed

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


@dataclass
class Parts:
    nodes: Sequence[Hashable]
    edges: Array
    """An (M, 2) array of positions in ``nodes``."""
    weights: Array | None = None
    directed: bool | None = False
    """None if the order of an edge's ends may or may not be meant."""
    labels: list[str] | None = None
    attributes: dict[str, Sequence[Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def parts_of_edges(pairs: Any) -> Parts:
    weights = None
    if hasattr(pairs, "columns") and hasattr(pairs, "iloc") and pairs.shape[1] > 2:
        pairs, weights = _ends_and_weights(pairs)
    nodes, edges = index_pairs(pairs)
    if not nodes:
        raise InputError("There are no edges. Give at least one pair of nodes.")
    return Parts(nodes, edges.reshape(-1, 2), weights, None)


def parts_of_graph(graph: nx.Graph) -> Parts:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise wrong_type("a NetworkX graph", graph)
    if len(graph) == 0:
        raise InputError("The graph has no nodes. Add nodes and edges to it first.")
    position = {node: i for i, node in enumerate(graph)}
    ends, weights = [], []
    for u, v, weight in graph.edges(data="weight"):
        ends += [position[u], position[v]]
        weights.append(math.nan if weight is None else _as_float(weight))
    parts = Parts(list(position), np.array(ends, np.int32).reshape(-1, 2), np.array(weights))
    parts.directed = graph.is_directed()
    parts.labels = ["" if label is None else str(label) for _, label in graph.nodes(data="label")]
    rows, unfit = [row for _, row in graph.nodes(data=True)], []
    for name in dict.fromkeys(name for row in rows for name in row if name != "label"):
        column = [_plain(row.get(name)) for row in rows]
        if all(isinstance(value, str | int | float | None) for value in column):
            parts.attributes[str(name)] = column
        else:
            unfit.append(shown(name))
    if unfit:
        parts.notes.append(
            f"Left out node attributes that are not text or numbers: {listed(unfit)}."
        )
    return parts


def parts_of_matrix(matrix: Any) -> Parts:
    if hasattr(matrix, "is_directed") or hasattr(matrix, "n_edges"):
        raise wrong_type("a matrix", matrix)
    given, nodes = matrix, None
    try:
        matrix = matrix if hasattr(matrix, "shape") else np.asarray(matrix)
    except ValueError:
        raise InputError("The matrix's rows differ in length. Give a square matrix.") from None
    if not matrix.shape:
        raise wrong_type("a matrix", given)
    if len(matrix.shape) != 2 or not matrix.shape[0] == matrix.shape[1] > 0:
        raise InputError(
            f"The matrix has shape {matrix.shape}. Give a square one, with a row and a column "
            "for each node; a frame's labels belong in its index. "
            "For edges, use Network.from_edges."
        )
    if hasattr(matrix, "iloc"):
        nodes, matrix = _labels_and_values(matrix)
    cells, values = matrix_entries(matrix)
    keep, directed = fold_mirrored(cells, values)
    return Parts(nodes or range(matrix.shape[0]), cells[keep], values[keep], directed)


def _ends_and_weights(frame: pd.DataFrame) -> tuple[pd.DataFrame, Array]:
    """The column called weight or else the third, and the two that hold the ends."""
    if frame.index.equals(frame.columns) and all(kind.kind in "biuf" for kind in frame.dtypes):
        raise wrong_type("pairs of nodes", frame)
    names = [str(name).lower() for name in frame.columns]
    ends = [names.index(name) for name in ("source", "target") if name in names]
    others = [i for i in range(len(names)) if len(ends) < 2 or i not in ends]
    weight = names.index("weight") if "weight" in names else others[-1]
    ends = ends if len(ends) == 2 else [i for i in others if i != weight]
    if len(ends) > 2 or (len(names) > 3 and "weight" not in names):
        raise InputError(
            f"The frame has {len(names):,} columns. Give two for the ends and perhaps a third for "
            "the weights, or call three of them source, target and weight."
        )
    return frame.iloc[:, ends], _numbers(frame.iloc[:, [weight]], "column of weights")[:, 0]


def _labels_and_values(frame: pd.DataFrame) -> tuple[list[Hashable], Array]:
    """A square frame's labels, and its values with the columns in the order of the rows."""
    rows, columns, values = frame.index.tolist(), frame.columns.tolist(), _numbers(frame, "matrix")
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise InputError("The matrix has a label twice. Give each node a label of its own.")
    # A frame that was read from CSV has numbers in its index, and the same as text above.
    for spelled in (lambda label: label, str):
        place = {spelled(label): i for i, label in enumerate(columns)}
        if set(map(spelled, rows)) == place.keys() and len(place) == len(rows):
            return rows, values[:, [place[spelled(label)] for label in rows]]
    unlabelled = list(range(len(rows)))
    if unlabelled not in (rows, columns):
        raise InputError(
            f"The matrix's rows ({listed(rows, 3)}) and columns ({listed(columns, 3)}) have "
            "different labels. Give both the same nodes."
        )
    return columns if rows == unlabelled else rows, values


def _numbers(frame: pd.DataFrame, what: str) -> Array:
    try:
        if not any(kind.kind in "cmM" for kind in frame.dtypes):
            return frame.astype("Float64").to_numpy(np.float64, na_value=np.nan)
    except (TypeError, ValueError):
        pass
    raise InputError(f"The {what} holds values that are not real numbers. Give only numbers there.")


def _as_float(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def graph_of_parts(parts: Parts) -> nx.Graph:
    import networkx as nx

    graph, nodes = nx.DiGraph() if parts.directed else nx.Graph(), parts.nodes
    graph.add_nodes_from(nodes)
    labels = [label or None for label in parts.labels or ()]
    for name, column in (*parts.attributes.items(), ("label", labels)):
        for node, value in zip(nodes, column, strict=False):
            if value is not None:
                graph.nodes[node][name] = value
    weights = [math.nan] * len(parts.edges) if parts.weights is None else parts.weights.tolist()
    graph.add_edges_from(
        (nodes[u], nodes[v], {} if math.isnan(weight) else {"weight": weight})
        for (u, v), weight in zip(parts.edges.tolist(), weights, strict=True)
    )
    return graph
