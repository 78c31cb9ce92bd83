"""The routes and query parameters of the second release, which teachers have put in their notes."""

from urllib.parse import parse_qsl

import pytest
import streamlit as st

from csa_core.workspace.links import is_setting
from tests.pages.conftest import app as app

CLUB = "network=karate&k=2&strategies=fast_greedy,max_degree"
ADDRESSES = [
    "?network=florentine&k=20%25",
    "network?network=karate&min_weight=3.0&absolute=True&groups=True&group_by=community",
    "network?network=karate&density=0.05&colour=community&size=same",
    "network?network=erdos_renyi&network_n=30&network_p=0.2&network_seed=1",
    f"compare?{CLUB}&seed=3&time_limit=5.0&protected=33&own_list=0,1"
    "&view=Panels&rises=True&second=transitivity&measures=efficiency,component_of_all",
    f"critical_nodes?{CLUB}&strategy=max_degree&step=1&node=2&draw=A+node+I+pick"
    "&colour=attribute:club&size=lcc_lost",
    f"critical_nodes?{CLUB}&draw=Top+critical+nodes",
    f"critical_nodes?{CLUB}&draw=This+step",
    f"confidence?{CLUB}&strategy=max_degree&missing=10",
    f"protect?{CLUB}&budget=2",
    "side_by_side?strategy=max_degree&without=Karate+club",
    "side_by_side?network=karate&across=cut-offs&cut_by=density&cut_offs=5,+10",
    f"spread?{CLUB}&part=Attacks&model=complex&r=3",
    f"spread?{CLUB}&part=Attacks&chance=0.2",
    "spread?network=karate&part=Shared+neighbours&shared=1",
    "spread?torus_chance=0.01&torus_r=10",
    "paper?show=Curves&on=er",
    "paper?show=Optimum",
    "learn?lesson=friends&friends-links=3.12&friends-guess=skipped&friends-chosen=1",
    "learn?lesson=friends&friends-view=All+nodes&friends-guess=Higher",
    "learn?rise-graph=Your+own+edges&rise-edges=a-b+b-c+c-a+c-d&rise-clicks=3&rise-effects=True",
    "learn?lesson=chance&network=karate&chance-guess=past&chance-draws=1.5",
    "learn?lesson=greedy&greedy-graph=Grid&greedy-picks=0.1",
    "learn?lesson=greedy&greedy-view=The+greedy,+step+by+step&greedy-step=1",
    "learn?lesson=hard&hard-formula=(x1+∨+x2+∨+x3)&hard-removed=solve",
    "learn?lesson=hard&hard-guess=skipped",
    "learn?lesson=build&build-graph=A10.10_B90.10_C10.45_AB_AC",
    "learn?lesson=build&build-guess=C",
    "learn?lesson=build&build-challenge=Hold+steady",
]


@pytest.fixture
def asked_for(monkeypatch):
    """The query parameters that a page has looked at, since any other would be ignored."""
    names, proxy = set(), type(st.query_params)
    for name in ("get", "get_all"):

        def noting(self, key, *default, look_up=getattr(proxy, name)):  # noqa: B008
            names.add(key)
            return look_up(self, key, *default)

        monkeypatch.setattr(proxy, name, noting)
    return names


@pytest.mark.slow
@pytest.mark.parametrize("address", ADDRESSES)
def test_an_address_is_followed_and_kept(app, asked_for, address):
    given = dict(parse_qsl(address.partition("?")[2]))
    app.open(address)
    assert [alert for alert in app.alerts if "link" in alert] == []
    assert {name for name in given if not is_setting(name)} <= asked_for
    assert given.items() <= dict(parse_qsl(app.address.partition("?")[2])).items()
