"""METIS, DIMACS, GDF and XGMML; positions; and the formats that are named but not read."""

import gzip
import io
import zipfile

import networkx as nx
import pytest

from csa_core import InputError, Question
from tests.reading.samples import NAMED_FILES, NUMBERED_FILES, edges_of, notes_of, pairs


def weights_of(network):
    ends = (sorted(map(network.name_of, edge)) for edge in network.edge_array().tolist())
    return dict(zip(map("-".join, ends), network.edge_weights.tolist(), strict=True))


def metis(graph, code):
    has_size, has_weights, has_edge_weights = map(int, code.zfill(3))
    lines = [f"% made up\n{len(graph)} {graph.size()} {code} {'2' * has_weights}"]
    for u in sorted(graph):
        cells = [5] * has_size + [u, 0] * has_weights
        for v in graph[u]:
            cells += [v + 1, u + v][: 1 + has_edge_weights]
        lines.append("% halfway\n" * (u == 40) + " ".join(map(str, cells)))
    return "\n".join(lines) + "\n"


SPARSE = nx.gnm_random_graph(200, 260, seed=3)


@pytest.mark.parametrize("code", ["", "0", "1", "10", "011", "100", "111"])
def test_metis_with_comments_weights_and_lone_nodes(read, code):
    network = read(metis(SPARSE, code))
    assert nx.number_of_isolates(SPARSE)
    assert network.n_nodes == 200
    assert edges_of(network) == pairs((u + 1, v + 1) for u, v in SPARSE.edges)
    if code.endswith("1"):
        assert network.edge_weights.tolist() == network.edge_array().sum(axis=1).tolist()
    if code[-2:-1] == "1":
        assert network.attributes["weight 1"] == list(range(200))


def test_metis_is_told_from_edges_under_counts(read):
    ring = nx.cycle_graph(9)
    expected = pairs((u + 1, v + 1) for u, v in ring.edges)
    edges = "9 9\n" + "".join(f"{u + 1} {v + 1}\n" for u, v in ring.edges)
    assert edges_of(read(metis(ring, ""))) == edges_of(read(edges, "a.graph")) == expected
    assert read(metis(SPARSE, ""), format="table").n_edges == 260


def test_faulty_metis_is_not_taken_for_another_table(read):
    with pytest.raises(Question, match="cut short"):
        read(metis(SPARSE, "1")[:2000])
    with pytest.raises(InputError, match="Line 44 holds “999”"):
        read(metis(SPARSE, "").replace("halfway\n", "halfway\n999 "))


def test_dimacs_flows_and_counts(read):
    network = read("p max 4 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 -7\n")
    assert weights_of(network) == {"1-2": 5, "2-3": -7}
    assert network.attributes == {"role": ["s", None, "t", None]}
    assert "counts 4 edges, and lists 2" in notes_of(read("p col 3 4\ne 1 2\ne 2 3\n"))
    assert read("1 2 3 4\n2 3\n3 4\n", "lists.gr").n_edges == 5


def test_gdf_quotes_types_and_defaults(read):
    network = read(
        "nodedef> name, label VARCHAR(9), color, lat DOUBLE, vip BOOLEAN default false\n"
        "007,'O'Brien, Al','1,2,3',-4.5,true\n"
        'b, "say ""hi"",\nBo" ,,\n'
        "c,Lee, Cy,red,1,true\n"
        "edgedef>node1 VARCHAR,node2 VARCHAR,directed BOOLEAN,weight DOUBLE default 2\n"
        "'007',b,true,-0.5\nb,c\nc\n"
    )
    assert network.nodes == ("007", "b", "c")
    assert network.labels[:2] == ("O'Brien, Al", 'say "hi", Bo')
    assert [c[:2] for c in network.attributes.values()] == [
        ["1,2,3", None],
        [-4.5, None],
        [True, False],
    ]
    assert network.edge_weights.tolist() == [-0.5, 2]
    assert "missing an id (line 9)" in notes_of(network)
    assert "extra cells of 1 row (line 5)" in notes_of(network)


def test_gdf_after_a_spreadsheet_saved_it(read):
    network = read('sep=;\n"nodedef>name";"label"\n"a";"Ann"\n"edgedef>node1";"node2"\n"a";"b"\n')
    assert edges_of(network) == pairs([("Ann", "b")])


