import networkx as nx
import pytest

from tests.pages.driver import plain


def row(app, text):
    rows = map(plain, "".join(app.html).split('<div role="row">'))
    return next(one for one in rows if text in one)


@pytest.mark.slow
def test_the_page_opens_on_a_picture_and_the_quick_verdicts(app):
    assert "5 can be checked at once" in app.open("paper?seed=1").headline
    assert len(app.drawing("claims-optimum")["nodes"]) == 35
    assert "✗ differs" in row(app, "Lemma 5")
    assert "No other heuristic" not in app.text


@pytest.mark.slow
def test_one_click_reruns_the_paper_and_a_supplied_network_joins_in(app):
    app.open("paper").click("Rerun the paper's experiments")
    assert "claims in the paper, this rerun agrees with" in app.headline
    assert "✓ agrees" in row(app, "No other heuristic")
    assert "✗ differs" in row(app, "cascade spread falls")
    assert "Not loaded: Facebook" in row(app, "ALCC of Facebook")

    app.click("Curves").click("Watts–Strogatz")
    assert "Removing 1,000 of 10,000 nodes lowers" in app.headline
    assert len(app.traces("paper-time")[0]["x"]) == 6

    club = "\n".join(nx.generate_edgelist(nx.karate_club_graph(), data=False))
    app.click("Facebook").upload("<b>club.txt", club, label="Or a file for Facebook")
    assert "from 0.571 to 0.390" in app.headline
    assert "stand-in (not counted)" in row(app.click("Claims"), "ALCC of Facebook")
    assert "<b>club.txt: 34 nodes" in app.text


@pytest.mark.slow
def test_the_optimum_has_its_own_link_and_leaves_no_triangle(app):
    app.open("paper?show=Optimum")
    assert "On the 35-node network of seed" in app.headline
    assert "leaves none of its" in app.headline
    assert len(app.drawing("optimum")["nodes"]) == len(app.drawing("left")["nodes"]) == 35
