"""A network in a saved analysis: its nodes, edges, weights and origin, written and read."""

import io
import json
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network import Network, Origin, build_network
from csa_core.network.adjacency import check_size
from csa_core.network.arcs import BOTH, FORTH, Arcs
from csa_core.network.filters import SWITCHES, Filters
from csa_core.network.weights import CutOff, Weights, merge_weights
from csa_core.reading.filtering import filtered
from csa_core.work.progress import blocks, checkpoint
from csa_core.workspace import saved
from csa_core.workspace.saved.archive import (
    PLAIN,
    Archive,
    Record,
    as_json,
    damaged,
    parse,
    real_as_json,
)

_VALUES_PER_LINE = 2000
_MOST_ATTRIBUTES = 10_000


def describe_network(network: Network) -> dict[str, Any]:
    """The keys of ``ANALYSIS`` that are about the network."""
    switches, network = network.filters.switches, network.unfiltered
    origin, weights = network.origin, network.weights
    _check_is_text(list(network.attributes))
    return {
        "filters": switches,
        "network": {
            "nodes": network.n_nodes,
            "edges": network.n_edges,
            "alcc": network.alcc,
            "has_labels": network.labels is not None,
            "attributes": list(network.attributes),
            "weights": weights
            and {
                "pairs": len(weights.values),
                "name": weights.name,
                "combine": weights.combine,
                "min_weight": real_as_json(weights.cut_off.min_weight),
                "density": weights.cut_off.density,
                "absolute": weights.cut_off.absolute,
                "threshold": real_as_json(weights.threshold),
                "has_arc_weights": weights.of_arcs is not None,
            },
            "arcs": network.arcs and {"is_meant": network.arcs.is_meant},
        },
        "origin": {
            "name": origin.name,
            "facts": origin.facts,
            "notes": origin.notes,
            "credit": origin.credit,
            "self_loops": origin.self_loops,
            "repeated_edges": origin.repeats,
        },
    }


def network_members(network: Network) -> dict[str, Iterable[bytes]]:
    """With weights, ``EDGES`` holds every weighted pair, those below the cut-off too."""
    network = network.unfiltered
    weights, arcs = network.weights, network.arcs
    members: dict[str, Iterable[bytes]] = {saved.NODES: _node_lines(network)}
    for name, values, kind in (
        (saved.EDGES, network.pairs, saved.POSITION),
        (saved.WEIGHTS, weights.values if weights else None, saved.WEIGHT),
        (saved.ARC_WEIGHTS, weights.of_arcs if weights else None, saved.WEIGHT),
        (saved.ARCS, arcs.ways if arcs else None, "u1"),
    ):
        members |= {} if values is None else {name: _packed(values, kind)}
    return members


def _packed(values: Array, kind: str) -> Iterator[bytes]:
    return (values[rows].astype(kind).tobytes() for rows in blocks(len(values)))


