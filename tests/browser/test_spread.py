import re

from playwright.sync_api import expect


def test_rewiring_opens_on_the_contrast_and_the_class_can_undo_it(app):
    app.open("spread")
    expect(app.headline).to_contain_text(
        "grows for independent cascade and linear threshold, and shrinks for complex contagion"
    )
    ends = {trace["name"]: trace["y"][-1] for trace in app.traces("rewiring")}
    assert ends["Clustering (ALCC)"] < 0.05 < 5 < ends["Independent cascade"]

    app.open("spread?torus_r=1")
    expect(app.headline).to_contain_text("no clear change for complex contagion")


def test_attacks_stand_beside_random_removal(app):
    app.open("spread?part=Attacks&network=karate&k=3")
    expect(app.headline).to_contain_text("removes 3 nodes")
    attacked, by_chance = app.traces("aftermath")
    hubs = attacked["y"].index("Highest degree")
    assert attacked["x"][hubs] < by_chance["x"][hubs]

    app.main.get_by_text("Complex contagion", exact=True).click()
    expect(app.main).to_contain_text("each from one random node and its neighbours")
    assert app.settle().traces("aftermath")[0]["x"] != attacked["x"]


def test_the_bound_follows_the_slider_and_the_link_follows_both(app):
    app.open("spread?part=Attacks").click("Shared neighbours", role="radio")
    app.main.get_by_role("slider").press("ArrowLeft")
    expect(app.headline).to_contain_text(
        "With 1 shared friend the chance is at least 62.5%; on Les"
    )
    expect(app.page).to_have_url(re.compile(r"part=Shared\+neighbours.*shared=1"))


def test_a_network_without_edges_gets_a_plain_answer(app):
    empty = "network=erdos_renyi&network_p=0"
    app.open(f"spread?part=Attacks&{empty}")
    expect(app.main).to_contain_text("nothing to attack")
    app.click("Shared neighbours", role="radio")
    expect(app.headline).to_have_text("With 2 shared friends the chance is at least 71.9%.")
