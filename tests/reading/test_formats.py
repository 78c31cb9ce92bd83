import datetime

import pytest

from csa_core import InputError
from csa_core.reading.options import Question
from tests.reading.samples import (
    CSV,
    EDGES,
    LABELLED,
    NAMED_FILES,
    NUMBERED,
    NUMBERED_FILES,
    edges_of,
    notes_of,
    pairs,
    workbook,
)

FILES = NAMED_FILES | NUMBERED_FILES
HEADED = [("Source", "Target"), *EDGES]


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("misleading_name", [None, "data.csv"])
def test_every_format_is_known_by_its_content(read, name, misleading_name):
    network = read(FILES[name], misleading_name or name)
    assert edges_of(network) == pairs(EDGES if name in NAMED_FILES else NUMBERED)
    assert network.n_nodes == 4


@pytest.mark.parametrize("name", ["a.gml", "a.net", "a.mtx", "a.sif", "a.xlsx", "a.json"])
def test_a_table_under_another_name_is_a_table(read, name):
    assert edges_of(read(CSV, name)) == pairs(EDGES)


@pytest.mark.parametrize(
    "name", ["plain.graphml", "plain.gexf", "repeats.gml", "list.net", "nodes.dl", "ids.json"]
)
def test_nodes_are_keyed_by_id_and_not_by_label(read, name):
    network = read(FILES[name].replace("Bob", "Ann"), name)
    assert network.nodes == ("1", "2", "3", "4")
    assert network.labels == ("Ann", "Ann", "Cy", "Dee")


@pytest.mark.parametrize(
    "name",
    [
        *("plain.graphml", "plain.gexf", "repeats.gml", "matrix.net", "half.dl", "chain.dot"),
        *("ids.json", "valid.mtx", "array.mtx"),
        *("plain.xgmml", "colouring.col", "roads.gr", "weighted.graph"),
    ],
)
def test_a_file_cut_short_says_so(read, name):
    with pytest.raises(InputError, match="cut short"):
        read(FILES[name][:-6], name)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n*Edges\n1 3\n", "Line 3 names the vertex “3”"),
        ("%%MatrixMarket matrix coordinate\n2 2 1\n1 3\n", "Line 3, “1 3”, is not an entry"),
        ("dl n=2 format=edgelist1\ndata:\n1 3\n", "Line 3 names “3”"),
        ("graph [\nedge [ source 1 ] ]", "line 2 has no target"),
        ("<graphml><graph>\n<edge source='a'/></graph></graphml>", "line 2 has no target"),
        ("<gexf>\n<a></b></gexf>", "broken on line 2"),
        ("graph {\na -- ; }", "Line 2 is not valid DOT"),
        ('{"nodes":[{"name":"a"}],"links":[{"source":0,"target":5}]}', "neither"),
        ('{"price": 3}', "holds no network"),
        ("<!DOCTYPE html><html><body>Not found</body></html>", "web page"),
        ("graph [ node [ id 1 ] ]", "no edges"),
    ],
)
def test_a_faulty_file_is_told_where(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_half_an_emoji_in_json_becomes_a_replacement_mark(read):
    assert read(r'[["a\ud83d", "\ud83d\ude00\\ud83d"]]').nodes == ("a\ufffd", "😀\\ud83d")


def test_dl_labels_on_their_own_lines_keep_their_spaces(read):
    assert read("dl n=2\nlabels:\nAnn Lee\nBob\ndata:\n0 1\n1 0\n").labels == ("Ann Lee", "Bob")


def test_extra_content_is_kept_or_told(read):
    project = read(FILES["project.paj"])
    assert project.attributes == {"sex": [1, 2, 2, 1]}
    assert "Ignored the other networks" in notes_of(project)
    assert "first of the file's 2 matrices" in notes_of(read(FILES["full.dl"]))
    assert "Dropped 1 entry of 0" in notes_of(read(FILES["zero.mtx"]))


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n",
        "dl nr=2 nc=3\ndata:\n1 1 0\n0 1 1\n",
        "*Vertices 5 2\n*Matrix\n1 1 0\n0 1 1\n",
    ],
)
def test_rows_and_columns_of_a_two_mode_matrix_are_different_nodes(read, text):
    network = read(text)
    assert (network.n_nodes, network.n_edges) == (5, 4)
    assert "two-mode" in notes_of(network)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Data": HEADED},
        {"Data": EDGES},
        {"About": [["Survey"], ["Author", "Me"], ["Year", 2020]], "Empty": [], "Data": HEADED},
        {"About": [["Author", "Me"], ["Place", "Here"]], "Data": EDGES},
        {"People": [("Id", "Age"), ("Ann", 3), ("Bob", 4)], "Data": HEADED},
        {"Data": [[], [None, "Friends"], [], *[(None, *row) for row in HEADED]]},
        {"Data": [[line] for line in CSV.splitlines()]},
        {"Data": [[], *[[None, *line.split(",")] for line in LABELLED.splitlines()]]},
        {"Connections": [("From", "To"), ("Ann", "Bob | Cy"), ("Cy", "Bob|Dee")]},
    ],
)
def test_a_workbook_gives_its_edges_wherever_they_are(read, sheets):
    assert edges_of(read(workbook(**sheets), "book")) == pairs(EDGES)


def test_cells_become_the_text_that_excel_shows(read):
    cells = [("from", "to"), (1.0, "1"), (1, "007"), (7, 2.5), (True, datetime.date(2020, 1, 2))]
    assert read(workbook(Data=cells)).nodes == ("1", "007", "7", "2.5", "TRUE", "2020-01-02")


def test_line_numbers_are_the_rows_of_the_sheet(read):
    network = read(workbook(Data=[[], [], *[(None, *row) for row in HEADED], (None, "Eve")]))
    assert dict(network.origin.facts)["Header"] == "Line 3"
    assert "missing an endpoint (line 8)" in notes_of(network)


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "Edges": [(None, None, "Visual Properties"), ("Vertex 1", "Vertex 2"), *EDGES],
            "Vertices": [(None, "Labels"), ("Vertex", "Age"), ("Ann", 31), ("Eve", 5)],
        },
        {
            "Elements": [("Label", "Age"), ("Ann", 31), ("Eve", 5)],
            "Connections": [("From", "To"), *EDGES],
        },
    ],
)
def test_nodexl_and_kumu_declare_their_nodes(read, sheets):
    network = read(workbook(**sheets))
    assert network.nodes == ("Ann", "Bob", "Cy", "Dee", "Eve")
    assert network.attributes == {"Age": [31, None, None, None, 5]}
    assert read(workbook(**sheets), include_unlinked=False).n_nodes == 4


def test_two_sheets_of_edges_are_a_question(read):
    book = workbook(May=HEADED, June=HEADED[:3])
    with pytest.raises(Question, match="Which sheet"):
        read(book)
    assert read(book, sheet="june").n_edges == read(book, sheet=2).n_edges == 2
    with pytest.raises(InputError, match="no “July” among"):
        read(book, sheet="July")
