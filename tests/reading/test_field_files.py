"""The tables of several fields give the network that they were written from."""

import io

import networkx as nx
import pytest

from csa_core import Question, read_network
from tests.reading.field_files import MAKERS, MEASUREMENTS, groups, matrix, measurements


def read_text(text, **options):
    return read_network(io.StringIO(text), **options)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("kind", [kind for kind in MAKERS if kind not in MEASUREMENTS])
def test_a_table_gives_its_network_without_a_question(kind, seed):
    text, edges, options = MAKERS[kind](kind, seed)
    network, graph = read_text(text, **options), nx.Graph(edges)
    degrees = network.degrees[network.degrees > 0].tolist()
    assert sorted(degrees) == sorted(degree for _, degree in graph.degree)
    assert network.n_triangles == sum(nx.triangles(graph).values()) // 3


@pytest.mark.parametrize("kind", MEASUREMENTS)
def test_measurements_are_named_as_such(kind):
    with pytest.raises(Question, match="table of measurements"):
        read_text(measurements(kind, 0).text)


@pytest.mark.parametrize("kind", ["a blank diagonal", "a blank diagonal, no labels"])
def test_a_blank_diagonal_costs_no_node(kind):
    assert read_text(matrix(kind, 0, size=12).text).n_nodes == 12


@pytest.mark.parametrize("kind", ["no labels", "no row labels", "no column labels"])
def test_memberships_that_lack_labels_offer_both_projections(kind):
    text, _, options = groups(f"clubs, {kind}", 0)
    with pytest.raises(Question, match="two kinds of node") as asked:
        read_text(text)
    assert options in asked.value.answers.values()


@pytest.mark.parametrize("header", ["source,source", "id,id", "Gene,Gene"])
def test_two_columns_may_have_one_name(header):
    text = f"{header},n\n1,3,3\n1,4,1\n{header},n\n2,4,5\n3,4,4\n"
    network = read_text(text)
    assert (network.nodes, network.n_edges) == (("1", "3", "4", "2"), 4)
    name = header.partition(",")[0]
    assert dict(network.origin.facts)["Columns"] == f"{name} and {name} (2)"
