"""The lessons on one failure and on the greedy against NetworkX, in exact fractions."""

import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest

from csa_core import InputError, Network
from csa_core.lessons import rise
from csa_core.lessons.exact import Subgraph
from csa_core.lessons.greedy import PUZZLES, judgement, ranked_losses, solutions
from csa_core.lessons.small_graphs import SmallGraph
from csa_core.lessons.typed_edges import typed_network
from csa_core.views.lesson_charts import trace_chart
from tests.oracles import brute_force_alcc, exact_alcc, exact_lcc, random_graph, without


def as_graph(network):
    return nx.Graph(network.edge_array().tolist())


@pytest.mark.parametrize("seed", range(40))
def test_every_click_matches_networkx(seed):
    graph, rng = random_graph(seed, 9), random.Random(seed)
    network = Network.from_networkx(graph)
    clicks, gone, expected = [], set(), [exact_alcc(graph)]
    for node in rng.choices(list(graph), k=8):
        before, old = Subgraph(network, gone), exact_lcc(without(graph, gone))
        clicks.append(node)
        gone ^= {node}
        expected.append(exact_alcc(graph, gone))
        assert before.alcc_if_toggled(node) == expected[-1]

        after, new = Subgraph(network, gone), exact_lcc(without(graph, gone))
        shown = {}
        for names, *lccs, _ in rise.arithmetic(before, after):
            values = [None if text == "gone" else Fraction(text.split()[-1]) for text in lccs]
            shown |= dict.fromkeys(map(int, names.split(", ")), values)
        for other in graph:
            truth = [old.get(other), new.get(other)]
            assert shown[other] == truth if other in shown else truth[0] == truth[1]
    assert rise.alcc_trace(network, clicks) == expected
    assert rise.alcc_trace(network, clicks, 5) == expected[5:]


@pytest.mark.parametrize(
    ("title", "trace"),
    [("Up to 1", "5/7 1"), ("Down to 0", "31/35 0"), ("Down, up, down", "5/8 1/3 7/18 0")],
)
def test_each_challenge_has_a_solution(title, trace):
    challenge = rise.CHALLENGES[title]
    graph, clicks = as_graph(challenge.graph.network), rise.solution(challenge)
    alccs = [exact_alcc(graph, clicks[:step]) for step in range(len(clicks) + 1)]
    assert " ".join(map(str, alccs)) == trace


@pytest.mark.parametrize("seed", range(10))
def test_the_answer_for_typed_edges_leaves_alcc_highest(seed):
    graph = random_graph(seed, 9)
    clicks = rise.solution(rise.own_challenge(SmallGraph(Network.from_networkx(graph))))
    assert exact_alcc(graph, clicks) == max(exact_alcc(graph, [node]) for node in graph)


def test_a_challenge_is_met_only_from_the_whole_graph():
    challenge = rise.CHALLENGES["Down to 0"]
    assert rise.is_met(challenge, [3])
    assert rise.is_met(challenge, [0, 0, 3])
    assert not any(rise.is_met(challenge, clicks) for clicks in ([], [0], [0, 3], [3, 3]))


def test_the_reason_counts_linked_and_unlinked_pairs():
    network = rise.CHALLENGES["Up to 1"].graph.network
    whole, cut = Subgraph(network), Subgraph(network, [3])
    assert rise.arithmetic(whole, cut) == [
        ("D", "2/6 = 1/3", "gone", "leaves the average"),
        ("B, C, E, G", "2/3", "1/1 = 1", "lost 1 linked pair and 1 unlinked pair"),
    ]
    assert rise.verdict(cut, whole) == "Restoring D lowers ALCC from 1 to 5/7 ≈ 0.714."


def test_the_trace_tells_rises_from_falls():
    alccs = [Fraction(1, 2), Fraction(1, 4), Fraction(1), Fraction(1)]
    lines = {line.name: line.x for line in trace_chart(alccs, "abcd").data}
    assert (lines["Fall"], lines["Rise"], lines["No change"]) == tuple(
        (step, step + 1, None) for step in range(3)
    )


