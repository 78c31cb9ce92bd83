"""Tabs on two servers of one folder edit, reload, restart and export, in a seeded random order."""

import random

import networkx as nx
import pytest

from csa_core.workspace.saved.opening import open_saved
from tests.oracles import without
from tests.pages.driver import App
from tests.workspace.test_store import let_writers_end

pytestmark = pytest.mark.slow

KARATE = nx.relabel_nodes(nx.karate_club_graph(), str)
STARTS = {
    "example": "network=karate",
    "generated": "network=holme_kim&network_n=34&network_seed=1",
    "file": "",
}


class Machine:
    def __init__(self, monkeypatch, start):
        App().open("network")  # a component must be imported while a page runs
        monkeypatch.setattr("pages.shell.visitor.is_local", lambda *_: True)
        self.patch, self.servers = monkeypatch, [{}, {}]
        self.k, self.protected = 5, set()
        self.tabs = [self.on(0, App().open, f"network?{STARTS[start]}")]
        if start == "file":
            self.tabs[0].upload("ties.csv", nx.to_pandas_edgelist(KARATE).to_csv(index=False))
        first = self.tabs[0].go("Home")
        let_writers_end()
        self.tabs += [self.on(n, App().open, first.full_address, first.key) for n in (0, 1)]
        self.homes = [0, 0, 1]

    def on(self, server, action, *arguments):
        self.patch.setattr("pages.shell.visitor._stores", self.servers[server])
        return action(*arguments)

    def step(self, chance):
        place = chance.randrange(len(self.tabs))
        tab, server = self.tabs[place], self.homes[place]
        move = chance.choice(["k", "protect", "protect", "free", "view", "reload", "restart"])
        if move == "k":
            shown = tab.widget("Nodes to remove (k)").value
            self.k = chance.choice([k for k in range(1, 6) if k != shown])
            tab.type("Nodes to remove (k)", self.k)
        elif move == "protect":
            node = str(chance.choice([n for n in range(34) if str(n) not in self.protected]))
            self.protected.add(node)
            tab.fill("Or paste names or ids", node).click("Add these nodes")
        elif move == "free" and "No node protected" not in tab.sidebar:
            position, name, *_ = tab.rows("protected-list")[0]
            self.protected.discard(name)
            tab.trigger("protected-list", "removed", [position])
        elif move == "view":
            tab.go(chance.choice(["Home", "Critical nodes"]))
        elif move == "restart":
            let_writers_end()
            self.servers[server] = {}
            for other in (
                one for one, home in zip(self.tabs, self.homes, strict=True) if home == server
            ):
                self.on(server, other.reload)
        else:
            self.on(server, tab.reload)
        tab.test.session_state.workspace.flush()
        self.check(tab)

    def check(self, tab):
        study = open_saved(tab.download("Saved analysis"))
        assert tab.widget("Nodes to remove (k)").value == study.k == self.k
        assert {*map(str, study.network.ids(study.problem.protected))} == self.protected
        assert len(tab.test.session_state.workspace.entries) <= 1
        assert not tab.alerts
        result = study.scenario.known_outcomes()[0].result
        left = without(study.network.to_networkx(), result.removed)
        assert f"{nx.average_clustering(left):.3f}"[:4] in tab.headline


@pytest.mark.parametrize("start", STARTS)
def test_no_edit_is_lost_and_no_copy_is_made(monkeypatch, start):
    machine, chance = Machine(monkeypatch, start), random.Random(start)
    for _ in range(25):
        machine.step(chance)
    tab = machine.tabs[-1].run()
    assert tab.headline in tab.download("Report").decode()


def test_a_shared_or_edited_link_is_still_followed(app):
    shared = app.open("compare?network=karate&k=3&strategies=fast_greedy").full_address
    app.set_k(4)
    assert "Removing 3" in App().open(shared).headline
    assert "Removing 4" in App().open(shared, app.key).headline
    assert "Removing 2" in App().open(shared.replace("k=3", "k=2"), app.key).headline


def test_an_edit_reaches_a_network_that_another_tab_has_cut_meanwhile(app):
    app.open("network").click("By weight").type("Minimum weight", 2)
    other = App().open(app.go("Home").full_address, app.key)
    app.go("Network").type("Minimum weight", 3)
    other.choose("Protected nodes", "Javert")
    assert "1 node protected" in app.go("Home").sidebar
