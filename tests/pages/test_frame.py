import pytest
from streamlit.testing.v1.element_tree import Widget


def controls(app):
    return {one.label for one in app.test.sidebar if isinstance(one, Widget)}


@pytest.mark.slow
def test_the_sidebar_holds_only_the_controls_of_the_part_on_show(app):
    assert controls(app.open("spread?part=Shared+neighbours")) == {"Network", "Seed"}
    assert {"Nodes to remove (k)", "Strategies"} < controls(app.click("Attacks"))


def test_the_two_groups_of_strategies_keep_each_other(app):
    app.open("compare?network=karate&strategies=fast_greedy").click("Most triangles")
    assert "Also chosen: Most triangles." in app.click("Highest degree").sidebar
    assert app.address.endswith("strategies=fast_greedy%2Cmax_degree%2Cmax_triangles")
