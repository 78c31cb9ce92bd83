import pytest
from streamlit.testing.v1.element_tree import Widget

from csa_core import Question
from csa_core.work.jobs import explain


def controls(app):
    return {one.label for one in app.test.sidebar if isinstance(one, Widget)}


@pytest.mark.slow
def test_the_sidebar_holds_only_the_controls_of_the_part_on_show(app):
    assert controls(app.open("spread?part=Shared+neighbours")) == {"Network", "Seed"}
    assert {"Nodes to remove (k)", "Strategies"} < controls(app.click("Attacks"))


@pytest.mark.slow
def test_the_link_to_a_lesson_asks_for_no_network_that_only_its_sender_has(app):
    app.open("network").upload("mine.txt", "a b\nb c\nc a\nc d\n").go("Learn")
    assert "network" not in app.address
    assert "of 4 nodes" in app.reload().go("Home").headline


def test_the_two_groups_of_strategies_keep_each_other(app):
    app.open("compare?network=karate&strategies=fast_greedy").click("Refined search")
    assert app.click("Highest degree, recomputed").address.endswith(
        "strategies=fast_greedy%2Cmax_degree%2Crefined"
    )
    assert app.click("Refined search").address.endswith("strategies=fast_greedy%2Cmax_degree")


@pytest.mark.slow
def test_the_time_for_the_exact_search_is_offered_only_where_it_runs(app):
    time = "Time for the exact search (s)"
    assert time not in controls(app.open("protect?network=karate&k=1"))
    assert time not in controls(app.go("Compare"))
    assert time in controls(app.click("Exact search"))
    assert time not in controls(app.go("Side by side"))
    assert time in controls(app.choose("Strategy", "Exact search"))


def test_a_readers_question_is_told_without_keywords_or_flags():
    said = explain(Question("Which sheet holds the edges?", {"May": {"sheet": "May"}}))
    assert said.startswith("Which sheet holds the edges? Upload the file on the Network page")
    assert "sheet=" not in said
