import pytest

from csa_core.lessons.build import CHALLENGES
from csa_core.lessons.gadget import EXAMPLES
from tests.lessons.drawings import assert_all_is_in_sight
from tests.pages.driver import App

pytestmark = pytest.mark.slow

A, B, C, D, E, F, G = range(7)


def click_in(app, key, *targets):
    """Send what the drawing with this key sends for each click."""
    for target in targets:
        app.trigger(key, "clicked", target)
    return app


def verdict(app):
    return app.marked("csa-verdict")[0]


def assert_the_link_shows_the_same(app, key):
    other = App().open(app.address)
    assert (other.text, other.address) == (app.text, app.address)
    if key:
        assert other.drawing(key) | {"turn": 0} == app.drawing(key) | {"turn": 0}


def test_each_lesson_has_a_link_and_a_bad_one_falls_back(app):
    assert "lesson, “nonsense”" in app.open("learn?lesson=nonsense").alerts[0]
    assert "your friends" in app.headline
    assert app.click("Next lesson: One failure").address.startswith("learn?lesson=rise&")
    app.click("6 · Why it is hard").fill("Formula", "(p or q)").click("Draw").go("Compare").go(
        "Learn"
    )
    assert app.widget("Formula").value == "(p or q)"
    assert "down to 0" in app.open("learn?rise-graph=Down+to+0").headline


@pytest.mark.parametrize(
    ("lesson", "answer"),
    [
        ("friends", "6 pairs"),
        ("friends&friends-view=All+nodes", "ALCC, is 13/30"),
        ("rise", "Removing D raises"),
        ("chance", "ALCC falls"),
        ("greedy", "No 2 nodes can do better"),
        ("build", "rises without F"),
        ("build&build-challenge=Hold+steady", "Here is one"),
        ("hard", "They can."),
    ],
)
def test_a_lesson_asks_first_and_a_teacher_can_skip(app, lesson, answer):
    app.open(f"learn?lesson={lesson}")
    assert app.marked("csa-ask")
    assert answer not in app.text
    assert answer in app.click("Skip to the answer").text
    assert not app.marked("csa-ask")


def test_linking_friends_changes_the_fraction(app):
    assert "“8”, is not it" in verdict(app.open("learn").click("8"))
    click_in(app, "friends-board", 3, 2, {"pair": [1, 4]})
    assert verdict(app) == "Linked pairs: 3 of 6. Your clustering is 1/2."
    assert "3 of 10" in verdict(app.click("Add a friend"))
    assert_the_link_shows_the_same(app, "friends-board")


def test_a_guess_is_not_judged_against_a_later_graph(app):
    app.open("learn").click("6").click("Next: all nodes").click("Higher").click("Add a friend")
    assert "1 of 10" in verdict(app.click("One node"))


def test_typed_edges_and_clicks_travel_in_the_link(app):
    app.open("learn?lesson=rise").click("Your own edges")
    app.fill("Edges", "a&b-c c-é é-a&b é-d").click("Draw these edges")
    assert "Removing d raises ALCC from 7/12" in verdict(click_in(app, "rise-board", D))
    assert_the_link_shows_the_same(app, "rise-board")


def test_both_ends_are_told_when_a_link_has_no_room(app):
    app.open("learn?lesson=rise").click("Your own edges")
    edges = " ".join(f"{'n' * 40}{i}-{'n' * 40}{i + 1}" for i in range(25))
    assert "no room for your edges" in app.fill("Edges", edges).click("Draw these edges").alerts[0]
    click_in(app, "rise-board", B)
    assert "could not hold its sender's edges" in app.reload().alerts[0]
    assert "Removing" not in app.text


@pytest.mark.parametrize(
    "query",
    [
        "friends&friends-links=9",
        "friends&friends-chosen=0",
        "rise&rise-clicks=99",
        "rise&rise-graph=Your+own+edges",
        "rise&rise-graph=Your+own+edges&rise-edges=a",
        "greedy&greedy-picks=1.1",
        "build&build-graph=AB",
        "hard&hard-formula=(",
    ],
)
def test_a_damaged_link_says_so(app, query):
    assert "not what" in app.open(f"learn?lesson={query}").alerts[0]


