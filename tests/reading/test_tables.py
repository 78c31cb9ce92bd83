from itertools import pairwise

import numpy as np
import pytest

import csa_core as csa
from csa_core import InputError
from csa_core.reading.options import Question
from tests.reading.samples import (
    CSV,
    EDGES,
    LABELLED,
    MATRIX,
    NAMED_TABLES,
    NUMBERED,
    NUMBERED_TABLES,
    edges_of,
    notes_of,
    pairs,
    rows,
)


@pytest.mark.parametrize("form", NAMED_TABLES)
def test_every_way_of_saving_names_gives_the_same_network(read, form):
    network = read(NAMED_TABLES[form])
    assert (edges_of(network), network.n_nodes) == (pairs(EDGES), 4)


@pytest.mark.parametrize("form", NUMBERED_TABLES)
def test_every_way_of_saving_numbers_gives_the_same_network(read, form):
    network = read(NUMBERED_TABLES[form])
    assert (edges_of(network), network.n_nodes) == (pairs(NUMBERED), 4)


@pytest.mark.parametrize(
    "edges",
    [
        [("007", "7"), ("7", "7.0"), ("1e3", "1000")],
        [("007", "7"), ("7", "0"), ("0", "00")],
        [("NA", "null"), ("None", "NA"), ("nan", "N/A")],
        [("#ai", "#ml"), ("#ml", "data"), ("data", "#ai")],
        [("#ai", "ann"), ("bob", "ann"), ("bob", "cy")],
        [("User1", "User2"), ("User3", "User4"), ("User4", "User5")],
        [("Node A", "Node B"), ("Node C", "Node D"), ("Node D", "Node E")],
        [("BRCA1", "BRCA2"), ("TP53", "MDM2"), ("MDM2", "CDK4")],
        [("a0", "b0"), ("a1", "b0"), ("x", "y"), ("from", "to")],
        [("from", "to"), ("to", "be"), ("be", "from")],
        [("a", "b"), ("c", "d"), ("d", "e"), ("e", "c")],
        [("Ann Lee", "Bob Roe"), ("Cy Doe", "Di Poe"), ("Di Poe", "Ed Loe"), ("Ed Loe", "Cy Doe")],
        [('"Weird" Al', "O'Neil"), ("O'Neil", '5" disk')],
        [("0", "1"), ("1", "2")],
        [("1", "2"), ("2", "3"), ("3", "1")],
        [("a: b", "c"), ("c", "d")],
        [("Star Wars: IV", "Ann"), ("Star Wars: V", "Ann"), ("Star Wars: V", "Bob")],
    ],
)
@pytest.mark.parametrize("header", ["", "source,target\n"])
def test_ids_are_text_as_written(read, edges, header):
    network = read(header + rows("{},{}", edges))
    assert edges_of(network) == pairs(edges)
    assert network.nodes == tuple(dict.fromkeys(node for edge in edges for node in edge))


@pytest.mark.parametrize("template", ['"{}","{}"', '"{}" "{}"', "{};{}", "{}\t{}"])
def test_names_may_hold_commas_and_spaces(read, template):
    edges = [("Lee, Ann", "Roe, Bob"), ("Roe, Bob", "Doe, Cy"), ("Doe, Cy", "Lee, Ann")]
    assert edges_of(read(rows(template, edges))) == pairs(edges)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",0,1\n0,0,1\n1,1,2\n2,2,0\n", ["01", "12", "20"]),
        ("a k1 k2 b\nb c d\nc d\nd\n", [("a", "k1"), ("a", "k2"), "ab", "bc", "bd", "cd"]),
    ],
)
def test_an_edge_that_resembles_a_header_stays(read, text, expected):
    assert edges_of(read(text)) == pairs(expected)


def test_names_in_aligned_columns_keep_their_spaces(read):
    assert read("Ann Lee   Bob Roe\nBob Roe   Cy\n").nodes == ("Ann Lee", "Bob Roe", "Cy")


def test_ids_that_look_the_same_are_one_node(read):
    network = read("from,to\nZo\u00eb Lee,Bob\nZoe\u0308\xa0Lee,Cy\nbob,Cy\n")
    assert network.nodes == ("Zoë Lee", "Bob", "Cy", "bob")
    assert "Merged 1 id" in notes_of(network)
    assert "letter case are different nodes, such as “Bob” and “bob”" in notes_of(network)


def test_all_that_is_dropped_is_told_with_its_lines(read):
    network = read(
        "Friends\nsource;target;weight;Type\n\na;b;1;Directed\nb;;1\nb;a;2\nc;c;1\n;d\nb;c;1\n"
    )
    assert dict(network.origin.facts) == {
        "Format": "Text table",
        "Encoding": "UTF-8",
        "Separator": "Semicolon",
        "Layout": "Edge table",
        "Header": "Line 2",
        "Columns": "source and target",
        "Weights": "“weight”; a pair listed more than once gets the largest weight (max)",
    }
    for told in (
        "Skipped 1 line above the table (line 1)",
        "Dropped 2 rows missing an endpoint (lines 5, 8)",
        "weights",
        "Of 2 linked pairs, 1 is linked both ways",
        "Self-loops are on line 7",
        "Repeats are on line 6",
    ):
        assert told in notes_of(network)


