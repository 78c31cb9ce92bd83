"""The ways in which particular programs write each format, and files that stop mid-line."""

import json

import networkx as nx
import pytest

from csa_core import InputError
from csa_core.reading.options import Question
from tests.reading.samples import EDGES, NUMBERED, edges_of, notes_of, pairs, rows

NAMES = {1: "Ann", 2: "Bob", 3: "Cy", 4: "Dee", 5: "Eve"}
LINKS = [(1, 2), (2, 3), (3, 1), (3, 4)]


def nodes(id_key, name_key="name", **more):
    return [{id_key: node, name_key: name, **more} for node, name in NAMES.items()]


def links(source="source", target="target", **more):
    return [{**more, source: u, target: v} for u, v in LINKS]


def write_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


@pytest.mark.parametrize(
    "write", [nx.write_gml, write_json(nx.node_link_data), write_json(nx.cytoscape_data)]
)
def test_attributes_called_id_source_and_target_are_only_attributes(read, tmp_path, write):
    graph = nx.Graph()
    graph.add_edges_from(EDGES, Source="survey", Target="adults")
    nx.set_node_attributes(graph, {name: f"p{i}" for i, name in NAMES.items()}, "Id")
    write(graph, path := tmp_path / "written")
    network = read(path.read_bytes())
    assert edges_of(network) == pairs(EDGES)
    assert network.attributes["Id"] == ["p1", "p2", "p3", "p4"]


def test_gml_keys_may_be_in_capitals_or_come_twice(read):
    network = read('graph [ node [ ID 1 ] node [ id 2 id "x" ] edge [ Source 1 Target 2 ] ]')
    assert network.nodes == ("1", "2")


def test_a_gml_label_may_hold_unescaped_quotes(read):
    network = read(
        'graph [\nnode [ id 1\nlabel "Ann "Red" Lee"\n]\nnode [ id 2\nlabel "Bob" town "Rome"\n]\n'
        "edge [ source 1 target 2 ] ]"
    )
    assert network.labels == ('Ann "Red" Lee', "Bob")


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf])
def test_control_characters_in_xml_are_replaced(read, tmp_path, write):
    graph = nx.Graph(EDGES)
    graph.nodes["Ann"]["bio"] = "a\bb"
    write(graph, path := tmp_path / "written")
    network = read(path.read_bytes())
    assert network.attributes["bio"][0] == "a\ufffdb"
    assert "1 control character" in notes_of(network)


def test_a_group_that_counts_as_a_node_is_told(read):
    network = read(
        '<graphml><graph><node id="box"><graph><node id="a"/><node id="b"/></graph></node>'
        '<edge source="a" target="b"/></graph></graphml>'
    )
    assert network.n_nodes == 3
    assert "Counted 1 group" in notes_of(network)


JSON_FORMS = {
    "own id key": {"nodes": nodes("person_id"), "links": links()},
    "nodes by column": {
        "nodes": {"id": [*NAMES], "label": [*NAMES.values()]},
        "edges": {"from": [1, 2, 3, 3], "to": [2, 3, 1, 4]},
    },
    "vosviewer": {
        "network": {"items": nodes("id", "label"), "links": links("source_id", "target_id")}
    },
    "graphviz": {
        "_subgraph_cnt": 1,
        "objects": [{"_gvid": 0, "name": "cluster_a"}, *nodes("_gvid")],
        "edges": links("tail", "head"),
    },
    "graphlib": {"nodes": nodes("v"), "edges": links("v", "w")},
    "cx": [
        {"metaData": []},
        {"nodes": nodes("@id", "n")[:2]},
        {"edges": links("s", "t", i="binds")},
        {"nodes": nodes("@id", "n")[2:]},
    ],
    "cx2": [
        {"CXVersion": "2.0"},
        {"nodes": [{"id": node, "v": {"name": name}} for node, name in NAMES.items()]},
        {"edges": links("s", "t", v={"source": "db"})},
    ],
    "nodes with a source": [{"data": item} for item in (*nodes("id", source="db"), *links())],
    "neo4j": [
        *({"type": "node", "id": i, "properties": {"name": name}} for i, name in NAMES.items()),
        *({"type": "relationship", "start": {"id": u}, "end": {"id": v}} for u, v in LINKS),
    ],
}


@pytest.mark.parametrize("name", JSON_FORMS)
def test_json_keeps_its_names_and_its_unlinked_node(read, name):
    network = read(json.dumps(JSON_FORMS[name]))
    assert edges_of(network) == pairs(EDGES)
    assert network.n_nodes == 5


def test_json_rows_may_be_keyed_by_their_index(read):
    assert edges_of(read(json.dumps(dict(enumerate(links()))))) == pairs(NUMBERED)


def test_a_column_of_ranks_is_not_taken_for_the_ids(read):
    listed = [{"name": name, "rank": 2 - i} for i, name in enumerate(("Ann", "Bob", "Cy"))]
    network = read(json.dumps({"nodes": listed, "links": [{"source": 0, "target": 1}]}))
    assert edges_of(network) == pairs([("Ann", "Bob")])