def test_random_failure_uses_the_sidebars_network(app):
    assert "is right" in verdict(app.open("learn?lesson=chance&network=karate").click("It falls"))
    assert sum(sum(bars["y"]) for bars in app.traces("chance-chart")) == 34
    app.click("Fail a random node").click("Repeat 1,000 times")
    assert "Mean of your 1,001 failures" in app.text
    assert "−0.0178" in app.marked("csa-table")[0]
    assert_the_link_shows_the_same(app, None)


def test_a_student_beats_the_greedy_and_steps_through_it(app):
    assert "Optimum" not in click_in(app.open("learn?lesson=greedy"), "greedy-board", C).text
    assert "you beat the greedy" in verdict(click_in(app, "greedy-board", D))
    assert_the_link_shows_the_same(app, "greedy-board")
    assert "used all 2 picks" in verdict(click_in(app, "greedy-board", A))
    app.click("The greedy, step by step").click("Next step").click("Next step")
    assert "The greedy ends at ALCC 13/30" in verdict(app)


def test_building_with_undo(app):
    click_in(app.open("learn?lesson=build"), "build-board", F)
    assert "“F”, is right" in verdict(app)
    click_in(app, "build-board", F, D, {"place": [40.2, 2]}, {"pair": [A, B]})
    assert app.address.endswith("_G40.2_AC_BC_CD_CE_DE_DF_EF")
    assert_the_link_shows_the_same(app, "build-board")
    assert "too near" in verdict(click_in(app, "build-board", {"place": [41, 3]}))
    address = app.address
    assert_the_link_shows_the_same(click_in(app, "build-board", C), "build-board")
    app.click("Remove C")
    assert app.address.endswith("_G40.2_DE_DF_EF")
    assert app.click("Reset").click("Undo").click("Undo").address == address


def test_formulas_are_solved_refuted_or_corrected(app):
    assert "7 removals take ALCC to 0" in verdict(app.open("learn?lesson=hard").click("Solve"))
    assert "“No”, is right" in verdict(app.fill("Formula", "p and not p").click("Draw").click("No"))
    assert "No assignment exists" in verdict(app.click("Solve"))
    assert_the_link_shows_the_same(app, "hard-board")
    assert "At character 9" in app.fill("Formula", "(p or q r)").click("Draw").alerts[0]
    assert "<mark>r</mark>" in "".join(app.html)


@pytest.mark.parametrize("challenge", list(CHALLENGES)[1:])
def test_a_skipped_challenge_is_not_solved_and_its_answer_hides_no_edge(app, challenge):
    app.open(f"learn?lesson=build&build-challenge={challenge}")
    assert_all_is_in_sight(app.drawing("build-board"))
    app.click("Skip to the answer")
    assert "Solved" not in app.text + App().open(app.address).text
    assert_all_is_in_sight(app.drawing("build-board"))


@pytest.mark.parametrize("link", ["learn?lesson=chance", "compare", ""])
def test_a_link_made_on_the_first_example_does_not_replay_on_the_recipients_network(app, link):
    sender = App().open(link)
    app.open("network").upload("mine.txt", "a b\nb c\nc a\nc d\n")
    assert "77 nodes" in App().open(sender.full_address, app.key).sidebar
    assert "77 nodes" in App().open("learn?lesson=chance", app.key).sidebar


def test_no_assignment_is_explained_as_such_and_every_removed_node_can_come_back(app):
    app.open("learn?lesson=hard").fill("Formula", EXAMPLES["Four clauses"]).click("Solve")
    assert "No assignment exists" in verdict(app)
    assert "Yes." not in app.text
    assert all(node.get("button") for node in app.drawing("hard-board")["nodes"] if node["gone"])
