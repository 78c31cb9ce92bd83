"""What other tools write is read back exactly, and no damage gets past InputError."""

import csv
import io
import json
import random
from contextlib import suppress
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import mmwrite

from csa_core import InputError
from csa_core.reading.document import File
from csa_core.reading.formats.registry import FORMATS
from csa_core.reading.options import COMBINE, LAYOUTS, Options
from csa_core.reading.pipeline import read_file
from tests.reading import field_files, samples
from tests.reading.samples import edges_of, pairs

names = st.text("ab7 0,;'\"<&|é名😀", min_size=1, max_size=5).filter(
    lambda s: s == " ".join(s.split())
)


@st.composite
def graphs(draw):
    nodes = draw(st.lists(names, min_size=5, max_size=9, unique=True))
    graph = nx.gnp_random_graph(len(nodes), 0.5, seed=draw(st.integers(0, 999)))
    graph.add_edges_from([(0, 1), (1, 2)])
    return nx.relabel_nodes(graph, dict(enumerate(nodes)))


def read_back(content, name="network", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_file(File(name, data), Options(**options))


def written(write, graph):
    write(graph, stream := io.BytesIO())
    return stream.getvalue()


WRITERS = {
    "graphml": lambda graph: written(nx.write_graphml, graph),
    "gexf": lambda graph: written(nx.write_gexf, graph),
    "gml": lambda graph: written(nx.write_gml, graph),
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)),
    "matrix": lambda graph: nx.to_pandas_adjacency(graph).to_csv(),
}


@pytest.mark.parametrize("form", WRITERS)
@settings(max_examples=25)
@given(graph=graphs())
@pytest.mark.slow
def test_any_names_survive_every_writer(form, graph):
    network = read_back(WRITERS[form](graph))
    assert [network.name_of(i) for i in range(network.n_nodes)] == list(graph)
    assert edges_of(network) == pairs(graph.edges)
    assert network.alcc == pytest.approx(nx.average_clustering(graph))


@settings(max_examples=150)
@given(
    graph=graphs(),
    separator=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    order=st.permutations(range(3)),
    codec=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
@pytest.mark.slow
def test_any_names_survive_csv(graph, separator, quoting, order, codec):
    table = [("source", "target", "weight"), *[(u, v, 0.5) for u, v in graph.edges]]
    writer = csv.writer(stream := io.StringIO(), delimiter=separator, quoting=quoting)
    writer.writerows([row[i] for i in order] for row in table)
    assert edges_of(read_back(stream.getvalue().encode(codec))) == pairs(graph.edges)


def weighted_lines(graph):
    return "".join(f"{u} {v} {(u * 7 + v) % 5 + 1}\n" for u, v in graph.edges)


NUMBER_WRITERS = {
    "edge list": lambda graph: written(nx.write_edgelist, graph),
    "weights": weighted_lines,
    "counts": lambda graph: f"{len(graph)} {graph.size()}\n{weighted_lines(graph)}",
    "pandas": lambda graph: nx.to_pandas_edgelist(graph, "u", "v").to_csv(),
    "adjacency list": lambda graph: "\n".join(nx.generate_adjlist(graph)),
    "pajek": lambda graph: written(nx.write_pajek, graph),
    "matrix": lambda graph: written(lambda g, to: np.savetxt(to, nx.to_numpy_array(g)), graph),
    "labelled": lambda graph: nx.to_pandas_adjacency(graph, dtype=int).to_csv(),
    "market": lambda graph: written(lambda g, to: mmwrite(to, nx.adjacency_matrix(g)), graph),
}


@pytest.mark.parametrize("form", NUMBER_WRITERS)
@settings(max_examples=30)
@given(n_nodes=st.integers(8, 40), n_links=st.integers(2, 4), seed=st.integers(0, 999))
@pytest.mark.slow
def test_numbered_networks_survive_every_writer(form, n_nodes, n_links, seed):
    graph = nx.powerlaw_cluster_graph(n_nodes, n_links, 0.5, seed)
    graph = nx.convert_node_labels_to_integers(graph, first_label=1)
    assert edges_of(read_back(NUMBER_WRITERS[form](graph))) == pairs(graph.edges)


SEEDS = {
    **samples.NAMED_TABLES,
    **{f"numbered {form}": text for form, text in samples.NUMBERED_TABLES.items()},
    **samples.NAMED_FILES,
    **samples.NUMBERED_FILES,
    **{kind: field_files.groups(kind, 0, size=8).text for kind in field_files.GROUPS},
    "roads.tntp": Path(__file__).with_name("cases").joinpath("roads.tntp").read_text(),
}
SPLICES = [*"\"'\\\n\r\t ,;:#%*[]{}<>=-.0129é²٣\xa0", "", "null", "1e999", "9" * 30, "\\ud800"]


def damaged(text, chance):
    for _ in range(chance.randint(1, 4)):
        at = chance.randint(0, len(text))
        other = chance.randint(0, len(text))
        text = chance.choice(
            [
                text[:at],
                text[:at] + text[other:],
                text[:at] + chance.choice(SPLICES) + text[at:],
                text[:at] + chance.choice(SPLICES) + text[at + chance.randint(1, 5) :],
            ]
        )
    return text


def fuzz(seed):
    chance = random.Random(seed)
    name = chance.choice(list(SEEDS))
    options = chance.choice(
        [
            *[{}] * 6,
            {"format": chance.choice(list(FORMATS))},
            {"layout": chance.choice(list(LAYOUTS))},
            {"header": chance.choice([True, False, 2])},
            {"columns": (3, 1)},
            {"members": chance.randint(1, 3), "header": chance.choice([None, False])},
            {"project": chance.choice(["first", "second"]), "max_group_size": 3},
            {"density": 0.5, "absolute": True, "combine": chance.choice(list(COMBINE))},
            {"min_weight": 1, "largest_component": True},
        ]
    )
    edges, nodes = damaged(SEEDS[name], chance).encode(), None
    if chance.random() < 0.1:
        edges, nodes = samples.CSV.encode(), File(name, edges)
    with suppress(InputError):
        network = read_file(File(name, edges), Options(**options), nodes)
        assert len(set(network.nodes)) == network.n_nodes
        assert 0 <= network.indices.min() <= network.indices.max() < network.n_nodes
        assert all(len(column) == network.n_nodes for column in network.attributes.values())
        assert network.labels is None or len(network.labels) == network.n_nodes
        assert "".join((*network.nodes, *(network.labels or ()))).encode()
        return True
    return False


@pytest.mark.slow
def test_every_damaged_file_gives_a_network_or_an_input_error():
    outcomes = [fuzz(seed) for seed in range(2000)]
    assert 0.1 < np.mean(outcomes) < 0.9
