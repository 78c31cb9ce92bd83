"""Runs of like nodes and edges give what the parsers give when they read them one by one."""

import random

import networkx as nx
import pytest

from csa_core import InputError
from csa_core.reading import xml_walker
from csa_core.reading.document import File
from csa_core.reading.formats import runs
from csa_core.reading.options import Options
from csa_core.reading.pipeline import read_file
from tests.reading.samples import edges_of, pairs

TEXTS = ["Ann", "é ü", "a & b", " 7 ", "", "0,5", "nan", "x]y", '"', "two\nlines", "#1", "3"]
SPLICES = ["<!--", "-->", "<![CDATA[", "]]>", "#", '"', "]", "[", "\n", " ", "&#32;", "0", "\\"]


def graph_with_details(chance, size):
    graph = nx.MultiDiGraph(nx.gnm_random_graph(size, 3 * size, seed=chance.randrange(999)))
    graph.graph["edge_default"] = {"weight": 9.0}
    graph.add_edges_from([(1, 1), (2, 3), (2, 3)])
    for _, values in graph.nodes(data=True):
        values["age"] = chance.randrange(90)
        if chance.random() < 0.5:
            values["note"] = chance.choice(TEXTS)
    for *_, values in graph.edges(data=True):
        for name, value in (("weight", chance.choice([-1.5, 2, 0.25])), ("old", True)):
            if chance.random() < 0.7:
                values[name] = value
    return graph


def outcome(text):
    try:
        network = read_file(File("a", text.encode()), Options())
    except InputError as error:
        return str(error)
    weights = network.edge_weights
    edges = network.edge_array().tolist(), weights is None or repr(weights.tolist())
    return network.nodes, network.labels, dict(network.attributes), edges, network.origin


def compare(seed, write, monkeypatch):
    chance = random.Random(seed)
    text = "\n".join(write(graph_with_details(chance, 30)))
    for _ in range(seed % 3):
        at = chance.choice([chance.randrange(len(text)), text.find("\n", chance.randrange(4000))])
        text = text[:at] + chance.choice(SPLICES) + text[at:]
    at_once = outcome(text)
    with monkeypatch.context() as patch:
        patch.setattr(runs, "_LONGEST_ITEM", 0)
        assert at_once == outcome(text), seed


@pytest.mark.slow
@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gml])
def test_runs_change_nothing_even_in_damaged_files(write, monkeypatch):
    for seed in range(60):
        compare(seed, write, monkeypatch)


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gml])
def test_most_edges_are_read_in_runs(read, write, monkeypatch):
    graph, sizes, as_run = graph_with_details(random.Random(0), 300), [], runs._as_run
    monkeypatch.setattr(
        runs, "_as_run", lambda cells, *rest: sizes.append(cells.shape[1]) or as_run(cells, *rest)
    )
    network = read("\n".join(write(graph)))
    assert edges_of(network) == pairs(edge for edge in graph.edges() if edge != (1, 1))
    assert sum(sizes) > graph.size() / 2


def test_edges_in_a_comment_or_a_later_graph_are_not_read(read):
    first, other = ("".join(f'<edge source="{u}" target="{v}"/>\n' for v in "xyz") for u in "ab")
    text = f"<graphml><graph>{first}<!--{other}--></graph><graph>{other}</graph></graphml>"
    assert edges_of(read(text)) == pairs(("a", v) for v in "xyz")


def test_a_huge_tag_is_refused_but_a_long_text_is_not(read, monkeypatch):
    monkeypatch.setattr(xml_walker, "MAX_TAG_BYTES", 1000)
    monkeypatch.setattr(xml_walker, "_BLOCK", 500)
    text = '<gexf><edge source="a" target="b" note="{}">{}</edge></gexf>'
    assert read(text.format("", "x" * 5000)).n_edges == 1
    with pytest.raises(InputError, match="tag or comment on line 1 is longer"):
        read(text.format("x" * 5000, ""))
