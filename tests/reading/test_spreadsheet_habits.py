"""Totals, rows of units and merged cells, which people add to a table, are not its network."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from csa_core import InputError, Question
from tests.reading.samples import edges_of, notes_of, pairs

GRAPH = nx.relabel_nodes(nx.powerlaw_cluster_graph(30, 2, 0.6, seed=1), "Person {}".format)
ROWS = "".join(f"{u},{v},{i + 1}.5\n" for i, (u, v) in enumerate(GRAPH.edges))


def is_graph(network, graph):
    return set(network.nodes) == set(graph) and edges_of(network) == pairs(graph.edges)


def with_totals(frame, name, sides, add_up=pd.DataFrame.sum):
    totalled = frame.copy()
    if "column" in sides:
        totalled[name] = add_up(frame, axis=1)
    if "row" in sides:
        totalled.loc[name] = add_up(frame, axis=0)  # which leaves the corner blank
    return totalled


def count(frame, axis):
    return (frame != 0).sum(axis=axis)


def visits(n_rows, n_columns):
    chance = np.random.default_rng(n_rows)
    cells = chance.integers(1, 9, (n_rows, n_columns)) * (chance.random((n_rows, n_columns)) < 0.4)
    return pd.DataFrame(cells).rename(index="Bee {}".format, columns="Plant {}".format)


@pytest.mark.parametrize("sides", ["row", "column", "row and column"])
@pytest.mark.parametrize("is_first", [False, True])
def test_the_degrees_beside_a_matrix_are_no_hub(read, sides, is_first):
    frame = with_totals(nx.to_pandas_adjacency(GRAPH), "Ties", sides)
    network = read((frame.iloc[::-1, ::-1] if is_first else frame).to_csv())
    assert is_graph(network, GRAPH)
    assert "around the matrix: “Ties”" in notes_of(network)


@pytest.mark.parametrize("sides", ["row", "column", "row and column"])
@pytest.mark.parametrize("add_up", [pd.DataFrame.sum, count])
@pytest.mark.parametrize("project", [None, "first", "second"])
def test_totals_of_any_name_leave_two_mode_data_as_it_was(read, sides, add_up, project):
    frame = visits(20, 14)
    network = read(with_totals(frame, "Yhteensä", sides, add_up).to_csv(), project=project)
    assert network.digest == read(frame.to_csv(), project=project).digest


def test_in_a_tiny_matrix_the_name_must_say_total_too(read):
    text = ",Go,Chess,Choir\nAnn,1,0,1\nBob,1,1,0\nCy,0,0,1\n{},2,1,2\n"
    assert read(text.format("Total"), layout="matrix").nodes[2:4] == ("Cy", "Go")
    assert "Di" in read(text.format("Di"), layout="matrix").nodes
    with pytest.raises(Question):  # its counts are no ids either
        read(text.format("Di"))


@pytest.mark.parametrize("size", [4, 6, 12])
def test_a_node_whose_equal_weights_count_the_others_stays(read, size):
    frame = nx.to_pandas_adjacency(nx.complete_graph("abcdefghijkl"[:size])) * (size - 2)
    assert read(frame.to_csv()).n_nodes == size


@pytest.mark.parametrize(
    "top",
    [
        "from,to,distance\n-,-,km\n",
        "Source,Target,Weight\nstring,string,float\n",
        "Q1,Q2,Q3\nYour name,Your friend,Hours a week\n",
        "Q1,Q2,Q3\nYour name,Your friend,Hours a week\nQID1_TEXT,QID2_TEXT,QID3_TEXT\n",
    ],
)
def test_units_types_and_questions_below_the_header_are_no_edge(read, top):
    network = read(top + ROWS)
    assert is_graph(network, GRAPH)
    assert "continuing the header" in notes_of(network)


@pytest.mark.parametrize("top", ["Ann,Person 0,many\n", "Ann,Bob,many\nCy,Di,many\n"])
def test_a_first_edge_with_a_word_for_its_weight_stays(read, top):
    assert read(f"from,to,hours\n{top}{ROWS}").n_edges == len(GRAPH.edges) + top.count("\n")


@pytest.mark.parametrize(("last", "n_more"), [("Total,Total", 0), ("Sum,-", 0), ("Total,Shell", 1)])
def test_a_last_row_that_names_no_node_but_total_is_no_edge(read, last, n_more):
    assert read(f"from,to,n\n{ROWS}{last},999\n").n_edges == len(GRAPH.edges) + n_more


def test_a_last_edge_of_the_kind_all_is_no_total(read):
    assert read("scope,from,to\nx,a,b\nx,b,c\ny,c,d\nall,a,c\n").n_edges == 4


def test_cells_that_were_merged_ask_whether_a_blank_is_the_node_above(read):
    text = 'club,member\nChess,"Lee, Ann"\n,Bob\n,Cy\nChoir,Cy\n,Di\n,Ed\nGo,Ed\n,Flo\n'
    clubs = {"Chess": ["Lee, Ann", "Bob", "Cy"], "Choir": ["Cy", "Di", "Ed"], "Go": ["Ed", "Flo"]}
    with pytest.raises(Question, match="merged cells") as asked:
        read(text)
    yes, no = asked.value.answers.values()
    assert is_graph(read(text, **yes), nx.Graph(clubs))
    assert read(text, **yes, project="second").alcc == pytest.approx(11 / 18)
    assert read(text, **no).n_edges == len(clubs)


@pytest.mark.parametrize("layout", [None, "lists"])
def test_blanks_among_sources_that_recur_are_missing_values(read, layout):
    gaps = "".join(f",Person {i},1\n" for i in range(25))
    assert is_graph(read(f"from,to,n\n{ROWS}{gaps}", layout=layout, columns=(1, 2)), GRAPH)


def test_a_pivot_table_with_its_title_and_grand_totals_is_a_matrix(read):
    edges = nx.to_pandas_edgelist(GRAPH).assign(n=2)
    pivot = edges.pivot_table(
        "n", "source", "target", aggfunc="sum", margins=True, margins_name="Grand Total"
    )
    assert is_graph(
        read("Sum of n,Column Labels\n" + pivot.to_csv(index_label="Row Labels")), GRAPH
    )


@pytest.mark.parametrize("sides", ["row", "column"])
def test_means_beside_a_matrix_are_no_hub(read, sides):
    frame = with_totals(nx.to_pandas_adjacency(GRAPH), "Mean", sides, pd.DataFrame.mean)
    assert is_graph(read(frame.to_csv()), GRAPH)


def test_a_label_that_only_one_side_has_is_named(read):
    frame = with_totals(nx.to_pandas_adjacency(GRAPH), "Most", "row", pd.DataFrame.max)
    assert "Only one side has “Most”." in notes_of(read(frame.to_csv()))


def test_a_footnote_below_a_matrix_is_no_node(read):
    network = read(nx.to_pandas_adjacency(GRAPH).to_csv() + "\nSource: our survey\n")
    assert is_graph(network, GRAPH)
    assert "“Source: our survey”" in notes_of(network)


@pytest.mark.parametrize("question", ["Whom do you ask? [{}]", "Q3 - {}", "to_{}"])
@pytest.mark.parametrize("has_times", [False, True])
def test_a_survey_that_asks_about_each_person_has_one_kind_of_node(read, question, has_times):
    answers = nx.to_pandas_adjacency(nx.DiGraph(list(GRAPH.edges)), list(GRAPH))
    frame = answers.rename(columns=question.format).rename_axis("Your name").reset_index()
    if has_times:
        frame.insert(0, "Timestamp", "2024-05-01 10:00")
    assert is_graph(read(frame.to_csv(index=False)), GRAPH)


@pytest.mark.parametrize("labels", ["ABCDEF", "123456"])
def test_clubs_that_are_lettered_or_numbered_like_people_stay_apart(read, labels):
    frame = pd.DataFrame(np.tri(6, dtype=int)[::-1], [*labels], [f"Club {c}" for c in labels])
    assert read(frame.iloc[:, :5].to_csv()).n_nodes == 11


@pytest.mark.parametrize("order", [1, -1])
def test_two_tables_in_one_file_are_refused(read, order):
    nodes = "id,age\n" + "".join(f"{node},{20 + i}\n" for i, node in enumerate(GRAPH))
    with pytest.raises(InputError, match="A second table starts on line"):
        read("\n".join(["from,to,n\n" + ROWS, nodes][::order]))


def test_edges_that_run_across_the_page_are_a_question(read):
    ends = np.array(nx.convert_node_labels_to_integers(GRAPH).edges).T
    with pytest.raises(Question, match="swap rows and columns"):
        read(pd.DataFrame(ends).to_csv(index=False, header=False))


def test_a_partner_called_total_is_pointed_out(read):
    network = read(f"from,to,n\nPerson 0,Total,9\n{ROWS}")
    assert "Kept “Total” among the nodes" in notes_of(network)


@pytest.mark.parametrize("corner", ["", "Name"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_matrix_may_have_its_labels_at_the_right(read, corner, order):
    frame = nx.to_pandas_adjacency(GRAPH, dtype=int).iloc[:, ::order]
    frame[corner] = frame.index
    assert is_graph(read(frame.to_csv(index=False)), GRAPH)
