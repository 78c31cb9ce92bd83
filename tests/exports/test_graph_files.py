"""Exported networks read back the same, through read_network and through NetworkX."""

import io
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from csa_core import attack, read_network
from csa_core.datasets.generators import generate
from csa_core.exports.edge_list import edge_list_csv
from csa_core.exports.graph_xml import gexf, graphml
from csa_core.exports.tables import attack_columns
from csa_core.network import build_network
from tests.exports.studies import NAMES, as_graph, named_network, rows_of, unguarded


def networkx_edge_list(stream):
    rows = rows_of(stream.read())
    assert {row["Type"] for row in rows} == {"Undirected"}
    graph = nx.Graph([[unguarded(row[end]) for end in ("source", "target")] for row in rows])
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


FORMATS = {
    "csv": (edge_list_csv, networkx_edge_list),
    "graphml": (
        lambda network: graphml(network, attack_columns(attack(network, 1))),
        nx.read_graphml,
    ),
    "gexf": (lambda network: gexf(network, attack_columns(attack(network, 1))), nx.read_gexf),
}
each_format = pytest.mark.parametrize("suffix", FORMATS)


@pytest.fixture(scope="module")
def read_back(tmp_path_factory):
    def read(network, suffix):
        write, networkx_read = FORMATS[suffix]
        path = tmp_path_factory.getbasetemp() / f"exported.{suffix}"
        path.write_bytes(write(network))
        return read_network(path), networkx_read(io.BytesIO(path.read_bytes()))

    return read


def shape(graph):
    return set(graph), set(map(frozenset, graph.edges))


@each_format
@pytest.mark.parametrize("labels", [None, NAMES[::-1]])
def test_awkward_names_and_isolated_nodes_survive(read_back, suffix, labels):
    whole = named_network(labels=labels)
    result = attack(whole, 5, "max_degree")
    network = whole.drop_positions(result.order)
    assert np.count_nonzero(network.degrees == 0) > 1
    ours, theirs = read_back(network, suffix)
    assert shape(as_graph(ours)) == shape(theirs) == shape(as_graph(network))
    assert ours.alcc == pytest.approx(result.alcc[-1])
    assert nx.average_clustering(theirs) == pytest.approx(result.alcc[-1])
    if labels:
        assert ours.name_of(ours.position_of["🙂"]) == whole.name_of(NAMES.index("🙂"))
    if suffix != "csv":
        assert ours.nodes == tuple(theirs) == network.nodes


PIECES = [*"ab10 \t\r\n\0\x07\x1a\x85\xa0\u200b\ufeff\uffff\"'\\,;|:#%=-.{}()<&é🙂", "e\u0301"]
WORDS = ["source", "target", "Source", "row", "total", "1.0", "1", "---", "//", "a -> b", "nan"]
ids = st.one_of(
    st.lists(st.sampled_from(PIECES), max_size=4).map("".join),
    st.sampled_from(WORDS),
    st.text(st.characters(codec="utf-8"), max_size=3),
    st.integers(0, 9),
)


@st.composite
def networks(draw):
    nodes = draw(st.lists(ids, min_size=2, max_size=8, unique=True))
    pairs = st.sampled_from(list(combinations(range(len(nodes)), 2)))
    return build_network(nodes, np.array(draw(st.lists(pairs, min_size=1, max_size=14))))


@each_format
@settings(max_examples=120)
@given(network=networks())
@example(network=build_network(["source", "target", "x"], np.array([[0, 1], [1, 2], [0, 2]])))
@example(network=build_network([*"012345", "total"], np.array(nx.cycle_graph(6).edges)))
@example(network=build_network(["0", "source", "x", "target"], np.array([[0, 2]])))
@example(network=build_network(["1.0", "1"], np.array([[0, 1]])))
@example(network=build_network(["1", "2", "1.0"], np.array([[0, 2], [1, 2]])))
@example(network=build_network(["a;=1", "a;\t=1", "a\n@"], np.array([[0, 2], [1, 2]])))
@pytest.mark.slow
def test_no_id_changes_the_structure(read_back, suffix, network):
    ours, theirs = read_back(network, suffix)
    assert shape(as_graph(ours)) == shape(theirs)
    assert nx.is_isomorphic(theirs, as_graph(network))
    assert ours.alcc == pytest.approx(network.alcc)


@pytest.mark.slow
def test_rows_continue_across_blocks(read_back):
    network = generate("erdos_renyi", n=60_000, p=0.00003)
    assert network.n_edges > 50_000
    ours, theirs = read_back(network, "csv")
    assert (ours.n_nodes, ours.n_edges) == (len(theirs), theirs.size())
    assert shape(theirs) == shape(nx.relabel_nodes(as_graph(network), str))


def test_an_edge_list_holds_no_formula():
    rows = rows_of(edge_list_csv(named_network(labels=NAMES[::-1])))
    cells = {cell for row in rows for cell in row.values()}
    assert {"\t=1+1", "\t007"} <= cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)


@pytest.mark.parametrize(("write", "read"), [(graphml, nx.read_graphml), (gexf, nx.read_gexf)])
def test_the_whole_network_carries_typed_figures_and_attributes(write, read):
    attributes = {
        'town "<1>"': ["a\x01&b", None, None, None, None],
        "LCC": [1, 2, 3, 4, None],
        "size": [1, 2.5, float("nan"), None, None],
        "open": [True, False, None, None, None],
        "code": [10**30, 1, None, None, None],
    }
    edges = np.array([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    network = build_network("abcde", edges, labels=["Ä", "", "", "", ""], attributes=attributes)
    nodes = read(io.BytesIO(write(network, attack_columns(attack(network, 1))))).nodes
    nodes["a"].pop("viz", None)
    assert nodes["a"] == {
        "label": "Ä",
        "degree": 2,
        "triangles": 1,
        "lcc": 1.0,
        "critical": False,
        "effect_alone": pytest.approx(7 / 12 - 13 / 15),
        "lcc_after": 0.0,
        'town "<1>"': "a␁&b",
        "LCC (2)": 1,
        "size": 1.0,
        "open": True,
        "code": str(10**30),
    }
    hub = nodes["c"]
    assert (hub["label"], hub["critical"], hub["rank"]) == ("c", True, 1)
    assert (hub["lcc"], hub["effect"]) == pytest.approx((1 / 3, -13 / 15))
    assert "size" not in hub


def test_degree_is_the_kind_of_integer_that_cytoscape_needs():
    network = named_network()
    assert b'attr.name="degree" attr.type="int"' in graphml(
        network, attack_columns(attack(network, 1))
    )
    assert b'title="degree" type="integer"' in gexf(network, attack_columns(attack(network, 1)))


def positions_in_gexf(network):
    nodes = nx.read_gexf(io.BytesIO(gexf(network, {}))).nodes.values()
    return np.array([[node["viz"]["position"][axis] for axis in "xy"] for node in nodes])


def test_gexf_holds_the_files_own_positions_or_the_map_or_the_layout():
    def triangle(**attributes):
        return build_network("abc", np.array([[0, 1], [1, 2], [0, 2]]), attributes=attributes)

    own = positions_in_gexf(triangle(x=[0, 1e-4, 5], y=[7, -2, 3]))
    assert own.tolist() == [[0, 7], [1e-4, -2], [5, 3]]
    oslo, rome, lisbon = positions_in_gexf(triangle(lat=[60, 42, 39], lon=[11, 12, -9]))
    assert lisbon[0] < oslo[0] < rome[0]
    assert lisbon[1] < rome[1] < oslo[1]
    laid_out = positions_in_gexf(named_network())
    assert pdist(laid_out).min() > 20
