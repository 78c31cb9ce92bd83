"""What every reader returns: nodes and edges as the file lists them, before any tidying."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

import numpy as np
import pyarrow as pa

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.network.adjacency import MAX_EDGES, MAX_NODES, check_size
from csa_core.network.arcs import ways_of_rows
from csa_core.network.attributes import value_text
from csa_core.network.matrices import fold_mirrored, matrix_entries
from csa_core.reading.document import Document, quoted
from csa_core.words import counted, listed

MAX_NESTING = 100
MAX_ATTRIBUTES = 200
MAX_LISTED_EDGES = 2 * MAX_EDGES
"""A network at the limit may list each edge both ways."""
MATRIX_LETTERS = {"R": "rows", "C": "columns"}
_DETAILED_EDGES = 1000
_LABEL_KEYS = ("label", "name", "shared_name", "shared name", "title")


@dataclass
class NodeTable:
    name: str
    ids: list[str]
    labels: list[str] | None
    attributes: dict[str, Sequence[Any]]
    id_column: str = ""
    declares_nodes: bool = False
    """Whether it is the file's own list of nodes. If so, those without an edge join by default."""


@dataclass
class Draft:
    nodes: list[str]
    edges: Array
    """An (M, 2) array of positions in ``nodes``."""
    lines: Array | None = None
    """The line of each edge."""
    weights: dict[str, Callable[[], Array]] = field(default_factory=dict)
    """By name, what could serve as the edges' weights; only the one in use is parsed."""
    labels: list[str] | None = None
    attributes: dict[str, Sequence[Any]] = field(default_factory=dict)
    directed: bool | None = None
    """None if the file does not say whether the order of an edge's ends means anything."""
    two_way: Array | None = None
    """In a file of both arcs and undirected edges, true for the latter."""
    node_table: NodeTable | None = None
    layout: str | None = None
    """What a table turned out to hold, as a key of ``LAYOUTS``."""
    columns: list[str] = field(default_factory=list)
    """The names of all of an edge table's columns, so that a number can pick the weights."""
    n_first: int = 0
    """If the file says that it has two kinds of node, how many at the start are of the first."""
    letters: dict[str, str] = field(default_factory=dict)
    """If the file numbers two kinds apart: the letter put before each kind's ids, and its name."""
    clocks: list[str] = field(default_factory=list)
    """Those of the possible weights that look like times, and so serve only when chosen."""
    details: dict[str, Callable[[Array | slice], pa.Array]] = field(default_factory=dict)
    """By name, the text that some of the edges have in a column or attribute."""

    def with_edges(self, rows: Array) -> Draft:
        """Only these edges and their ends. A table's nodes come as its rows name them."""
        nodes, first = np.unique(self.edges[rows], return_index=True)
        if self.layout:
            nodes = nodes[np.lexsort((first, nodes >= self.n_first))]
        return self._part(rows, nodes)

    def with_nodes(self, keep: Array) -> Draft:
        return self._part(np.flatnonzero(keep[self.edges].all(axis=1)), np.flatnonzero(keep))

    def _part(self, rows: Array, nodes: Array) -> Draft:
        moved, kept = np.empty(len(self.nodes), np.int32), nodes.tolist()
        moved[nodes] = np.arange(len(nodes))
        return replace(
            self,
            nodes=[self.nodes[node] for node in kept],
            edges=moved[self.edges[rows]],
            lines=None if self.lines is None else self.lines[rows],
            weights={name: partial(_some, whole, rows) for name, whole in self._parsed.items()},
            labels=self.labels and [self.labels[node] for node in kept],
            attributes={
                name: [one[node] for node in kept] for name, one in self.attributes.items()
            },
            two_way=None if self.two_way is None else self.two_way[rows],
            n_first=int(np.sum(nodes < self.n_first)),
            details={name: partial(details_at, one, rows) for name, one in self.details.items()},
        )

    @lazy
    def _parsed(self) -> dict[str, Callable[[], Array]]:
        """So that many parts parse a column once."""
        return {name: cache(parse) for name, parse in self.weights.items()}

    def ways(self) -> Array | None:
        return None if self.directed is False else ways_of_rows(self.edges, self.two_way)


def _some(whole: Callable[[], Array], rows: Array) -> Array:
    return whole()[rows]


def details_at(whole: Callable[[Array], pa.Array], places: Array, rows: Array | slice) -> pa.Array:
    return whole(places[rows])


