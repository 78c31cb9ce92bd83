def test_each_lesson_has_a_link_and_a_bad_one_falls_back(app):
    assert "lesson, “nonsense”" in app.open("learn?lesson=nonsense").alerts[0]
    assert "more clustered" in app.headline
    assert app.click("4 · Why it is hard").address == "learn?lesson=hard"
    app.type("Formula", "(p or q)").go("Compare").go("Learn")
    assert app.widget("Formula").value == "(p or q)"


def test_random_failure_uses_the_sidebars_network(app):
    app.open("learn?lesson=chance&network=karate")
    assert sum(sum(bars["y"]) for bars in app.traces("chance-chart")) == 34
    app.click("Fail a random node").click("Repeat 1,000 times")
    assert "Mean of your 1,001 failures" in app.text
    assert "−0.0178" in app.marked("csa-table")[0]


def test_formulas_are_solved_refuted_or_corrected(app):
    app.open("learn?lesson=hard").click("Solve")
    assert "7 removals take ALCC to 0" in app.marked("csa-verdict")[0]
    app.type("Formula", "p and not p").click("Solve")
    assert "No assignment exists" in app.marked("csa-verdict")[0]
    assert "At character 9" in app.type("Formula", "(p or q r)").alerts[0]
    assert "<mark>r</mark>" in "".join(app.html)
