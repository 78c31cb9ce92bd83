"""Edge tables whose columns number two kinds of node apart."""

import random

import networkx as nx
import pytest

from csa_core import Question
from tests.reading.samples import edges_of, notes_of, pairs

ENROLLED = [(1, 1), (2, 1), (3, 1), (3, 2), (4, 2), (5, 2), (5, 3), (6, 3)]
STUDENTS = "id,name,age\n" + "".join(f"{i},Pupil {i},{10 + i}\n" for i in range(1, 8))


def table(header, edges):
    return header + "".join(f"\n{u},{v}" for u, v in edges)


@pytest.mark.parametrize("header", ["", "from,to", "student_id,course_id"])
def test_any_edge_table_can_be_read_either_way(read, header):
    text = table(header, ENROLLED)
    assert edges_of(read(text, bipartite=True)) == pairs((f"L{u}", f"R{v}") for u, v in ENROLLED)
    assert read(text, bipartite=False).n_nodes == 6


def test_a_name_in_both_columns_can_be_two_nodes(read):
    text = table("from,to", [("Ann", "Ann"), ("Bob", "Ann"), ("Bob", "Rye"), ("Cy", "Rye")])
    with pytest.raises(Question) as asked:
        read(text, project="first")
    (answer,) = asked.value.answers.values()
    network = read(text, project="first", **answer)
    assert (network.labels, network.n_edges) == (("Ann", "Bob", "Cy"), 2)


def test_a_projection_shows_the_ids_of_the_file_and_takes_a_table_of_them(read, save):
    text, students = table("student_id,course_id", ENROLLED), save(STUDENTS, "students.csv")
    plain = read(text, project="first")
    assert plain.nodes == tuple(f"L{i}" for i in range(1, 7))
    assert [plain.name_of(i) for i in range(6)] == list("123456")
    named = read(text, project="first", node_table=students, include_unlinked=True)
    assert (named.n_edges, named.nodes[-1], named.name_of(2)) == (7, "L7", "Pupil 3")
    assert named.attributes["age"] == list(range(11, 18))
    assert "no row" not in notes_of(named)
    lettered = save("id,name\nL3,Cy\nR1,Maths\n", "both.csv")
    assert read(text, project="first", node_table=lettered).name_of(2) == "Cy"


def test_a_table_of_courses_names_no_student(read, save):
    text = table("student_id,course_id", ENROLLED)
    courses = save("course_id,name\n1,Art\n2,Law\n3,Maths\n", "courses.csv")
    assert read(text, project="first", node_table=courses).labels == tuple("123456")
    assert read(text, project="second", node_table=courses).labels == ("Art", "Law", "Maths")
    both = read(text, node_table=courses)
    assert [both.name_of(both.position_of[node]) for node in ("L1", "R1")] == ["L1", "Art"]


@pytest.mark.parametrize("header", ["patient_id,ward_id", "voter,bill", "ShopID,BrandID"])
@pytest.mark.parametrize("seed", range(5))
def test_things_that_are_numbered_apart_are_not_merged_without_a_question(read, header, seed):
    chance = random.Random(seed)
    size, n_groups = chance.choice([(20, 5), (60, 12), (300, 40)])
    edges = [(u + 1, v + 1) for u in range(size) for v in chance.sample(range(n_groups), 3)]
    try:
        network = read(table(header, edges))
    except Question as question:
        network = read(table(header, edges), **question.answers["Two kinds of node"])
    assert edges_of(network) == pairs((f"L{u}", f"R{v}") for u, v in edges)


@pytest.mark.parametrize("header", ["teacher,pupil", "giver_id,taker_id", "staff_id,manager_id"])
@pytest.mark.parametrize("seed", range(5))
def test_one_kind_of_node_under_two_names_needs_no_question(read, header, seed):
    edges = nx.powerlaw_cluster_graph(30 + 40 * seed, 3, 0.5, seed).edges
    assert edges_of(read(table(header, edges))) == pairs((str(u), str(v)) for u, v in edges)
