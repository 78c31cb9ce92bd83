"""Tiny files, files cut short, and formats that only resemble a table."""

import pytest

from csa_core import InputError
from csa_core.reading.options import Question
from tests.reading.samples import LABELLED, MATRIX, edges_of, notes_of, pairs, rows

TRIANGLE, PATH = ["12", "23", "13"], ["12", "23"]
RING = [(i, i % 30 + 1) for i in range(1, 31)]
SHUFFLED = sorted(RING, key=lambda edge: edge[0] * 7 % 31)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2\n2 3\n1 3", TRIANGLE),
        ("3 3\n1 2\n2 3\n3 1", TRIANGLE),
        ("1 2 3\n2 3 4\n3 1 5", TRIANGLE),
        ("1 2 3\n2 1 3\n3 1 2", TRIANGLE),
        ("0 1\n1 0", ["01"]),
        ("# Nodes: 4 Edges: 3\n3 2\n2 0\n1 2", ["32", "20", "12"]),
        ("#a.py\n# GMT Mon Jan 1\n#\n3 2\n2 0 1\n0\n1", ["32", "20", "21"]),
        ("null;NA;7;x\nNA;null\n7;null\nx;null", [("null", v) for v in ("NA", "7", "x")]),
        (",who,whom\n0,x,NA\n1,nan,1.0\n2,1.0,NA", [("x", "NA"), ("nan", "1.0"), ("1.0", "NA")]),
        ("n0,n1", [("n0", "n1")]),
        ("a likes b", ["ab"]),
        ("a b {'weight': 4}", ["ab"]),
        ("3 2\n1 2 4\n2 3 5", PATH),
        (",0,1\n0,1,2\n1,2,3", PATH),
        ('"","V1","V2"\n"1",1,2\n"2",2,3', PATH),
        ("0,7,8\n1,8,9\n2,9,7", ["78", "89", "97"]),
        ("teacher,pupil\na,b\nb,c", ["ab", "bc"]),
        ("7,8,9\n0,1,1\n1,0,0\n1,0,0", ["78", "79"]),
        ("007 7 3\n7 x 1\nx 007 4\nx y 5", [("007", "7"), "7x", ("x", "007"), "xy"]),
        ("3 2\n1 x\nx y", ["1x", "xy"]),
        (
            "source,target\na;,b\nb;,a;\nb;,b\nc;,b\nd;,b",
            [(f"{u};", "b") for u in "abcd"] + [("a;", "b;")],
        ),
        (
            '"Lee, A","Roe, B"\n' + '"Doe, C","Poe, D"\n' * 60,
            [("Lee, A", "Roe, B"), ("Doe, C", "Poe, D")],
        ),
        ("Al,Bo\nBo,Cy\nCy,Al Bo", [("Al", "Bo"), ("Bo", "Cy"), ("Cy", "Al Bo")]),
        (
            "0,NA,u4\n1,7,u4\n2,007,u3\n3,x,u3",
            [("NA", "u4"), ("7", "u4"), ("007", "u3"), ("x", "u3")],
        ),
        ("id,u,v,q1,q2,q3\n1,a,b,1,2,3\n2,b,c,2,2,1", ["ab", "bc"]),
        ("A\tbinds\tB\t17;18\nB\tblocks\tC\t19\nC\tbinds\tA\t20", ["AB", "BC", "AC"]),
        ("TP53,MDM2\na,b\nb,c", [("TP53", "MDM2"), "ab", "bc"]),
        ("A B C D\nB\nC\nD", ["AB", "AC", "AD"]),
        ("(0, 0) (0, 1) {}", [("(0, 0)", "(0, 1)")]),
        ("p,q,source,target\nx,y,{a},{b}\ny,x,{b},{c}", [("{a}", "{b}"), ("{b}", "{c}")]),
        ("p,q,source,target\nx,y,1.1,1.2\ny,x,1.2,1.3", [("1.1", "1.2"), ("1.2", "1.3")]),
        (
            "0 0 2 1 3\n0 0 0 4 0\n2 0 0 0 2\n1 4 0 0 3\n3 0 2 3 0",
            ["13", "14", "15", "24", "35", "45"],
        ),
        ("dl n=3 format=edgelist1\nlabels embedded\ndata:\na b\nb A", ["ab", "bA"]),
        ("dl n=3 format=edgelist1\nlabels embedded\ndata:\na b\nb c\nc A", ["ab", "bc", "ca"]),
    ],
)
def test_tiny_files_open_with_no_options(read, text, expected):
    assert edges_of(read(text)) == pairs(expected)


