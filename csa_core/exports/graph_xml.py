"""A network as GraphML or GEXF, with its nodes in their order.

NetworkX's writers would take half a minute over a million edges, holding the GIL, and they
write control characters that no XML parser accepts.
"""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.exports.columns import (
    NOT_IN_ID,
    NOT_IN_XML,
    as_bytes,
    as_text,
    joined,
    with_signs,
    writable_ids,
)
from csa_core.exports.tables import Columns, node_names
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.edge_names import find_edges
from csa_core.version import __version__
from csa_core.views.large_layout import estimate_seconds
from csa_core.views.placing import given_placings, laid_out
from csa_core.work.progress import blocks

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_WEIGHT_KEY = '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
_TYPES = {pa.bool_(): "boolean", pa.int32(): "int", pa.int64(): "long", pa.float64(): "double"}
_IN_GEXF = {"int": "integer"}
# Tabs and line ends are escaped too, since a parser turns them into spaces in an attribute.
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {
    mark: f"&#{ord(mark)};" for mark in "\t\n\r"
}
_MOST_LAYOUT_SECONDS = 10
_NONE: Columns = {}
_SPACING = 80
"""Between nodes, if they were spread evenly. Gephi gives a node a radius of 10."""


def xml_ids(network: Network) -> pa.Array:
    """The nodes' ids as both formats hold them."""
    return writable_ids(network.nodes, NOT_IN_ID)


def graphml(
    network: Network, columns: Columns, of_edges: Columns = _NONE, directed: bool | None = None
) -> bytes:
    """The network, with one value per node from each of ``columns``, and per edge ``of_edges``.

    Unless told, it is ``directed`` if its data is known to be.
    """
    directed = network.is_directed_data if directed is None else directed
    ids = _escaped(xml_ids(network))
    if network.labels:
        columns = {"label": node_names(network), **columns}
    # Gephi knows a label by its key, and other tools by its name.
    keys = ["label" if name == "label" else f"d{i}" for i, name in enumerate(columns)]
    head = (
        f'{_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        + "".join(
            f'<key id="{key}" for="node" attr.name="{name}" attr.type="{kind}"/>\n'
            for key, (name, kind) in zip(keys, _declared(columns), strict=True)
        )
        + _WEIGHT_KEY * (network.weights is not None)
        + "".join(
            f'<key id="e{i}" for="edge" attr.name="{name}" attr.type="{kind}"/>\n'
            for i, (name, kind) in enumerate(_declared(of_edges))
        )
        + f'<graph id="network" edgedefault="{"un" * (not directed)}directed">\n'
    )

    def nodes() -> Iterator[bytes]:
        for rows in blocks(len(ids)):
            values = [
                joined(f'<data key="{key}">', _escaped(column[rows]), "</data>").fill_null("")
                for key, column in zip(keys, columns.values(), strict=True)
            ]
            yield as_bytes(joined('<node id="', ids[rows], '">', *values, "</node>\n"))

    def edges() -> Iterator[bytes]:
        for _, ends, weights, values in _edges(network, ids, of_edges, directed):
            data = [("weight", weights), *((f"e{i}", one) for i, one in enumerate(values))]
            parts = [
                joined(f'<data key="{key}">', one, "</data>").fill_null("") for key, one in data
            ]
            yield as_bytes(joined("<edge", *ends, ">", *parts, "</edge>\n"))

    return b"".join((head.encode(), *nodes(), *edges(), b"</graph>\n</graphml>\n"))