def test_a_first_line_of_counts_adds_the_nodes_without_edges(read):
    network = read("7 5\n" + rows("{} {}", [*NUMBERED, (4, 6)]))
    assert network.nodes == ("1", "2", "3", "4", "6", "5", "7")
    assert "Added 2 nodes" in notes_of(network)


@pytest.mark.parametrize("template", ["9{i:03} {} {}", "9{i:03} {} {} 1A 1A", "{} {} 3 9{i:03}"])
def test_times_and_classes_beside_the_ends_are_passed_over(read, template):
    edges = [(i % 15, (i * 4 + 1) % 15) for i in range(40)]
    assert edges_of(read(rows(template, edges))) == pairs(edges)


def test_unknown_words_above_a_large_connected_network_are_a_header(read):
    names = [f"N{a}{b}" for a in "abcdefgh" for b in "abcdefgh"]
    assert read("Kto,Komu\n" + rows("{},{}", pairwise(names))).n_nodes == 64


def test_a_footer_is_pointed_out(read):
    network = read(rows("{} {}", NUMBERED * 2) + "Total: 8\n")
    assert edges_of(network) == pairs(NUMBERED)
    assert "text below the table (line 9)" in notes_of(network)
    assert edges_of(read(CSV + "\nSource: our survey,2024\n")) == pairs(EDGES)


_PATH = [(i, i + 1) for i in range(1, 30)]


@pytest.mark.parametrize(
    ("text", "edge_counts"),
    [
        ("Zed,Yan\n" + rows("{},{}"), [4, 5]),
        ("u,v\nb,c\nc,a\nc,d\n", [3, 4]),
        ("1 5 2\n2 6 5\n3 5 1\n", [3, 3]),
        ("from,to,weight\na,b,1\na,c,0\na,d,0\nb,c,2\nb,d,0\nc,d,1\n", [3, 6]),
        ("3 2\n1 2\n1 3\n", [2, 3]),
        ("4 3\n1 2\n2 3\n3 1\n", [3, 4]),
        ("30 70\n" + rows("{} {}", _PATH), [29, 30]),
        ("0 1 5\n2 0 3\n1 2 0\n", [3, 3]),
        ("Ann Lee Bob\nAnn Lee Cy Doe\nAnn Bob\n", [4, 2, 8]),
        ("person,club,town\na,x,p\nb,x,q\na,y,p\n", [3, 2, 3]),
        ("from_area,to_area,from_town,to_town\n" + rows("N,S,{},{}"), [4, 1]),
        ("from to\nAnn Lee Bob Roe\nBob Roe Cy Doe\n", [2]),
        (CSV + "Lee, Eve,Bob\n", [5]),
    ],
)
def test_a_coin_toss_is_asked_and_each_answer_works(read, text, edge_counts):
    with pytest.raises(Question, match="=") as asked:
        read(text)
    assert [read(text, **answer).n_edges for answer in asked.value.answers.values()] == edge_counts


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b\nb,c\n", {"header": True}, [("b", "c")]),
        ("x\ny,z\na,b\n", {"header": 2}, [("a", "b")]),
        ("source,target\n", {"header": False}, [("source", "target")]),
        ("a~b,c\nb,c~d\n", {"separator": "~"}, [("a", "b,c"), ("b,c", "d")]),
        ("from,to,via\na,b,c\n", {"columns": ("VIA", 1)}, [("a", "c")]),
        ("p,q\nr,s\n", {"columns": ("p", "q")}, [("r", "s")]),
        ("0 1 1\n1 0 1\n1 1 0\n", {"layout": "edges"}, [("0", "1")]),
        ("1 2 1\n0 0 1\n0 0 3\n", {"layout": "matrix"}, [(1, 2), (1, 3), (2, 3)]),
        ("1 2 3\n2 4 5\n", {"layout": "lists"}, [(1, 2), (1, 3), (2, 4), (2, 5)]),
        ("graph [,b\nb,c\n", {"format": "csv"}, [("graph [", "b"), ("b", "c")]),
    ],
)
def test_each_guess_can_be_corrected(read, text, options, expected):
    assert edges_of(read(text, **options)) == pairs(expected)


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label,Sex\nAnn,Ann,f\nBob,Bob,m\nCy,Cy,m\n",
        "id,label,modularity_class\n0,Ann,1\n1,Bob,0\n2,Cy,2\n",
        "code,name,city\nA,Ayr,Ayr\nB,Bath Field,Bath\nC,Bath,Cork\n",
        ",name,age\n0,Ann,31\n1,Bob,40\n2,Cy,31\n",
        "Id,Label,timeset,modularity_class\n1,1,,0\n2,2,,1\n3,3,,1\n",
        "Ann,Ann\nBob,Bob\nCy,Cy\n",
    ],
)
def test_a_node_table_given_as_edges_is_named(read, text):
    with pytest.raises(InputError, match="This is a node table"):
        read(text)


