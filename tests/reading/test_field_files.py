"""The tables of several fields give the network that they were written from."""

import io

import networkx as nx
import pytest

from csa_core import InputError, Question, read_network
from tests.reading.field_files import MAKERS, MEASUREMENTS, edge_table, groups, matrix, measurements


def read_text(text, **options):
    return read_network(io.StringIO(text), **options)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("kind", [kind for kind in MAKERS if kind not in MEASUREMENTS])
@pytest.mark.slow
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


def test_a_matrix_that_numbers_both_kinds_from_one_keeps_them_apart():
    top = ",,genus,Acer,Acer,Rosa,Viola,Iris,Poa\n,,species,a,b,c,d,e,f\n"
    top += "genus,species,no,1,2,3,4,5,6\n"
    rows = "".join(f"Apis,sp{i},{i},{i},0,0,{i % 2},0,1\n" for i in range(1, 9))
    network = read_text(top + rows)
    assert (network.n_nodes, network.n_edges, network.n_triangles) == (14, 20, 0)
    assert {"Apis sp1 1", "Acer b 2"} <= set(network.nodes)
    assert any("table of measurements" in note for note in network.origin.notes)


@pytest.mark.parametrize("header", ["from_id,to_id,from_name,to_name", "code1,code2,name1,name2"])
def test_ids_beside_names_keep_namesakes_apart(header):
    edges = nx.powerlaw_cluster_graph(80, 3, 0.5, seed=0).edges
    network = read_text(header + "".join(f"\n{u},{v},P{u % 75},P{v % 75}" for u, v in edges))
    assert (network.n_nodes, network.n_edges) == (80, len(edges))
    assert network.name_of(network.nodes.index("76")).startswith("P1")


def test_proteins_are_shown_by_their_symbols_and_no_id_is_a_weight():
    network = read_text(edge_table("proteins", 0).text)
    assert all(map(str.isdecimal, network.nodes))
    assert all(map(str.isalpha, network.labels))
    assert "Weights" not in dict(network.origin.facts)


@pytest.mark.parametrize("cell", ["#DIV/0!", "(0.3)", "about 0.3"])
def test_a_word_in_a_small_matrix_is_told_by_its_line(cell):
    text = f",a,b,c,d\na,1,{cell},0.2,0.5\nb,0.3,1,0.1,0.4\nc,0.2,0.1,1,0.7\nd,0.5,0.4,0.7,1\n"
    with pytest.raises(InputError, match="Line 2 of the matrix holds"):
        read_text(text)


@pytest.mark.parametrize("kind", ["marriages", "trade"])
def test_a_row_of_totals_is_no_edge(kind):
    text, edges, _ = edge_table(kind, 0, size=40)
    total = "Total,,51963,52980" if kind == "marriages" else "Total,712,721,9,9,9"
    assert read_text(text + total).n_edges == len(edges)


def test_rows_of_several_lengths_may_be_groups():
    text, _, options = groups("a group to a line", 0)
    with pytest.raises(Question) as asked:
        read_text(text)
    assert options in asked.value.answers.values()


def test_places_and_names_without_a_header_are_a_node_table():
    text = "".join(f"{i}.5\t-{i}.25\t{i % 7}.1\t{i % 5}\t{i % 3}\tArea{i}\n" for i in range(40))
    with pytest.raises(Question, match="node table"):
        read_text(text)


def test_the_stop_times_of_a_timetable_are_named_unless_columns_are_chosen():
    text = "trip_id,stop_id,stop_sequence\nT1,A,1\nT1,B,2\nT2,B,1\n"
    with pytest.raises(Question, match="GTFS"):
        read_text(text)
    assert read_text(text, columns=("trip_id", "stop_id")).n_edges == 3


@pytest.mark.parametrize(("kind", "end"), [("RIS", "ER  -"), ("BibTeX", "},\n year")])
def test_a_bibliography_that_breaks_off_is_a_question(kind, end):
    with pytest.raises(Question, match="no end"):
        read_text(groups(kind, 0).text.rpartition(end)[0])