class DraftBuilder:
    """Collects a draft one node and one edge at a time."""

    def __init__(self, document: Document) -> None:
        self.directed: bool | None = None
        """Of the edges that are added from now on."""
        self._are_arcs = array("b")
        self._document = document
        self._position: dict[str, int] = {}
        self._declared: dict[int, Mapping[str, Any]] = {}
        self._twice: list[str] = []
        self._ends, self._lines = array("i"), array("i")
        self._weights: dict[str, tuple[array[int], array[float]]] = {}
        self._not_all_ones: set[str] = set()
        self._details: dict[str, dict[int, Any]] = {}
        self._is_choosing = document.options.chooses

    def position(self, node: str) -> int:
        position = self._position.setdefault(node, len(self._position))
        if position >= MAX_NODES:
            check_size(position + 1, 0)
        return position

    def add_node(self, node: str, values: Mapping[str, Any]) -> None:
        """Declare a node. A value called label, or else name, becomes its label."""
        position = self.position(node)
        if position in self._declared:
            self._twice.append(node)
            values = {**self._declared[position], **values}
        self._declared[position] = values

    def add_edge(self, source: str, target: str, values: Mapping[str, Any], line: int = 0) -> None:
        if self._is_choosing or len(self._lines) < _DETAILED_EDGES:
            self._add_details({name: [value] for name, value in values.items()})
        for name, value in values.items():
            if not math.isnan(weight := as_weight(value)):
                if name not in self._weights:
                    self._weights[name] = array("i"), array("d")
                rows, column = self._weights[name]
                rows.append(len(self._lines))
                column.append(weight)
                if weight != 1:
                    self._not_all_ones.add(name)
        self._ends.extend((self.position(source), self.position(target)))
        self._lines.append(line)
        self._are_arcs.append(bool(self.directed))
        if len(self._lines) > MAX_LISTED_EDGES:
            check_size(0, len(self._lines))

    def add_edges(
        self, sources: Array, targets: Array, columns: Mapping[str, Array], lines: Array
    ) -> None:
        """Many edges at once, from arrays of objects. A value is text, a number or None."""
        self._add_details(columns)
        for name, values in columns.items():
            try:
                weights = values.astype(np.float64)
            except (ValueError, OverflowError):
                weights = np.array([as_weight(value) for value in values])
            if len(known := np.flatnonzero(~np.isnan(weights))):
                rows, column = self._weights.setdefault(name, (array("i"), array("d")))
                rows.frombytes((known + len(self._lines)).astype(np.int32).tobytes())
                column.frombytes(weights[known].tobytes())
                if np.any(weights[known] != 1):
                    self._not_all_ones.add(name)
        ends = np.column_stack((sources, targets)).ravel().tolist()
        try:
            self._ends.fromlist([*map(self._position.__getitem__, ends)])
        except KeyError:
            self._ends.fromlist([*map(self.position, ends)])
        self._lines.fromlist(lines.tolist())
        self._are_arcs.frombytes(bytes([bool(self.directed)]) * len(lines))
        if len(self._lines) > MAX_LISTED_EDGES:
            check_size(0, len(self._lines))

    def _add_details(self, columns: Mapping[str, Iterable[Any]]) -> None:
        """All of an attribute that is to choose edges, and enough of the others to offer them."""
        for name, values in columns.items():
            if isinstance(name, str):
                rows = range(
                    len(self._lines),
                    MAX_LISTED_EDGES if self._document.options.names(name) else _DETAILED_EDGES,
                )
                self._details.setdefault(name, {}).update(zip(rows, values, strict=False))

    def finish(self, *, declares_all: bool = True) -> Draft:
        """The draft. With ``declares_all``, undeclared and twice-declared nodes are noted."""
        nodes = list(self._position)
        edges: Array = np.frombuffer(self._ends, np.int32).reshape(-1, 2)
        if declares_all:
            order = [*self._declared, *(i for i in range(len(nodes)) if i not in self._declared)]
            nodes, edges = [nodes[i] for i in order], np.argsort(order)[edges]
            self._note_declarations(nodes[len(self._declared) :])
        columns = self._columns(nodes)
        by_key = {name.lower(): name for name in reversed(columns)}
        named = [columns[by_key[key]] for key in _LABEL_KEYS if key in by_key]
        labels = [_first_text(values) for values in zip(*named, strict=True)]
        columns.pop(next((by_key[key] for key in _LABEL_KEYS if key in by_key), ""), None)
        are_arcs = np.frombuffer(self._are_arcs, bool)
        return Draft(
            nodes,
            edges,
            np.frombuffer(self._lines, np.int32) if any(self._lines[:1]) else None,
            {
                name: partial(_weight_column, *w, len(edges))
                for name, w in self._weights.items()
                if name in self._not_all_ones
            },
            labels or None,
            columns,
            bool(are_arcs.any()) or self.directed,
            ~are_arcs if are_arcs.any() else None,
            details={name: partial(_texts, one, len(edges)) for name, one in self._details.items()},
        )

    def _columns(self, nodes: list[str]) -> dict[str, Sequence[Any]]:
        rows = [self._declared.get(self._position[node], {}) for node in nodes]
        names = list(dict.fromkeys(name for row in rows for name in row))
        if len(names) > MAX_ATTRIBUTES:
            self._document.log.notes.append(
                f"Kept the first {MAX_ATTRIBUTES} of {len(names):,} node attributes."
            )
        columns = {
            name: [_attribute_value(row.get(name)) for row in rows]
            for name in names[:MAX_ATTRIBUTES]
        }
        return {name: c for name, c in columns.items() if any(value is not None for value in c)}

    def _note_declarations(self, undeclared: list[str]) -> None:
        for nodes, what in (
            (undeclared if self._declared else [], "Added {} named only by edges: {}."),
            (self._twice, "Merged {} declared again under the same id: {}."),
        ):
            if nodes:
                examples = listed([quoted(node) for node in nodes])
                self._document.log.notes.append(what.format(counted(len(nodes), "node"), examples))


