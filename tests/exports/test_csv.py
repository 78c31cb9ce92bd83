import codecs
import csv
import io
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from csa_core import attack
from csa_core.analysis.critical_nodes import removal_table
from csa_core.datasets.examples import load_example
from csa_core.exports.spreadsheet import frame_csv, table_csv
from csa_core.exports.tables import all_nodes, curves
from tests.exports.studies import NAMES, as_graph, finished, named_network, rows_of, unguarded

REWRITTEN = [
    *("=1+1", "+1", "-x", "-1+1", "@SUM(A1)", " =1", "\xa0=1", "＝1+1", "=a\nb"),
    *("007", "-0", "1-2", "1/2", "1e5", "2310009E13", "1.10", "1,5", "5%", "$5", "(5)", "12:30"),
    *("3 pm", "2024-01-02", "123456789012", "MARCH1", "Sept2", "1-Dec", "TRUE", "#N/A"),
]
LEFT_ALONE = ["7", "0", "-5", "12345678901", "Zoë", "p53", "3M", "May", "a=b", "a-b", "NA", "#ai"]


def cell(text):
    return rows_of(frame_csv(pd.DataFrame({"name": [text], "n": [1]})))[0]["name"]


@pytest.mark.parametrize("text", REWRITTEN)
def test_text_that_a_spreadsheet_would_rewrite_is_marked_as_text(text):
    assert cell(text) == "\t" + text


@pytest.mark.parametrize("text", [*LEFT_ALONE, 'a,"b"\r\nc', "x; y=1"])
def test_other_text_is_written_as_it_is(text):
    assert cell(text) == text


@pytest.mark.parametrize("separator", ",;")
def test_no_cell_is_a_formula_whichever_separator_a_spreadsheet_expects(separator):
    draw = random.Random(0)
    texts = ["Smith;=1+1", *("".join(draw.choices('a;,"\r\n =+-@', k=5)) for _ in range(3000))]
    content = frame_csv(pd.DataFrame({"a": texts, "b": texts[::-1]})).decode("utf-8-sig")
    rows = csv.reader(io.StringIO(content, newline=""), delimiter=separator)
    assert [c for row in rows for c in row if c.lstrip(" ").startswith(tuple("=+-@"))] == []


def test_numbers_stay_numbers_and_the_encoding_is_marked():
    frame = pd.DataFrame(
        {
            "=é": [-0.1 - 0.2, np.nan],
            "n": pd.array([None, -(10**12)], "Int64"),
            "mixed": ["=1", 2],
        }
    )
    content = frame_csv(frame)
    assert content.startswith(codecs.BOM_UTF8)
    assert rows_of(content) == [
        {"\t=é": "-0.30000000000000004", "n": "", "mixed": "\t=1"},
        {"\t=é": "", "n": "-1000000000000", "mixed": "2"},
    ]


def test_an_index_of_names_is_kept_and_an_empty_table_has_its_header():
    assert rows_of(frame_csv(pd.DataFrame({"a": [1]}, index=["@b"]))) == [{"": "\t@b", "a": "1"}]
    assert frame_csv(pd.DataFrame({"a": [], "b": []})) == codecs.BOM_UTF8 + b"a,b\r\n"


def test_the_critical_nodes_are_all_there_by_name():
    result = attack(named_network(), len(NAMES), "max_degree")
    rows = rows_of(frame_csv(removal_table(result)))
    assert [unguarded(row["Node"]) for row in rows] == result.removed


def test_every_nodes_figures_equal_networkx():
    network = named_network(attributes={"Rank": ["=A1"] * len(NAMES)})
    result, graph = attack(network, 4), as_graph(network)

    def alcc_without(nodes):
        return nx.average_clustering(graph.subgraph(set(graph) - set(nodes)))

    after = nx.clustering(graph.subgraph(set(graph) - set(result.removed)))
    for node, row in zip(NAMES, rows_of(table_csv(all_nodes(result))), strict=True):
        assert (unguarded(row["id"]), row["Rank (2)"]) == (node, "\t=A1")
        assert int(row["degree"]) == graph.degree[node]
        assert int(row["triangles"]) == nx.triangles(graph, node)
        assert float(row["lcc"]) == pytest.approx(nx.clustering(graph, node))
        assert float(row["effect_alone"]) == pytest.approx(alcc_without([node]) - alcc_without([]))
        if node in after:
            assert (row["critical"], row["rank"], row["effect"]) == ("false", "", "")
            assert float(row["lcc_after"]) == pytest.approx(after[node])
        else:
            gone = result.removed[: int(row["rank"])]
            assert (row["critical"], gone[-1], row["lcc_after"]) == ("true", node, "")
            change = alcc_without(gone) - alcc_without(gone[:-1])
            assert float(row["effect"]) == pytest.approx(change)


def test_curves_say_which_rows_are_means_and_which_are_whole_sets():
    network = load_example("karate")
    study = finished(network, k="3", strategies=("fast_greedy", "random_fail", "optimal"))
    rows = rows_of(table_csv(curves(study.scenario.known_outcomes())))
    greedy, random, optimal = rows[:4], rows[4:8], rows[8:]

    result = attack(network, 3)
    assert [float(row["alcc"]) for row in greedy] == result.alcc
    assert [row["removed"] for row in greedy] == ["", *map(str, result.removed)]

    finals = [attack(network, 3, "random_fail", seed).alcc[-1] for seed in range(30)]
    assert (random[-1]["strategy"], random[-1]["removed"]) == (
        "Random failure (mean of 30 runs)",
        "",
    )
    assert [float(random[-1][name]) for name in ("alcc_lowest", "alcc", "alcc_highest")] == (
        pytest.approx([min(finals), np.mean(finals), max(finals)])
    )
    assert [(row["step"], float(row["alcc"])) for row in optimal] == [
        (str(k), pytest.approx(attack(network, k, "optimal").alcc[-1])) for k in (1, 2, 3)
    ]
