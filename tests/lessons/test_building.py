"""The lessons in which a class makes its own graphs, against NetworkX in exact fractions."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from csa_core import InputError, Network
from csa_core.lessons import build, friends
from csa_core.lessons.build import CHALLENGES, FREE
from csa_core.lessons.exact import Subgraph
from csa_core.lessons.friends import EgoNetwork, read_ego_network
from csa_core.lessons.sketch import NAMES, read_sketch
from tests.oracles import exact_alcc, exact_lcc, random_graph

FIVES = [graph for graph in nx.graph_atlas_g() if len(graph) == 5]


def check(title, graph):
    return CHALLENGES[title].check(Subgraph(Network.from_networkx(graph)))


def effects(graph):
    return {node: exact_alcc(graph, [node]) - exact_alcc(graph) for node in graph}


@pytest.mark.parametrize("seed", range(20))
def test_the_friends_counts_match_networkx(seed):
    rng = random.Random(seed)
    count = rng.randint(2, friends.MOST_FRIENDS)
    ego, graph = EgoNetwork(count, frozenset()), nx.star_graph(count)
    for _ in range(rng.randrange(15)):
        u, v = rng.sample(range(1, count + 1), 2)
        ego = ego.toggled(u, v)
        (graph.remove_edge if graph.has_edge(u, v) else graph.add_edge)(u, v)
    state, lcc = Subgraph(ego.graph.network), exact_lcc(graph)
    assert [Fraction(row[-1]) for row in friends.everyones_counts(state)] == list(lcc.values())
    assert dict(friends.your_counts(state))["Linked pairs (triangles)"] == str(
        nx.triangles(graph, 0)
    )
    assert friends.pairs_quiz(ego).right == [str(count * (count - 1) // 2)]
    gap = exact_alcc(graph) - lcc[0]
    assert friends.mean_quiz(state).right == [
        "Higher" if gap > 0 else "Lower" if gap else "The same"
    ]
    assert read_ego_network(str(ego)) == ego


def test_a_dropped_friend_takes_their_links_and_you_stay_linked_to_all():
    ego = EgoNetwork(3, frozenset({(1, 2), (2, 3)}))
    assert ego.with_friends(2).with_friends(3).links == {(1, 2)}
    assert ego.toggled(friends.YOU, 1) == ego


@pytest.mark.parametrize("seed", range(10))
def test_edits_match_networkx_and_survive_a_link(seed):
    rng, sketch, graph = random.Random(seed), read_sketch("A0.0_B50.20"), nx.empty_graph("AB")
    for _ in range(60):
        kind = rng.random()
        if kind < 0.3:
            with suppress(InputError):
                sketch = sketch.with_node(
                    rng.choice([None, (rng.gauss(50, 60), rng.gauss(25, 30))])
                )
                assert sketch.names[-1] not in graph
                graph.add_node(sketch.names[-1])
        elif kind < 0.4 and len(graph) > 2:
            graph.remove_node(name := rng.choice(sketch.names))
            sketch = sketch.without(name)
        else:
            sketch = sketch.toggled(*(pair := rng.sample(sketch.names, 2)))
            (graph.remove_edge if graph.has_edge(*pair) else graph.add_edge)(*pair)
    changes = build.changes(Subgraph(sketch.graph.network))
    assert dict(zip(sketch.names, changes.values(), strict=True)) == effects(graph)
    assert read_sketch(str(sketch)) == sketch


def test_the_drawing_fills_up_and_says_why_it_refuses():
    sketch = read_sketch("A50.20")
    with pytest.raises(InputError, match="last node"):
        sketch.without("A")
    with pytest.raises(InputError, match="too near"):
        sketch.with_node((53, 22))
    for _ in NAMES[1:]:
        sketch = sketch.with_node()
    with pytest.raises(InputError, match="holds 12 nodes"):
        sketch.with_node()


@pytest.mark.parametrize(
    ("read", "text"),
    [
        *((read_ego_network, text) for text in ("", "0", "7", "3.14", "3.21", "3.01", "3.1")),
        *((read_sketch, text) for text in ("", "A0.0_A9.9", "Z0.0", "A0.99", "A0.0_AB", "A0.0_AA")),
    ],
)
def test_a_damaged_link_is_refused(read, text):
    with pytest.raises(ValueError, match=f"^{text}$"):
        read(text)


@pytest.mark.slow
def test_only_the_record_among_all_five_node_graphs_rises_the_most():
    rises = [max(effects(graph).values()) for graph in FIVES]
    assert build.largest_rise() == max(rises)
    met = [check("Rise the most", graph).is_met for graph in FIVES]
    assert met == [rise == max(rises) for rise in rises]
    assert "exactly 5 nodes" in check("Rise the most", nx.lollipop_graph(3, 1)).text


@pytest.mark.slow
def test_the_other_challenges_agree_with_brute_force():
    seen = set()
    sixes = [graph for graph in nx.graph_atlas_g() if len(graph) == 6]
    wings = [
        nx.Graph(map(tuple, f"AB AC AD BC BD CD CE CF DE DF EF {e}".split())) for e in ("CG", "AG")
    ]
    for graph in (*sixes, *wings, *(random_graph(seed, 8) for seed in range(30))):
        first = effects(graph)
        ends = {pair: exact_alcc(graph, pair) for pair in combinations(graph, 2)}
        openings = {node for node in graph if first[node] == min(first.values())}
        expected = {
            "Hold steady": 0 < exact_alcc(graph) < 1 and not any(first.values()),
            "Trap the greedy": min(ends.values())
            < min(alcc for pair, alcc in ends.items() if openings & set(pair)),
        }
        assert {title: check(title, graph).is_met for title in expected} == expected
        seen |= set(expected.items())
    assert len(seen) == 4


@pytest.mark.slow
@pytest.mark.parametrize("title", [title for title in CHALLENGES if title != FREE])
def test_each_challenge_starts_unmet_and_has_an_answer(title):
    challenge, answer = CHALLENGES[title], build.solution(title)
    met = [challenge.check(Subgraph(one.graph.network)).is_met for one in (challenge.start, answer)]
    assert met == [False, True]
    if "One more edge" in challenge.question:
        assert (
            len(answer.edges ^ challenge.start.edges)
            == len(answer.edges - challenge.start.edges)
            == 1
        )