def test_xgmml_as_cytoscape_writes_it(read):
    network = read(
        '<graph xmlns="http://www.cs.rpi.edu/XGMML"><att name="name" value="Net"/>'
        '<node id="-1" label="Ann"><att name="tags" type="list"><att value="a"/><att value="b"/>'
        '</att><graphics x="1.5" y="2"><att name="NODE_SIZE" value="9"/></graphics></node>'
        '<node id="9" label="Group"><att name="__groupState" value="1"/><att><graph>'
        '<node xlink:href="#-1"/><node id="-2" label="Bob"/></graph></att></node>'
        '<edge source="-1" target="-2"><att name="score" type="real" value="-3"/></edge></graph>'
    )
    assert weights_of(network) == {"Ann-Bob": -3}
    first = {name: column[0] for name, column in network.attributes.items()}
    assert first == {"x": 1.5, "y": -2, "tags": "a, b"}
    assert "Counted 1 group" in notes_of(network)


@pytest.mark.parametrize(
    "text",
    [
        "graph [ node [ id 1 graphics [ x 1.5 y 2 ] ] edge [ source 1 target 2 ] ]",
        '<gexf><node id="1"><viz:position x="1.5" y="-2"/></node>'
        '<edge source="1" target="2"/></gexf>',
        '<graphml><graph><node id="1"><data key="g"><y:Geometry x="1.5" y="2"/></data></node>'
        '<edge source="1" target="2"/></graph></graphml>',
        '*Vertices 2\n1 "a" 1.5 2\n2 "b" 0 0\n*Edges\n1 2\n',
        'graph { 1 [pos="1.5,-2!"]; 1 -- 2 }',
        '[{"data":{"id":"1"},"position":{"x":1.5,"y":2}},{"data":{"source":"1","target":"2"}}]',
    ],
)
def test_positions_become_attributes_with_y_upwards(read, text):
    assert {name: c[0] for name, c in read(text).attributes.items()} == {"x": 1.5, "y": -2}


def test_gml_ids_are_numbers_unless_both_spellings_are_declared(read):
    edges = "edge [ source 1 target 2 ] "
    assert read(f"graph [ {edges} node [ id 01 ] node [ id 02 ] ]").nodes == ("01", "02")
    network = read(f"graph [ node [ id 01 ] node [ id 1 ] node [ id 2 ] {edges} ]")
    assert (network.n_nodes, edges_of(network)) == (3, pairs([(1, 2)]))


@pytest.mark.parametrize(
    ("body", "weights"),
    [
        ("coordinate real general\n3 3 3\n1 2 -1.5D+01\n2 3 2.0-100\n1 3 0.0d0", [-15, 2e-100]),
        ("coordinate complex hermitian\n3 3 3\n2 1 3 4\n3 2 0 2\n3 1 0 0", [5, 2]),
        ("array complex symmetric\n3 3\n0 0\n3 4\n0 0\n0 0\n0 2\n0 0", [5, 2]),
    ],
)
def test_matrix_market_from_fortran_or_complex(read, body, weights):
    network = read(f"%%MatrixMarket matrix {body}\n")
    assert weights_of(network) == dict(zip(("1-2", "2-3"), weights, strict=True))
    assert ("magnitude" in notes_of(network)) == ("complex" in body)


def zipped(*names):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "a,b\nb,c\n")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"RDX3\nX\n\0\0\0\3\0\4\2\1"), "RData.*write_graph"),
        (gzip.compress(b"X\n\0\0\0\2\0\4\2\1"), "RDS"),
        (b"MATLAB 7.3 MAT-file, Platform: GLNXA64".ljust(512, b"\0") + b"\x89HDF", "7.3.*-v7"),
        (zipped("S/3.0.0.version", "S/networks/a.xgmml", "S/tables/cytables.xml"), "Cytoscape"),
        (zipped("Project_xml", "Workspace_1_xml", "Workspace_1_graphstore_bytes"), "Gephi"),
        (zipped("agency.txt", "stops.txt", "trips.txt", "stop_times.txt"), "GTFS"),
        (nx.to_graph6_bytes(nx.petersen_graph(), header=False), "graph6"),
        (nx.to_graph6_bytes(SPARSE, header=False), "graph6"),
        (nx.to_sparse6_bytes(SPARSE, header=False), "sparse6"),
        (nx.to_sparse6_bytes(SPARSE), "sparse6"),
        ("p cnf 2 1\n1 -2 0\n", "DIMACS graph"),
        ("p edge 3 1\ne 1 4\n", "Line 2, “1 4”, does not name nodes from 1 to 3"),
        (NAMED_FILES["plain.gdf"][:60], "cut short"),
        (NUMBERED_FILES["roads.gr"].replace("4 8", "9999999999 8"), "the limit is"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_what_is_not_read_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
