import pytest

pytestmark = pytest.mark.slow


def test_the_headline_leads_to_four_answers_which_reach_the_table_and_the_report(app):
    app.open("compare?strategies=fast_greedy")
    assert "The whole fall comes from 10 nodes" in app.text
    assert b"Near misses" not in app.download("Report")

    app.go("How sure?")
    _, fall, agreement, stability, chance, _ = app.marked("csa-headline")
    assert fall.startswith("The whole fall")
    assert agreement.startswith("No.")
    assert "With 5% of the edges missing" in stability
    assert "less fragile" in chance
    assert sum(app.traces("fall")[0]["y"]) == pytest.approx(0.443261, abs=1e-6)
    assert [len(trace["y"]) for trace in app.traces("agreement")] == [3, 3, 3]
    assert app.traces("stability")[1]["hovertext"][0] == "Marius"

    app.type("Chance that an edge is missing", 20)
    assert "With 20% of the edges missing" in app.text
    app.type("Chance that an edge is missing", 5)
    assert b"picked_in_trials" in app.download("All nodes")
    assert b"Picked in trials (%)" in app.download("Critical nodes")
    assert b"component_of_all" in app.download("Curves, all measures")
    report = app.download("Report").decode()
    assert all(sentence in report for sentence in (fall, agreement, stability, chance))

    app.go("Critical nodes")
    assert "200 trials, each with 5% of the edges missing" in app.text
    assert app.test.dataframe[0].value["Picked in trials (%)"][0] == pytest.approx(93, abs=5)
    assert (
        sum(node["shape"] == "triangle" for node in app.drawing("residual-drawing")["nodes"]) == 10
    )
    app.set_k(4)
    assert "Picked in trials (%)" not in app.test.dataframe[0].value


@pytest.mark.parametrize("link", ["k=34", "k=1&strategies=random_fail", "k=3&strategies=pagerank"])
def test_every_question_is_answered_at_the_extremes(app, link):
    app.open(f"confidence?network=karate&{link}")
    assert len(app.marked("csa-headline")) == 6
    assert not app.alerts


def test_the_link_beside_a_headline_leads_to_that_attack(app):
    app.open("critical_nodes?network=karate&k=4").choose("Strategy", "Highest LCC")
    best = app.go("Compare").headline
    assert app.go("How sure?", nth=1).headline == best


def test_compare_plots_the_measures_on_request(app):
    app.open("compare?network=karate&k=4&measures=efficiency,alcc_deg2,component_of_all")
    ends = [app.traces(f"{name}-decay")[0]["y"][-1] for name in ("efficiency", "alcc_deg2")]
    assert ends == pytest.approx([0.161884, 0.241071], abs=1e-6)
    assert app.test.dataframe[0].value["Robustness"][0] == pytest.approx(0.395773, abs=1e-6)


def test_fewer_trials_are_owned_up_to_and_the_rest_are_on_offer(app, monkeypatch):
    monkeypatch.setattr("csa_core.analysis.confidence.trials._BUDGET_SECONDS", 0)
    app.open("confidence?network=karate")
    assert "20 of the usual 200 trials" in app.text
    app.click("Run all 200 trials, not the 20 that are quick here")
    assert "usual 200" not in app.text
    assert "200 trials" in app.reload().tip("How this is worked out")
