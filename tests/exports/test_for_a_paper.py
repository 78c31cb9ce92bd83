"""The workbook, read back by openpyxl, and the methods paragraph."""

import io

import networkx as nx
import openpyxl
import pytest

import csa_core as csa
from csa_core.analysis.confidence.null_model import NullModelCheck
from csa_core.exports import workbook as module
from csa_core.exports.contents import contents_of
from csa_core.exports.report import report_html
from csa_core.exports.workbook import workbook
from csa_core.version import __version__
from tests.exports.studies import NAMES, finished, named_network


def sheets_of(study):
    return {
        sheet.title: [*sheet.rows] for sheet in openpyxl.load_workbook(io.BytesIO(workbook(study)))
    }


def test_every_table_is_a_sheet_in_which_text_stays_text():
    names = [*NAMES, "<r><t>x</t></r>", "<r>&</r>", "http://example.org", "{=1}"]
    study = finished(named_network(names), k="4")
    sheets = sheets_of(study)
    titles = {
        table.title
        for section in contents_of(study, None, None).sections
        for table in section.tables
    }
    assert {*titles, "Settings", "Critical nodes", "Curves"} <= sheets.keys()
    header, *rows = sheets["All nodes"]
    assert [(row[0].value, row[0].data_type) for row in rows] == [(name, "s") for name in names]
    lcc = [cell.value for cell in header].index("lcc")
    assert [row[lcc].value for row in rows] == pytest.approx(
        [*nx.clustering(study.network.to_networkx()).values()]
    )
    assert not any(
        cell.data_type == "f" or cell.hyperlink
        for rows in sheets.values()
        for row in rows
        for cell in row
    )
    assert ("Seed", "0") in [(name.value, value.value) for name, value in sheets["Settings"]]


def test_a_table_past_the_row_limit_is_said_to_be_cut(monkeypatch):
    monkeypatch.setattr(module, "MOST_ROWS", 60)
    sheets = sheets_of(finished(csa.Network.from_networkx(nx.les_miserables_graph()), k="2"))
    said = "the first 58 of 77 rows"
    assert len(sheets["All nodes"]) == 60
    assert said in sheets["All nodes"][-1][0].value
    assert any(said in value.value for _, value in sheets["Settings"])


def test_the_methods_follow_the_settings():
    network = csa.Network.from_networkx(nx.les_miserables_graph()).cut(2)
    settings = {
        "strategies": ("degree_adaptive:every2", "random_fail"),
        "seed": 7,
        "measure": "efficiency_left",
    }
    study = finished(network, k="4", clustering="weighted", protected=(10,), **settings)
    NullModelCheck("random_fail", 3).find(study.scenario)
    contents = contents_of(study, None, None)
    for words in (
        f"77 nodes and {network.n_edges} edges",
        "weight is at least 2",
        "weighted coefficient of [1]",
        "fewer than two neighbours counted as 0",
        "intact network's largest",
        "after every 2 removals",
        "could not fail: Valjean",
        "mean of 30 runs",
        "ranked by the survivors' efficiency",
        "3 rewirings",
        "seed 7",
        __version__,
    ):
        assert words in contents.methods
    cited = " ".join(contents.references)
    assert contents.references[0].startswith("[1] J.-P. Onnela")
    assert ("Maslov" in cited, "Kuhnle" in cited, "Barrat" in cited) == (True, True, False)
    assert "weighted coefficient of [1]" in report_html(study).decode()
