def ends(app):
    return {trace["name"]: trace["y"][-1] for trace in app.traces("protection-decay")}


def test_a_recommendation_is_shown_adopted_and_respected_elsewhere(app):
    app.open("protect?network=karate&k=5")
    assert "3 nodes holds clustering at 0.346 instead of 0.096" in app.headline
    assert "It is not a proof" in app.text
    held = ends(app)["With the recommendation"]
    assert round(ends(app)["No protection"], 6) == 0.096059

    app.click("Adopt the recommendation")
    assert "Protecting your 3 nodes holds clustering at 0.346" in app.headline
    assert ends(app).keys() == {"No protection", "Your protected nodes"}

    app.click("Try the refined search")
    assert "and to 0.092 with none" in app.text

    app.go("Compare")
    greedy = next(trace for trace in app.traces("alcc-decay") if "FAGA" in trace["name"])
    assert greedy["y"][-1] == held


def test_marked_nodes_come_on_top_of_the_budget(app):
    app.open("protect").choose("Protected nodes", "Valjean")
    app.type("More nodes to protect", 1)
    assert "Protecting 1 more node holds" in app.headline
    exposed, marked, recommended = ends(app).values()
    assert exposed <= marked < recommended