def matrix_draft(nodes: list[str], cells: Array, values: Array, lines: Array | None) -> Draft:
    """A draft from a matrix's entries, in which a symmetric pair is one edge and not a repeat."""
    keep, directed = fold_mirrored(cells, values)
    weights = values[keep]
    named = {} if np.all(weights == 1) else {"value": lambda: weights}
    lines = None if lines is None else lines[keep]
    return Draft(nodes, cells[keep], lines, named, directed=directed)


def array_draft(matrix: Any, nodes: list[str] | None = None) -> Draft:
    """A draft from a square NumPy or SciPy matrix. Without names, nodes count from 1."""
    check_size(size := matrix.shape[0], 0)
    return matrix_draft(nodes or [str(i + 1) for i in range(size)], *matrix_entries(matrix), None)


def as_weight(value: object) -> float:
    """A number, or NaN for anything else."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return math.nan
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)
    except (ValueError, OverflowError):
        return math.nan


def as_value(text: str) -> str | int | float:
    """The number that ``text`` spells, or else the text. A code such as 007 stays text.

    >>> as_value("12"), as_value("1.5"), as_value("007"), as_value("nan")
    (12, 1.5, '007', 'nan')
    """
    digits = text.lstrip("+-")
    if len(text) > 30 or "_" in text or (digits[:1] == "0" and digits[1:2].isdigit()):
        return text
    if digits.isdecimal() and len(text) - len(digits) < 2:
        return int(text)
    return number if "," not in text and math.isfinite(number := as_weight(text)) else text


def declared_count(text: str, what: str) -> int:
    """The number of nodes that a header declares, refused before anything is allocated."""
    if not text.isdecimal():
        raise InputError(f"{what} is {quoted(text)}. It must be a whole number; correct the file.")
    check_size(count := int(text[:40]), 0)
    return count


def too_deep() -> InputError:
    return InputError(
        f"The file nests more than {MAX_NESTING} levels deep, which is the limit. "
        "Export the network again without nested groups."
    )


def _weight_column(rows: array[int], weights: array[float], n_edges: int) -> Array:
    column = np.full(n_edges, np.nan)
    column[np.asarray(rows)] = weights
    return column


def _texts(values: dict[int, Any], n_edges: int, rows: Array | slice) -> pa.Array:
    texts = (value_text(values.get(row)) for row in np.arange(n_edges)[rows].tolist())
    return pa.array((text.encode(errors="replace") for text in texts), pa.string())


def _first_text(values: Sequence[Any]) -> str:
    return next((" ".join(str(v).split()) for v in values if v not in (None, "")), "")


def _attribute_value(value: Any) -> Any:
    """Text, a number, a bool or None."""
    if isinstance(value, list) and not any(isinstance(item, list | dict) for item in value):
        return ", ".join(str(item) for item in value) or None
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if isinstance(value, str | int | float) and value != "" else None
