"""The list of protected nodes, which the user's own list shares."""

from tests.pages.driver import App


def protected(app):
    return [row[1] for row in app.rows("protected-list")]


def test_a_long_list_is_all_there_and_can_be_edited(app):
    app.open("?network=holme_kim&network_n=3100&k=1")
    names = [str(node) for node in range(3000)]
    app.fill("Or paste names", ", ".join(names)).click("Add these nodes")
    assert protected(app) == names
    app.trigger("protected-list", "removed", [2999, 3050, "7"])
    app.fill("Or paste names", "0 1").click("Take them out")
    app.type("Search the 3,100 nodes", "3099").choose("Protected nodes", "3099")
    assert protected(app) == [*names[2:-1], "3099"]


def test_no_edit_undoes_another_tabs(app):
    app.open("?network=karate&k=1&protected=1,2")
    other = App().open("", app.key)
    other.choose("Protected nodes", "33")
    assert protected(app.trigger("protected-list", "removed", [1])) == ["2", "33"]
    other.choose("Protected nodes", "32")
    assert protected(app.click("Clear the list")) == ["32"]
