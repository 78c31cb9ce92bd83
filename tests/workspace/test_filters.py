"""Every filtered network comes from the whole one, wherever it is asked for."""

import io
import random

import networkx as nx
import pytest

import csa_core as csa
from csa_core.analysis.cut_offs import at_cut_offs
from csa_core.network.weights import CutOff
from csa_core.reading.filtering import at_cut_off


def largest_at(graph, weight):
    cut = nx.empty_graph(graph)
    cut.add_edges_from((u, v) for u, v, w in graph.edges(data="weight") if w >= weight)
    return cut.subgraph(max(nx.connected_components(cut), key=len))


@pytest.mark.parametrize("seed", range(4))
def test_any_route_to_a_largest_component_gives_that_of_networkx(seed, tmp_path):
    graph, draw = nx.les_miserables_graph(), random.Random(seed)
    text = nx.to_pandas_edgelist(graph).to_csv(index=False)
    network = csa.read_network(io.StringIO(text), min_weight=9, largest_component=True)
    for weight in draw.sample(range(1, 8), 3):
        csa.save(tmp_path / "work.csa", {"ties": network})
        reopened = csa.load(tmp_path / "work.csa").networks["ties"]
        assert reopened.origin.notes == network.origin.notes
        n_strong = sum(w >= weight for *_, w in graph.edges(data="weight"))
        network = at_cut_off(reopened, CutOff(weight))
        by_density = at_cut_off(network, CutOff(density=n_strong / (77 * 76 / 2)))
        expected = largest_at(graph, weight)
        for found in (network, by_density, *at_cut_offs(reopened, [weight]).values()):
            assert nx.utils.edges_equal(found.to_networkx().edges, expected.edges)
            assert found.alcc == pytest.approx(nx.average_clustering(expected))
            assert sum("largest component" in note for note in found.origin.notes) == 1
