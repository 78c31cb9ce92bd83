"""The report, the tables and the saved file hold what was on the screen."""

import pytest

from csa_core.analysis.record import Analysis
from csa_core.analysis.registry import ANALYSES
from csa_core.analysis.results import ResultKey
from csa_core.workspace.saved.writing import save_study
from tests.exports.studies import finished, named_network, rows_of
from tests.pages.driver import App, plain

pytestmark = pytest.mark.slow


def report(app):
    return plain(app.download("Report").decode().split("<script")[0])


def reopened(app, page):
    return App().open("network").upload("work.csa", app.download("Saved analysis")).go(page)


def test_every_question_is_registered_and_no_other_result_is_saved():
    def leaves(kind):
        return {leaf for sub in kind.__subclasses__() for leaf in leaves(sub)} or {kind}

    assert leaves(Analysis) == set(ANALYSES.values())
    study = finished(named_network(), strategies=())
    study.results.keep_finding(ResultKey("unheard of", study.problem), 1.0)
    with pytest.raises(LookupError, match="not registered"):
        save_study(study)


def test_the_report_has_the_plan_on_show_even_after_another_budget_or_adopting_it(app):
    three = app.open("protect").headline
    four = app.type("Nodes to protect", 4).headline
    other_tab = App().open(app.full_address, app.key)
    assert app.type("Nodes to protect", 3).headline == three
    other_tab.run()
    for tab, shown, hidden in ((app, three, four), (other_tab, four, three)):
        text = report(tab.go("Compare"))
        assert (shown in text, hidden in text) == (True, False)
    app.go("Protect").click("Adopt the recommendation")
    for text in (app.text, report(app), report(app.reload().go("Home"))):
        assert "Adopted: Valjean, Fantine, Javert" in text


def test_adopting_a_plan_keeps_what_another_tab_protected(app):
    app.open("protect?network=karate&k=2&budget=1")
    App().open(app.full_address, app.key).choose("Protected nodes", "11")
    assert "2 nodes protected" in app.click("Adopt the recommendation").sidebar


@pytest.mark.parametrize("strategies", ["random_fail", "lcc_greedy,random_fail", "optimal"])
def test_the_bound_is_the_same_in_the_report_and_never_beside_a_weak_set(app, strategies):
    bound = app.open(f"compare?strategies={strategies}").marked("csa-headline")[1]
    assert "0.443" in bound
    assert bound in report(app)


def test_the_target_search_has_a_table_and_is_reported_and_saved(app):
    app.open("compare?ask=Reach+a+target").type("Bring ALCC down to", 0.1)
    answer, rows = app.marked("csa-headline")[1], rows_of(app.download("Nodes to reach the target"))
    assert f"{len(rows)} removals" in answer
    assert float(rows[-1]["ALCC after"]) <= 0.1 < float(rows[-2]["ALCC after"])
    other = reopened(app, "Compare")
    assert answer in report(other)
    assert other.click("Reach a target").marked("csa-headline")[1] == answer


def test_side_by_side_is_reported_and_saved(app):
    answer = app.open("side_by_side?k=3&strategy=max_degree").headline
    assert answer in report(app)
    assert answer in report(reopened(app, "Home"))


def test_files_are_of_the_step_or_the_failures_that_are_drawn(app):
    def gone():
        left = rows_of(app.download("Residual, edge list"))
        return {*map(str, range(34))} - {row[end] for row in left for end in ("source", "target")}

    app.open("critical_nodes?network=karate&k=4&step=1&node=5")
    assert gone() == {"33"}
    assert "-k 1 " in app.test.code[0].value
    app.click("Fail")
    assert gone() == {"5"}
    assert app.test.code[0].value.endswith("--remove id:5")
    assert app.headline in report(app.go("Compare").go("Critical nodes"))
    assert "Failed, in order: 5" in report(app.go("Compare"))
