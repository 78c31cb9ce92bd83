"""A study in the analyst's own terms: any measure, any score, many networks, an own list."""

import networkx as nx
import pytest

from csa_core.workspace.saved.opening import open_all, open_saved
from tests.exports.studies import rows_of
from tests.reading.test_parts import COUNTRIES, TABLE, only


def test_a_measure_and_a_score_reach_the_ranking_the_link_and_the_saved_analysis(app):
    app.open("compare?network=karate&k=6&strategies=fast_greedy").choose(
        "Judge by", "Number of components"
    )
    app.choose("Remove by a score", "PageRank").fill("Recompute after every", 2).click(
        "Add this strategy"
    )
    assert "measure=components" in app.address
    assert "raises the number of components from 1 to" in app.reload().headline
    assert "Highest PageRank, recomputed every 2" in [
        row["Strategy"] for row in rows_of(app.download("Ranking"))
    ]
    assert "Alone, 0 does most harm" in app.click("Each alone").text
    assert len(rows_of(app.download("Each node alone"))) == 34
    assert app.headline in app.download("Report").decode()
    assert app.download("Excel workbook").startswith(b"PK")
    saved = open_saved(app.download("Saved analysis"))
    assert (saved.chosen, saved.settings["measure"]) == (
        ("fast_greedy", "pagerank_adaptive:every2"),
        "components",
    )


def test_a_network_without_triangles_can_be_judged_by_its_components(app):
    tree = "".join(f"{u},{v}\n" for u, v in nx.balanced_tree(2, 3).edges)
    app.open("network").upload("tree.csv", "from,to\n" + tree).go("Compare")
    assert "can still be compared" in app.text
    assert "from 15 to" in app.choose("Judge by", "Largest component, in nodes").headline
    assert app.headline in app.download("Report").decode()


def test_a_suggested_split_opens_side_by_side_and_is_saved(app):
    app.open("network").upload("trade.csv", TABLE.to_csv(index=False)).click("Split it")
    rows = rows_of(app.download("The networks"))
    assert [row["Network"] for row in rows] == [f"trade.csv: {year}" for year in range(2016, 2021)]
    assert float(rows[3]["ALCC before"]) == pytest.approx(only(TABLE.year == 2019).alcc)
    app.go("Network").click("Split it")
    assert len(open_all(app.download("Saved analysis"))[0]) == 6


def test_rows_and_then_nodes_are_kept(app):
    files = [("trade.csv", TABLE.to_csv(index=False)), ("nodes.csv", COUNTRIES.to_csv(index=False))]
    app.open("network").upload_all(files).reload().click("Filter or split")
    assert "never “1999”" in " ".join(
        app.fill("Values to keep", "1999").click("Keep these values").alerts
    )
    app.fill("Values to keep", "2018..2019").click("Keep these values").click("Filter or split")
    app.choose("Column or node", "country").fill("Values to keep", "FR").click("Keep these values")
    assert "trade.csv: 2018..2019: FR has 10 nodes" in app.headline


def test_an_example_splits_by_an_attribute(app):
    app.open("network?network=karate").click("Filter or split").click("Split by every value")
    assert [row["Nodes"] for row in rows_of(app.download("The networks"))] == ["17", "17"]


def test_an_own_list_is_tested_against_chance_and_takes_every_check(app):
    app.open("compare?network=karate&own_list=0,33&ask=Your own list")
    assert "of the random sets, and by" in app.text
    app.go("How sure?").choose("Strategy", "Your list")
    for words in ("like degree", "Your list changes ALCC", "Small-worldness is"):
        assert words in app.text