def test_positions_in_place_of_numeric_ids_are_told(read):
    network = read(json.dumps({"nodes": nodes("id"), "links": [{"source": 0, "target": 1}]}))
    assert edges_of(network) == pairs([("Ann", "Bob")])
    assert "as positions" in notes_of(network)


def test_a_map_of_neighbours_may_hold_words_such_as_data(read):
    graph = nx.cycle_graph(["data", "links", "graph", *"abcdefghi"])
    assert edges_of(read(json.dumps(nx.to_dict_of_lists(graph)))) == pairs(graph.edges)


@pytest.mark.parametrize(
    "text",
    [
        "gene\ttype\tpartner\n" + rows("{}\tbinds\t{}"),
        "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tINTERACTION_DATA_SOURCE\n"
        + rows("{}\tbinds\t{}\tKEGG")
        + "\nPARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME\nAnn\tProtein\tANN_HUMAN\n",
        rows("{}\tbinds\t{}\tKEGG\tPathway {n}"),
        rows("{} pp {} 0.{n}"),
        rows("{}\t{}\t0.{n}"),
        "# a remark on it\n# a second remark\n" + rows("{} interaction {}"),
    ],
)
def test_a_sif_header_weight_or_reference_is_no_node(read, text):
    network = read(text, "a.sif")
    assert edges_of(network) == pairs(EDGES)
    assert network.n_nodes == 4


@pytest.mark.parametrize(
    "links",
    [
        '*Arcs :1 "likes"\n1 2\n*Edges :2 "helps"\n2 3\n',
        '*Arcs :1 "likes"\n*Arcs :2 "helps"\n*Arcs\n1: 1 2\n2: 2 3\n',
        "*Matrix 1: likes\n0 1 0\n0 0 0\n0 0 0\n*Matrix 2: helps\n0 0 0\n0 0 1\n0 0 0\n",
    ],
)
def test_merged_pajek_relations_are_told(read, links):
    network = read("*Vertices 3\n" + links)
    assert edges_of(network) == pairs(NUMBERED[:2])
    assert "Merged 2 relations into one: “likes”, “helps”." in network.origin.notes


def test_a_pajek_vertex_may_be_written_as_a_float(read):
    assert edges_of(read("*Vertices 10\n*Edges\n1.0 1e+01\n")) == pairs([(1, 10)])


def test_a_pajek_partition_of_the_wrong_length_is_told(read):
    network = read("*Vertices 3\n*Edges\n1 2\n*Partition sex\n*Vertices 3\n1\n2")
    assert "Ignored “sex”" in notes_of(network)


def test_a_pajek_file_cut_anywhere_before_its_edges_says_so(read):
    text = '*Vertices 3\n1 "Ann" 0.1\n2 "Bob" 0.2\n3 "Cy" 0.3\n*Edge'
    for end in range(len("*Vertices 3"), len(text) + 1):
        with pytest.raises(InputError, match="cut short"):
            read(text[:end])


@pytest.mark.parametrize(
    ("start", "row", "cut"),
    [
        ("*Vertices 20\n*Edges\n", "{} {} 1", "12 1"),
        ("*Vertices 20\n*Edges\n", "{} {}", "12"),
        ("dl n=20 format=edgelist1\ndata:\n", "{} {} 1", "12 1"),
        ("", "g{} pp g{}", "g12 p"),
        ("", "g{} pp g{}", "g1"),
    ],
)
def test_a_last_line_that_breaks_off_is_a_question(read, start, row, cut):
    text = start + rows(row, [(i, i + 1) for i in range(1, 12)])
    assert read(text.rstrip()).n_edges == 11
    assert "cut short" not in notes_of(read(f"{text}{cut}\n"))
    with pytest.raises(Question, match="its last, breaks off"):
        read(text + cut)
    notes = notes_of(read(text + cut, allow_cut_short=True))
    assert "cut short" in notes
    assert "do not apply" not in notes


@pytest.mark.parametrize(("size", "names"), [(3, ["Ann", "Bob", "Cy"]), (4, None)])
def test_dl_labels_ignore_letter_case_only_if_the_count_demands_it(read, size, names):
    network = read(f"dl n={size} format=edgelist1\nlabels embedded\ndata:\nAnn Bob\nbob Cy\n")
    assert list(network.labels) == (names or ["Ann", "Bob", "bob", "Cy"])


def test_dl_node_lists_may_start_with_a_count(read):
    network = read("dl n=4 format=nodelist1b\ndata:\n2 2 3\n1 3\n1 4\n0\n")
    assert edges_of(network) == pairs(NUMBERED)


def test_dl_tells_of_unnamed_nodes_and_uncounted_matrices(read):
    network = read("dl n=5 format=edgelist1\nlabels embedded\ndata:\na b\n!\nb c\n")
    assert (network.n_nodes, network.n_edges) == (5, 1)
    assert "Added 3 nodes" in notes_of(network)
    assert "other matrices, from line 5" in notes_of(network)
