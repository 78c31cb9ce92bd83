"""Reinforcement and repair on the Protect page."""

from csa_core.analysis.registry import sections
from csa_core.workspace.saved.opening import open_saved
from tests.exports.studies import rows_of


def test_both_remedies_reach_the_picture_the_report_and_the_saved_analysis(app):
    app.open("protect?network=karate&k=4").click("Reinforce beforehand")
    reinforced = app.headline
    assert "Adding 3 edges holds clustering at 0.242 instead of 0.129" in reinforced
    assert (
        len(app.drawing("remedy-drawing")["lines"])
        == len(rows_of(app.download("Edges that reinforce")))
        == 3
    )
    repaired = app.click("Repair afterwards").headline
    assert "9 new edges bring clustering back" in repaired
    assert "with one or two neighbours" in app.text
    for words in ("protecting 3 nodes holds it at 0.392", "3 edges beforehand", "9 edges after"):
        assert words in app.text
    report, study = app.download("Report").decode(), open_saved(app.download("Saved analysis"))
    saved = [section.answer for section in sections(study.scenario, {})]
    assert all(answer in report and answer in saved for answer in (reinforced, repaired))
    app.click("Study the changed network")
    assert "30 nodes, 40 edges" in app.sidebar


def test_candidates_are_typed_or_uploaded_and_last(app):
    app.open("protect?network=karate&failed=0,33&defence=Repair afterwards")
    assert "After the loss of 2 nodes" in app.headline
    assert "do not name two nodes" in " ".join(app.type("Only these pairs", "4 – 99").alerts)
    assert "No candidate can be built" in " ".join(app.type("Only these pairs", "0,9").alerts)
    app.upload("new.csv", "from,to\n14,15\n", "Or a table of pairs").reload()
    assert [row["New edge"] for row in rows_of(app.download("Edges that repair"))] == ["14 – 15"]
    assert "No further edge helps" in app.headline


def test_new_routes_are_drawn_on_the_map_with_their_lengths(app):
    app.open("protect?network=flights&k=5&defence=Repair afterwards&max_km=300")
    tips = [line["tip"] for line in app.drawing("remedy-drawing")["lines"]]
    assert tips
    assert all(int(tip.split()[-2]) <= 300 for tip in tips)