def _node_lines(network: Network) -> Iterator[bytes]:
    """Many short lines, as parsing one long one would hold the GIL for seconds."""
    labels = [network.labels] if network.labels else []
    columns = [network.nodes, *labels, *network.attributes.values()]
    for rows in blocks(network.n_nodes, _VALUES_PER_LINE // len(columns) + 1):
        _check_is_text(network.nodes[rows])
        yield as_json([list(column[rows]) for column in columns])


def _check_is_text(ids: Iterable[Hashable]) -> None:
    """``as_json`` writes a question mark for a lone surrogate, which could merge two ids."""
    try:
        json.dumps(ids, ensure_ascii=False, default=str).encode()
    except UnicodeEncodeError as error:
        raise InputError(
            f"An id or a name holds {error.object[error.start]!a}, which is not a character, so it "
            "cannot be saved. Read the data in its own encoding, or rename it."
        ) from None


def read_network(archive: Archive, analysis: Record) -> Network:
    record, origin = analysis.record("network"), _origin(analysis.record("origin"))
    n_nodes, n_edges = record.whole("nodes", 1), record.whole("edges")
    check_size(n_nodes, n_edges)
    names = record.list_of("attributes", str, _MOST_ATTRIBUTES)
    has_labels = record.get("has_labels", bool)
    ids, *columns = _node_columns(archive, n_nodes, 1 + has_labels + len(names))
    labels = columns.pop(0) if has_labels else None
    if labels and set(map(type, labels)) != {str}:
        raise damaged("a label is not text")
    if len(set(names)) < len(names):
        raise damaged("two attributes have the same name")
    if record.get("weights", dict, type(None)) is None:
        weights, edges = None, read_positions(archive, saved.EDGES, n_nodes, 2 * n_edges)
    else:
        weights = _weights(archive, record.record("weights"), n_nodes)
        edges = weights.pairs[weights.kept]
    attributes = dict(zip(names, columns, strict=True))
    network = build_network(
        _distinct(ids), edges, labels=labels, attributes=attributes, weights=weights
    )
    if network.n_edges != n_edges:
        raise damaged("an edge is repeated or links a node to itself")
    network = replace(network, origin=origin, arcs=_arcs(archive, record, network))
    if abs(network.alcc - record.number("alcc")) > saved.TOLERANCE:
        raise damaged("the network does not have the stated ALCC")
    switches = analysis.record("filters")
    if switches.values.keys() - set(SWITCHES):
        raise damaged("a filter is unknown")
    chosen = {name: switches.get(name, bool) for name in switches.values}
    return filtered(network, Filters(network.cut_off, **chosen))


def _arcs(archive: Archive, record: Record, network: Network) -> Arcs | None:
    if record.values.get("arcs") is None:
        return None
    count = len(network.weights.values) if network.weights else network.n_edges
    ways = np.frombuffer(archive.read(saved.ARCS, count), np.uint8)
    if not np.all((ways >= FORTH) & (ways <= BOTH)):
        raise damaged("a pair has no arc")
    return Arcs(ways, record.record("arcs").get("is_meant", bool))


def _weights(archive: Archive, record: Record, n_nodes: int) -> Weights:
    count = record.whole("pairs")
    pairs = read_positions(archive, saved.EDGES, n_nodes, 2 * count).reshape(-1, 2)
    values = np.frombuffer(archive.read(saved.WEIGHTS, 8 * count), saved.WEIGHT)
    weights = merge_weights(pairs, values, record.get("name", str))
    if len(weights.values) < count:
        raise damaged("an edge is repeated or links a node to itself")
    limits = record.real_or_none("min_weight"), record.real_or_none("density")
    try:
        cut_off = CutOff(*limits, record.get("absolute", bool))
    except InputError:
        raise damaged("the cut-off has a bad value") from None
    threshold = record.real_or_none("threshold")
    if cut_off.is_set == (threshold is None):
        raise damaged("the cut-off and its threshold disagree")
    if record.values.get("has_arc_weights"):
        of_arcs = np.frombuffer(archive.read(saved.ARC_WEIGHTS, 16 * count), saved.WEIGHT)
        weights = replace(weights, of_arcs=of_arcs.reshape(-1, 2))
    return replace(
        weights, combine=record.get("combine", str), cut_off=cut_off, threshold=threshold
    )


def _node_columns(archive: Archive, n_nodes: int, n_columns: int) -> list[list[Any]]:
    columns: list[list[Any]] = [[] for _ in range(n_columns)]
    stream = io.BytesIO(archive.read(saved.NODES))
    while line := stream.readline(saved.MAX_LINE_BYTES):
        block = parse(line)
        if not isinstance(block, list) or list(map(type, block)) != [list] * n_columns:
            raise damaged(f"a line of {saved.NODES} does not have the stated columns")
        if any(set(map(type, values)) - PLAIN for values in block[1:]):
            raise damaged("a label or an attribute is of the wrong kind")
        block[0] = [read_id(value) for value in block[0]]
        for column, values in zip(columns, block, strict=True):
            column += values
        if not block[0] or any(not len(columns[0]) == len(c) <= n_nodes for c in columns):
            raise damaged(f"{saved.NODES} does not have one value for each node")
        checkpoint(0.0)
    if len(columns[0]) < n_nodes:
        raise damaged(f"{saved.NODES} has too few nodes")
    return columns


def _distinct(ids: list[Hashable]) -> list[Hashable]:
    seen: set[Hashable] = set()
    for rows in blocks(len(ids)):
        seen.update(ids[rows])
    if len(seen) < len(ids):
        raise damaged("two nodes have the same id")
    return ids


def read_id(value: Any, depth: int = 0) -> Hashable:
    if isinstance(value, str | int | float) and value == value:
        return value
    if isinstance(value, list) and depth < 10:
        return tuple(read_id(part, depth + 1) for part in value)
    raise damaged("an id is neither text, a number nor a list of those")


def read_positions(archive: Archive, name: str, n_nodes: int, count: int | None = None) -> Array:
    content = archive.read(name, None if count is None else 4 * count)
    positions = np.frombuffer(content, saved.POSITION, len(content) // 4).astype(np.int32)
    if len(positions) and not 0 <= positions.min() <= positions.max() < n_nodes:
        raise damaged(f"{name} names a node that does not exist")
    return positions


def _origin(record: Record) -> Origin:
    facts = record.list_of("facts", list)
    if any(list(map(type, fact)) != [str, str] for fact in facts):
        raise damaged("“facts” does not hold pairs of text")
    return Origin(
        name=record.get("name", str),
        facts=tuple((name, value) for name, value in facts),
        notes=tuple(record.list_of("notes", str)),
        credit=record.get("credit", str),
        self_loops=record.whole("self_loops"),
        repeats=record.whole("repeated_edges"),
    )
