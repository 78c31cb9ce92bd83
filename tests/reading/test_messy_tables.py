"""Headers, surveys, ids and clocks that once misled the reader, at a realistic size."""

import io
import random

import networkx as nx
import pytest

import csa_core as csa

GRAPH = nx.powerlaw_cluster_graph(120, 3, 0.6, seed=4)
EDGES = [(u + 1, v + 1) for u, v in GRAPH.edges]


def read(lines, **options):
    return csa.read_network(io.StringIO("\n".join(lines) + "\n"), **options)


def assert_is_the_graph(network):
    assert (network.n_nodes, network.n_edges) == (120, len(EDGES))
    assert network.alcc == pytest.approx(nx.average_clustering(GRAPH))


@pytest.mark.parametrize("padding", ["0", "-1", "999", "NA", ""])
@pytest.mark.parametrize("name", [str, "P{}".format])
def test_a_survey_may_be_padded_and_some_may_name_themselves(padding, name):
    named = {u + 1: [v + 1 for v in GRAPH[u] if v < u] + [u + 1] * (u % 7 == 3) for u in GRAPH}
    rows = (
        ",".join([name(u), *map(name, others), *[padding] * (8 - len(others))])
        for u, others in named.items()
    )
    assert_is_the_graph(read(["who," + ",".join(f"pick_{i}" for i in range(1, 9)), *rows]))


@pytest.mark.parametrize("word", ["unknown", "tbd", "> 500"])
def test_a_word_as_the_first_weight_leaves_the_header_a_header(word):
    rows = [f"n{u};n{v};{i % 17 + 1 if i else word}" for i, (u, v) in enumerate(EDGES)]
    network = read(["Werk;Kunde;Tonnen", *rows])
    assert_is_the_graph(network)
    assert dict(network.origin.facts)["Header"] == "Line 1"


@pytest.mark.parametrize("start", ["#", "# "])
def test_a_commented_header_names_the_columns_of_a_ragged_table(start):
    rows = [f"{i},x{i % 3},g{u},g{v}" + ",seen" * (i % 3) for i, (u, v) in enumerate(EDGES)]
    header = f'{start}Record,"Lab, site",Interactor A,Interactor B,Note,Other note,Unused'
    network = read([header, *rows])
    assert_is_the_graph(network)
    assert dict(network.origin.facts)["Columns"] == "Interactor A and Interactor B"


def test_counts_above_long_ids_are_no_edge():
    long = dict(enumerate(random.Random(0).sample(range(10**8, 10**9), 121)))
    assert_is_the_graph(read([f"130 {len(EDGES)}", *(f"{long[u]} {long[v]}" for u, v in EDGES)]))


@pytest.mark.parametrize("mark", ["NA", "NULL", "#N/A", "\\N"])
def test_a_mark_among_numbers_is_a_missing_end(mark):
    rows = [f"{u},{v}" for u, v in EDGES] + [f"{u},{mark}" for u in range(1, 40)]
    network = read(["from,to", *rows])
    assert_is_the_graph(network)
    assert any("39 rows" in note for note in network.origin.notes)


def test_namibia_stays_a_node_among_names():
    assert "NA" in read(["from,to", "ZA,NA", "NA,BW", "BW,ZA", "ZA,ZW"]).nodes


def test_a_number_with_an_exponent_is_the_node_written_in_full():
    rows = [f"{u * 1e5:.15g},{v * 100_000}".replace("00000,", "e+05,") for u, v in EDGES if u < 10]
    rows += [f"{u * 100_000},{v * 100_000}" for u, v in EDGES]
    assert_is_the_graph(read(["from,to", *rows]))


@pytest.mark.parametrize("spell", ["{:.5E}".format, lambda id: str(id // 10**4 * 10**4)])
def test_ids_that_a_spreadsheet_rounded_get_a_note(spell):
    ids = [1204170123456789012 + 7919**4 * u for u in range(121)]
    rounded, whole = (
        read(["from,to", *(f"{write(ids[u])},{write(ids[v])}" for u, v in EDGES)]).origin.notes
        for write in (spell, str)
    )
    assert "rounded" in " ".join(rounded)
    assert "rounded" not in " ".join(whole)


@pytest.mark.parametrize(
    ("header", "value"),
    [([], lambda i: 1_600_000_000 + i * i % 977), (["i,j,year"], "200{}".format)],
)
def test_a_clock_is_no_weight(header, value):
    lines = [*header, *(f"{u},{v},{value(i % 10)}" for i, (u, v) in enumerate(EDGES + EDGES[:50]))]
    assert read(lines).weights is None
    assert read(lines, combine="sum", min_weight=2).n_edges == 50
    assert read(lines, weight_column=3).weights is not None
    with pytest.raises(csa.Question, match="time"):
        read(lines, min_weight=2)


def test_a_travel_time_is_still_a_weight():
    lines = ["from,to,time", *(f"{u},{v},{u * v % 50 + 1}" for u, v in EDGES)]
    assert read(lines, min_weight=20).n_edges == sum(u * v % 50 + 1 >= 20 for u, v in EDGES)


def test_a_matrix_may_spell_its_numbered_labels_in_two_ways():
    rows = [
        f"{i}.0," + ",".join(str(3 * (abs(i - j) in (1, 2))) for j in range(6)) for i in range(6)
    ]
    assert read([",0,1,2,3,4,5", *rows]).n_edges == 9


def test_a_row_of_totals_below_a_survey_is_no_person():
    rows = ["11,12,13,0", "12,11,13,0", "13,11,12,14", "14,13,0,0", "Total,47,38,14"]
    assert read(["id,mate1,mate2,mate3", *rows]).nodes == ("11", "12", "13", "14")
