"""Tell which network a node table belongs to, and add one to a network whose file is gone."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np

from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.reading.document import Document, File
from csa_core.reading.draft import Draft
from csa_core.reading.log import Log
from csa_core.reading.options import Options
from csa_core.reading.pipeline import read_node_file
from csa_core.reading.tables.ends import MEASUREMENT_TABLE, NODE_TABLE
from csa_core.reading.tables.node_table import join_node_table, kind_described

_LEAST_SHARE = 0.5
"""A table joins unasked only if it has a row for this share of the nodes."""


def describes_nodes(error: InputError) -> bool:
    """Whether the reader refused a table, or asked, because each of its rows is about one node."""
    return str(error).startswith((NODE_TABLE.partition("{")[0], MEASUREMENT_TABLE))


def best_table(network: Network, tables: Sequence[File]) -> File | None:
    """The table that fits the network. Of equals, the one whose name is most like its own."""

    def rank(table: File) -> tuple[float, float]:
        likeness = SequenceMatcher(None, table.name, network.origin.name).ratio()
        return _share_listed(network, table), likeness

    ranks = [rank(table) for table in tables]
    return tables[ranks.index(max(ranks))] if ranks and max(ranks)[0] >= _LEAST_SHARE else None


def with_node_table(network: Network, file: File) -> Network:
    """The same nodes and edges, with the table's labels and attributes."""
    draft, origin = _draft_of(network), network.origin
    document = Document(*file, Options(include_unlinked=False), Log(dict(origin.facts)))
    table = read_node_file(file, draft, document.log)
    join_node_table(draft, table, document, kind_described(table, draft, document)[1])
    notes = tuple(dict.fromkeys((*origin.notes, *document.log.notes)))
    return replace(
        network,
        labels=tuple(draft.labels) if draft.labels and any(draft.labels) else None,
        attributes=draft.attributes,
        origin=replace(origin, facts=tuple(document.log.facts.items()), notes=notes),
    )


def _share_listed(network: Network, file: File) -> float:
    draft = _draft_of(network)
    try:
        table = read_node_file(file, draft, Log())
    except InputError:
        return 0.0
    letter = kind_described(table, draft, Document(*file, Options()))[1]
    nodes = {node.removeprefix(letter) for node in draft.nodes if node.startswith(letter)}
    return len(nodes.intersection(table.ids)) / len(nodes)


def _draft_of(network: Network) -> Draft:
    nodes = [str(node) for node in network.nodes]
    has_letters = all(node[:1] in ("L", "R", "C") and node[1:].isdecimal() for node in nodes)
    return Draft(
        nodes,
        np.empty((0, 2), np.int32),
        labels=list(network.labels) if network.labels else None,
        attributes=dict(network.attributes),
        letters={node[0]: node[0] for node in nodes if has_letters},
    )
