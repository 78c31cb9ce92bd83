import networkx as nx
from playwright.sync_api import expect


def test_one_click_reruns_the_paper_and_a_supplied_network_joins_in(app, tmp_path):
    app.open("paper")
    app.page.get_by_role("button", name="Rerun the paper's experiments").click()
    expect(app.page.get_by_role("progressbar").first).to_be_visible()
    expect(app.headline).to_contain_text("claims in the paper, this rerun agrees with")
    rows = app.main.get_by_role("row")
    expect(rows.filter(has_text="No other heuristic")).to_contain_text("✓ agrees")
    expect(rows.filter(has_text="cascade spread falls")).to_contain_text("✗ differs")
    expect(rows.filter(has_text="ALCC of Facebook")).to_contain_text("Not loaded: Facebook")

    app.click("Curves", role="radio").click("Watts–Strogatz", role="radio")
    expect(app.headline).to_contain_text("Removing 1,000 of 10,000 nodes lowers")
    assert len(app.traces("paper-time")[0]["x"]) == 6

    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "<b>club.txt", data=False)
    app.click("Facebook", role="radio")
    app.main.locator("input[type=file]").last.set_input_files(tmp_path / "<b>club.txt")
    expect(app.headline).to_contain_text("from 0.571 to 0.390")
    app.click("Claims", role="radio")
    expect(rows.filter(has_text="ALCC of Facebook")).to_contain_text("stand-in (not counted)")
    expect(app.main).to_contain_text("<b>club.txt: 34 nodes")


def test_the_optimum_has_its_own_link_and_leaves_no_triangle(app):
    app.open("paper?show=Optimum")
    expect(app.headline).to_contain_text("On the 35-node network of seed")
    expect(app.headline).to_contain_text("leaves none of its")
    assert len(app.drawing("optimum")["nodes"]) == len(app.drawing("left")["nodes"]) == 35