def test_the_column_names_of_pandas_above_numbers(read):
    far = [(u + 100, v + 100) for u, v in SHUFFLED]
    assert edges_of(read("0,1\n" + rows("{},{}", far))) == pairs(far)
    assert read("0,1\n" + rows("{},{}", [(u + 1, v + 1) for u, v in RING])).n_edges == 31
    assert edges_of(read("0,1\n" + rows("{},{}", SHUFFLED))) == pairs(RING)
    doubtful = read("0,1\n0,2\n" + rows("{},{}", RING))
    assert doubtful.n_edges == 32
    assert "pandas" in notes_of(doubtful)
    assert "pandas" not in notes_of(read("0 1\n0 2\n" + rows("{} {}", RING)))


@pytest.mark.parametrize(
    ("text", "n_edges"),
    [
        ("# Nodes: 90 Edges: 90\n" + rows("{} {}", RING), 30),
        ("% sym\n% 90 90 90\n" + rows("{} {}", RING), 30),
        ("30 40\n" + rows("{} {}", RING) + "1", 30),
        ("from,to,weight\n" + rows("{},{},1", RING) + "5,1", 31),
        (MATRIX[:-5], 4),
        (LABELLED[:-5], 4),
        (",a,b,c,d,e\na,0,1,1,0,0\nb,1,0,1,0,0\nc,1,1,0,1,0\n", 4),
    ],
)
def test_a_table_cut_short_is_read_only_on_request(read, text, n_edges):
    with pytest.raises(Question, match="cut short") as asked:
        read(text)
    answer = next(iter(asked.value.answers.values()))
    assert read(text, **answer).n_edges == n_edges
    assert answer == {"allow_cut_short": True} or "counts" in asked.value.question


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("# Nodes: 90 Edges: 90\n" + rows("{} {}", RING), False),
        ("from,to,weight\n" + rows("{},{},1", RING) + "5", 1),
        ("%%MatrixMarket matrix coordinate pattern\n30 30 40\n" + rows("{} {}", RING), True),
        ("*Vertices 30\n*Edges\n" + rows("{} {}", RING) + "5", False),
    ],
)
def test_giving_a_header_still_reads_a_file_cut_short(read, text, header):
    network = read(text, header=header)
    notes = " ".join(network.origin.notes)
    assert network.n_edges == 30
    assert "cut short" in notes
    assert "do not apply" not in notes


@pytest.mark.parametrize("last", ["5,1,1", "5,1,", "5,1\n", "# end"])
def test_a_whole_table_needs_no_final_line_end(read, last):
    assert read("from,to,weight\n" + rows("{},{},1", RING) + last).n_nodes == 30


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 A\n2 B\n#\n1 2\n", "TGF"),
        ("# a\nb 1\nc 2\n# b\nc 1\n", "LGL"),
        ("     [,1] [,2]\n[1,]    1    2\n[2,]    2    3\n", "printout"),
        ("# A tibble: 90 x 2\n  from to\n1 a    b\n2 b    c\n", "printout"),
        ("   u  v\n0  a  b\n.. .. ..\n89 y  z\n\n[90 rows x 2 columns]\n", "printout"),
        (
            "".join(
                f"  {top}\n" + rows("{0} 0 1", ["aa", "bb", "cc", "dd"]) for top in ("a b", "c d")
            ),
            "printout",
        ),
        ("[[0,2,3],[2,0,4],[3,4,0]]", "matrix"),
        ("{1: [2, 3], 2: [3]}", "JSON is broken"),
        ("*Vertices 3\n*Edges 3\n1 2\n2 3\n", "cut short"),
    ],
)
def test_what_would_be_misread_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