def gexf(
    network: Network, columns: Columns, of_edges: Columns = _NONE, directed: bool | None = None
) -> bytes:
    """As ``graphml``, but in GEXF 1.2 and with positions."""
    directed = network.is_directed_data if directed is None else directed
    points = _positions(network)
    ids, labels = _escaped(xml_ids(network)), _escaped(node_names(network))
    head = (
        f'{_DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" '
        'xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">\n'
        f"<meta><creator>csa {__version__}</creator></meta>\n"
        f'<graph defaultedgetype="{"un" * (not directed)}directed" mode="static">\n'
        + _gexf_declarations("node", columns)
        + _gexf_declarations("edge", of_edges) * bool(of_edges)
        + "<nodes>\n"
    )

    def nodes() -> Iterator[bytes]:
        for rows in blocks(len(ids)):
            values = _gexf_values(column[rows] for column in columns.values())
            start = '<node id="', ids[rows], '" label="', labels[rows], '"><attvalues>'
            place = ""
            if points is not None:
                x, y = map(pa.array, points[rows].T)
                place = joined('<viz:position x="', x, '" y="', y, '" z="0"/>')
            yield as_bytes(joined(*start, *values, "</attvalues>", place, "</node>\n"))

    def edges() -> Iterator[bytes]:
        for numbers, ends, weights, values in _edges(network, ids, of_edges, directed):
            weight = joined(' weight="', weights, '"').fill_null("")
            rest = (
                ("><attvalues>", *_gexf_values(values), "</attvalues></edge>") if values else ["/>"]
            )
            yield as_bytes(joined('<edge id="', numbers, '"', *ends, weight, *rest, "\n"))

    middle, end = b"</nodes>\n<edges>\n", b"</edges>\n</graph>\n</gexf>\n"
    return b"".join((head.encode(), *nodes(), middle, *edges(), end))


def _gexf_declarations(owner: str, columns: Columns) -> str:
    lines = (
        f'<attribute id="{key}" title="{name}" type="{_IN_GEXF.get(kind, kind)}"/>\n'
        for key, (name, kind) in enumerate(_declared(columns))
    )
    return f'<attributes class="{owner}">\n{"".join(lines)}</attributes>\n'


def _gexf_values(columns: Iterable[pa.Array]) -> list[pa.Array]:
    return [
        joined(f'<attvalue for="{key}" value="', _escaped(column), '"/>').fill_null("")
        for key, column in enumerate(columns)
    ]


def _positions(network: Network) -> Array | None:
    """Where the drawings put the nodes, with y upwards; None if a layout would take too long."""
    kind, placing = next(iter(given_placings(network).items()), ("", None))
    if not placing and estimate_seconds(network) > _MOST_LAYOUT_SECONDS:
        return None
    points = (placing or laid_out(network)).points * (1, -1)
    if kind == "file":
        return points
    points -= points.mean(axis=0)
    return (points * _SPACING * len(points) ** 0.5 / (np.ptp(points) or 1)).round(2)


def _declared(columns: Columns) -> list[tuple[str, str]]:
    names = _escaped(as_text(list(columns))).to_pylist()
    kinds = [_TYPES.get(column.type, "string") for column in columns.values()]
    return list(zip(names, kinds, strict=True))


def _edges(
    network: Network, ids: pa.Array, columns: Columns, directed: bool
) -> Iterator[tuple[pa.Array, tuple[str | pa.Array, ...], pa.Array, list[pa.Array]]]:
    """For each block of edges or arcs: their numbers, ends, weights and other values."""
    edges, weights = (
        network.arc_array() if directed else (network.edge_array(), network.edge_weights)
    )
    for rows in blocks(len(edges)):
        sources, targets = (ids.take(end) for end in edges[rows].T)
        places = find_edges(network, edges[rows]) if columns else None
        yield (
            pa.array(np.arange(len(sources)) + rows.start),
            (' source="', sources, '" target="', targets, '"'),
            pa.array(
                np.full(len(sources), np.nan) if weights is None else weights[rows],
                from_pandas=True,
            ),
            [column.take(places) for column in columns.values()],
        )


def _escaped(column: pa.Array) -> pa.Array:
    if column.type in _TYPES:
        return column
    column = with_signs(column, NOT_IN_XML)
    for mark, escape in _ESCAPES.items():
        column = pc.replace_substring(column, mark, escape)
    return column
