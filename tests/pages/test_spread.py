import pytest


@pytest.mark.slow
def test_rewiring_opens_on_the_contrast_and_the_class_can_undo_it(app):
    app.open("spread").click("The paper's experiment")
    assert (
        "grows for independent cascade and linear threshold, and shrinks for complex contagion"
        in app.headline
    )
    ends = {trace["name"]: trace["y"][-1] for trace in app.traces("rewiring")}
    assert ends["Clustering (ALCC)"] < 0.05 < 5 < ends["Independent cascade"]

    app.open("spread?torus_r=1")
    assert "no clear change for complex contagion" in app.headline


def test_the_page_opens_on_attacks_on_the_users_network_beside_random_removal(app):
    app.open("spread?network=karate&k=3")
    assert "arate" in app.marked("csa-caption")[0]
    assert "removes 3 nodes" in app.headline
    attacked, by_chance = app.traces("aftermath")
    hubs = 3  # the strategy's place among the paper's
    assert attacked["y"][hubs] < by_chance["y"][hubs]

    app.click("Complex contagion")
    assert "each from one random node and its neighbours" in app.text
    assert app.traces("aftermath")[0]["y"] != attacked["y"]


def test_the_bound_follows_the_slider_and_the_link_follows_both(app):
    app.open("spread?part=Attacks").click("Shared neighbours")
    app.type("Friends you share", 1)
    assert "With 1 shared friend the chance is at least 62.5%; on Les" in app.headline
    assert app.address == "spread?part=Shared+neighbours&network=les_miserables&shared=1"


def test_a_network_without_edges_gets_a_plain_answer(app):
    empty = "network=erdos_renyi&network_p=0"
    app.open(f"spread?part=Attacks&{empty}")
    assert "nothing to attack" in app.text
    app.click("Shared neighbours")
    assert app.headline == "With 2 shared friends the chance is at least 71.9%."
