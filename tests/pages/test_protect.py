import pytest


def ends(app):
    return {trace["name"]: trace["y"][-1] for trace in app.traces("protection-decay")}


def test_a_recommendation_is_shown_adopted_and_respected_elsewhere(app):
    app.open("protect?network=karate&k=5")
    assert "3 nodes holds clustering at 0.346 instead of 0.092" in app.headline
    assert "Proved: no attack on 5 nodes does more harm" in app.text
    assert "Proved: no other choice" in app.text
    for trace in app.traces("protection-decay"):
        assert (trace["x"], round(trace["y"][0], 6)) == ([0, 1, 2, 3, 4, 5], 0.570638)
    held = ends(app)["With the recommendation"]
    assert round(ends(app)["No protection"], 6) == 0.091954

    app.click("Adopt the recommendation")
    assert "Protecting your 3 nodes holds clustering at 0.346" in app.headline
    assert ends(app).keys() == {"No protection", "Your protected nodes"}

    app.go("Compare")
    greedy = next(trace for trace in app.traces("alcc-decay") if "FAGA" in trace["name"])
    assert greedy["y"][-1] >= held - 1e-12


@pytest.mark.slow
def test_marked_nodes_come_on_top_of_the_budget(app):
    app.open("protect").choose("Protected nodes", "Valjean")
    app.type("More nodes to protect", 1)
    assert "Protecting 1 more node holds" in app.headline
    exposed, marked, recommended = ends(app).values()
    assert exposed <= marked < recommended


def test_nothing_is_recommended_where_the_best_attack_beats_every_defence(app):
    app.open("protect?network=florentine&k=3&budget=2")
    assert app.headline.startswith("No defence within this budget helps")
    assert ends(app) == {"No protection": 0}
