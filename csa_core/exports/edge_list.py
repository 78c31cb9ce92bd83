"""A network as a CSV edge list, which spreadsheets and ``read_network`` both read right."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.exports.columns import NOT_IN_ID, as_text, with_signs, writable_ids
from csa_core.exports.spreadsheet import cells, csv_file
from csa_core.network import Network
from csa_core.reading.tables.vocabulary import is_known
from csa_core.work.progress import blocks

# Readers of tables also change line ends, and take a backslash before a quote for an escape.
_UNFIT = NOT_IN_ID + r'|\r|\\"'
_LIKE_A_COMMENT = r"^([#%]|//|```)|---|==="


def edge_list_csv(network: Network, directed: bool | None = None) -> bytes:
    """One row per edge or arc. A node with no edge is linked to itself, as it counts in ALCC."""
    directed = network.is_directed_data if directed is None else directed
    links, weights = (
        network.arc_array() if directed else (network.edge_array(), network.edge_weights)
    )
    ids = writable_ids(network.nodes, _UNFIT, "NFD")
    alone = np.flatnonzero(network.degrees == 0)
    edges = np.concatenate((links, np.column_stack((alone, alone))))
    # The edge from a node called source to one called target would pass for a second header.
    like_header, header = edges[:, 0] == pc.index(ids, "source").as_py(), ["source", "target"]
    if directed and like_header.any():
        header = ["from", "to"]
    else:
        edges[like_header] = edges[like_header, ::-1]
    # Numbers go last, since a word below a column of them would pass for a total.
    from_number = np.asarray(pc.ascii_is_decimal(ids))[edges[:, 0]]
    order = np.argsort(from_number, kind="stable")
    edges = edges[order]
    # A column of 1.0, 2.0 beside one of 1, 2 would pass for the same ids, saved by pandas.
    like_float = np.asarray(pc.match_substring_regex(ids, r"^\d+\.0$"))[edges[:1]]
    # A first row such as name,name would pass for more of the header, unless it is repeated.
    is_loop = len(edges) > 0 and edges[0, 0] == edges[0, 1]
    if like_float.sum() == 1 or (is_loop and is_known(ids[edges[0, 0]].as_py())):
        edges = np.vstack((edges[0, like_float.argmax()].repeat(2), edges))
        order = np.append(len(links), order)
    if weights is not None:  # the rows that link a node to itself have none
        weights = np.append(weights, np.nan).take(order, mode="clip")

    per_node = [cells(ids)]
    if network.labels:
        header += ["source_label", "target_label"]
        per_node.append(cells(with_signs(as_text(network.labels), _UNFIT)))
    # A row that started with such an id would be skipped, so its number goes first.
    numbered = bool(pc.any(pc.match_substring_regex(ids, _LIKE_A_COMMENT)).as_py())

    def parts() -> Iterator[list[pa.Array]]:
        for rows in blocks(len(edges)):
            ends = edges[rows].T
            numbers = cells(pa.array(np.arange(ends.shape[1]) + rows.start + 1))
            part = [numbers] * numbered + [column.take(end) for column in per_node for end in ends]
            if weights is not None:
                part.append(cells(pa.array(weights[rows], from_pandas=True)))
            yield [*part, pa.repeat("Directed" if directed else "Undirected", len(numbers))]

    # Without a column Type, Gephi takes the edges as directed.
    header += ["weight"] * (weights is not None) + ["Type"]
    return csv_file(["row"] * numbered + header, parts())