def test_a_table_with_one_row_for_each_node_can_hold_edges(read):
    assert read("name,boss\nAnn,Cy\nBob,Cy\nCy,Dee\n").n_edges == 3


@pytest.mark.parametrize(
    "text",
    [
        "person,club\nAnn,Chess\nBob,Chess\nBob,Choir\nCy,Choir\n",
        "name,Chess,Choir\nAnn,1,0\nBob,1,1\nCy,0,1\n",
        ",Chess,Choir,Judo\nAnn,1,0,0\nBob,1,1,0\nCy,0,1,1\n",
        "% bip unweighted\n1 1\n1 2\n2 1\n2 3\n3 2\n",
        rows("{} {}", [(f"a{i}", f"b{j}")[:: (-1) ** (i + j)] for i in range(3) for j in range(3)]),
    ],
)
def test_a_two_mode_network_is_explained(read, text):
    network = read(text)
    assert network.n_triangles == 0
    assert "two-mode" in notes_of(network)


@pytest.mark.parametrize("text", [CSV, rows("{} {}", _PATH)])
def test_other_networks_are_not_called_two_mode(read, text):
    assert "two-mode" not in notes_of(read(text))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "empty"),
        ("# only a remark\n", {}, "no edges"),
        ("source,target\n", {}, "no rows"),
        ("a,a\nb,b\n", {}, "self-loops"),
        ("a\nb\nc\n", {}, "only one column"),
        ("origin,count\na,1\na,2\n", {}, "only one column"),
        ("from,to,n\na,,1\nb,,2\n", {}, "No row has both ends"),
        (CSV + 'Dee,"Ev', {}, "line 6 is never closed"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n", {}, "may be cut short"),
        ("0 1 1 0 1\n1 0 1 0 0\n1 1 0 1 0\n", {}, "may be cut short"),
        (LABELLED.replace("Dee,0", "Dee,lots"), {"layout": "matrix"}, "Line 5 .* “lots”"),
        (MATRIX + "0 0 0 0\n" * 2, {"layout": "matrix", "header": False}, "not a matrix"),
        (CSV, {"columns": ("source", "goal")}, "no “goal” among “source”, “target”"),
        (CSV, {"columns": (0, 1)}, "number from 1 to 2"),
        (CSV, {"columns": (1, 1)}, "two different"),
        (CSV, {"columns": "ab"}, "two names"),
        (CSV, {"header": 99}, "past the end"),
        (CSV, {"separator": "::"}, "one ASCII character"),
        (CSV, {"layout": "grid"}, "no layout"),
        (CSV, {"format": "docx"}, "no format"),
        (CSV, {"encoding": "base64"}, "no encoding"),
        (CSV, {"min_weight": "heavy"}, "Give a number"),
    ],
)
def test_bad_tables_and_options_get_a_plain_message(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_the_first_header_decides_the_separator(tmp_path):
    (tmp_path / "edges.csv").write_text('row,source,target\n1,b,c\n2,"A;1","A;1"\n')
    assert csa.read_network(tmp_path / "edges.csv").nodes == ("b", "c", "A;1")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("a,b\nc,d\nd,e\ne,c\n", "Read line 1, “a, b”, as an edge"),
        ("6 5\n1 2\n2 3\n3 4\n4 5\n6 1\n", "could be an edge itself"),
        ("1 7 2\n2 7 1\n3 7 2\n4 5 2\n", "If it only numbers the rows"),
        ("source,target\nAnn,NA\nAnn,Bob\n", "Kept “NA” among the nodes"),
        ("source,target\nAnn,Bob\nCy,Dee\n", "No two edges share a node"),
    ],
)
def test_a_doubtful_reading_is_noted(read, text, note):
    assert note in notes_of(read(text))
    assert not read(CSV).origin.notes


def test_options_may_be_numpy_numbers(read):
    assert read("x\ny,z\na,b\n", header=np.int64(2), largest_component=np.True_).nodes == ("a", "b")


def test_a_survey_links_each_person_to_those_named(read):
    network = read(NAMED_TABLES["survey"])
    for told in ("Linked each “name”", "Ignored 1 column: “age”", "Read “NA” as no answer"):
        assert told in notes_of(network)
    assert edges_of(read(NAMED_TABLES["survey"], columns=("name", "friend1"))) != pairs(EDGES)


def test_numbered_ratings_are_not_a_survey(read):
    answers = "".join(f"{u},{v},{u % 5 + 1},{v % 3 + 1},{u * v % 4 + 1}\n" for u, v in _PATH)
    assert edges_of(read("rater,ratee,q1,q2,q3\n" + answers)) == pairs(_PATH)