EDGE_FORMS = ["A-B", "A - B", "A – B", "A -> B", "A--B", "A→B", '"A" -- "B"', "(A-B)"]
EDGE_FORMS += ["(A, B)", "[A,B]", "{A, B}", "('A', 'B')", "(A B)"]
LINE_FORMS = ["A B", "A\tB", "A,B", "A, B", '"A","B"', "A B {}", *EDGE_FORMS]


@pytest.mark.parametrize("names", ["ABCDEF", range(8, 14), ["Ann", "Bo", "Cy", "Di", "Zoë", "v_1"]])
def test_edges_can_be_typed_in_many_ways(names):
    rng = random.Random(0)
    ways = [
        *product(EDGE_FORMS, [" ", ",", ", ", "; ", " and ", ". ", ",\n"], ["…", "….", "[…]"]),
        *product(LINE_FORMS, ["\n", "\r\n\n", ";"], ["…", "….", "source,target\n…", "# mine\n…"]),
    ]
    for form, joint, whole in ways:
        edges = rng.sample(list(combinations(map(str, names), 2)), 5)
        typed = (form.translate({ord("A"): u, ord("B"): v}) for u, v in edges)
        network = typed_network(text := whole.replace("…", joint.join(typed)))
        found = {frozenset(network.nodes[end] for end in edge) for edge in network.edge_array()}
        assert found == set(map(frozenset, edges)), text


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("A B, B C", "A|B|C"),
        ("New York, Los Angeles", "New York|Los Angeles"),
        ("Smith (4), O'Neil", "Smith (4)|O'Neil"),
        ("f(x)-1.5", "f(x)|1.5"),
    ],
)
def test_names_keep_their_spaces_and_signs(text, nodes):
    assert "|".join(typed_network(text).nodes) == nodes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "no edges"),
        ("a-a", "no edges"),
        ("a-b\nc", "Line 2"),
        ("a-b c", "Line 1"),
        ("a b c", "Line 1"),
        ("a-b-c", "Line 1"),
        ("a-", "Line 1"),
        ("a: b, c", "Line 1"),
        ("a:b, b:c", "Line 1"),
        ("a b 0.5", "Line 1"),
        ("E = {(a, b)}", "Line 1"),
        ("[(a, b),\n(b, c, {'weight': 2})]", "Line 2"),
        (" ".join(f"0-{node}" for node in range(31)), "31 nodes"),
        ("a-b " * 3000, "too much text"),
    ],
    ids=lambda text: text[:12],
)
def test_unreadable_edges_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        typed_network(text)


def luckiest_greedy(graph, k):
    """The lowest ALCC that the greedy reaches under any way of breaking ties."""
    if k == 0:
        return exact_alcc(graph)
    after = {node: exact_alcc(graph, [node]) for node in graph}
    ties = [node for node in graph if after[node] == min(after.values())]
    return min(luckiest_greedy(without(graph, [node]), k - 1) for node in ties)


@pytest.mark.parametrize("title", PUZZLES)
def test_each_puzzle_traps_the_greedy(title):
    network, k = PUZZLES[title].make_graph().network, PUZZLES[title].k
    graph, found = as_graph(network), solutions(network, k)
    best = exact_alcc(graph, found.best)
    assert found.is_proved
    assert len(found.best) == len(found.greedy) == k
    assert best < luckiest_greedy(graph, k)
    assert best == (Fraction(1, 28) if title == "Karate club" else brute_force_alcc(graph, k))
    for step, node in enumerate(found.greedy):
        assert next(iter(ranked_losses(Subgraph(network, found.greedy[:step])))) == node


@pytest.mark.parametrize(
    ("yours", "words"), [(1, "matched"), (2, "still better"), (3, "a tie"), (4, "greedy wins")]
)
def test_the_student_is_judged_against_both_rivals(yours, words):
    assert words in judgement(Fraction(yours, 5), Fraction(3, 5), Fraction(1, 5))
