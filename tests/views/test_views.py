import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import csa_core as csa
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.series import decay_chart, thin
from csa_core.lessons.formula import parse_formula
from csa_core.lessons.gadget import build_gadget
from csa_core.problem import Problem
from csa_core.views.attack_drawings import critical_drawing, residual_drawing
from csa_core.views.charts import figure_of
from csa_core.views.drawing import lcc_colour
from csa_core.views.layout import layout
from csa_core.views.lesson_gadget import gadget_drawing
from csa_core.views.marks import STRANDED
from csa_core.views.scene import default_scene
from csa_core.views.summaries import degree_chart, lcc_chart
from tests.oracles import exact_alcc, without

NOVEL = nx.les_miserables_graph()


@pytest.mark.parametrize("length", [1, 1000, 1001, 1499, 250_000])
def test_thinning_keeps_the_ends_and_every_lone_spike(length):
    values = np.random.default_rng(length).random(length)
    spikes = np.arange(0, length, max(1, length // 7))
    values[spikes] = np.resize([9, -9], len(spikes))
    kept = thin(values)
    assert len(kept) <= 1000
    assert {0, length - 1, *spikes} <= set(kept)


@pytest.mark.parametrize("panels", [False, True])
def test_charts_show_the_curve_and_mark_exactly_the_rises(panels):
    result = csa.attack(csa.Network.from_networkx(NOVEL), 20, "simple_greedy")
    curve = [exact_alcc(NOVEL, result.removed[:step]) for step in range(21)]
    assert len(figure_of(decay_chart([Outcome(result)], panels=panels)).data) == 1
    line, rises, *_ = figure_of(decay_chart([Outcome(result)], panels=panels, rises=True)).data
    assert line.y == pytest.approx([float(value) for value in curve])
    assert list(rises.x) == [step for step in range(1, 21) if curve[step] > curve[step - 1]]


@pytest.mark.parametrize("graph", [NOVEL, nx.star_graph(200), nx.empty_graph(1)])
def test_distributions_count_every_node(graph):
    net = csa.Network.from_networkx(graph)
    assert (
        sum(degree_chart(net).data[0].y) == sum(lcc_chart(Problem(net, 1)).data[0].y) == len(graph)
    )


@pytest.mark.parametrize(
    "graph",
    [
        NOVEL,
        nx.complete_graph(30),
        nx.star_graph(200),
        nx.disjoint_union_all([nx.empty_graph(9), nx.path_graph(2), *[nx.cycle_graph(5)] * 8]),
    ],
)
def test_a_layout_repeats_and_keeps_nodes_apart(graph):
    net = csa.Network.from_networkx(graph)
    points = layout(net)
    assert pdist(points).min() > 0.7
    assert np.array_equal(points, layout(net))


def test_both_drawings_share_positions_and_the_residual_one_is_true():
    net = csa.Network.from_networkx(NOVEL)
    result = csa.attack(net, 5)
    scene = default_scene(net, result.order)
    before, after = critical_drawing(scene, result, 3), residual_drawing(scene, result, 3)
    places = [[(node["x"], node["y"]) for node in one["nodes"]] for one in (before, after)]
    assert places[0] == places[1]
    left = without(NOVEL, result.removed[:3])
    drawn = {frozenset((net.nodes[edge["from"]], net.nodes[edge["to"]])) for edge in after["edges"]}
    assert drawn == set(map(frozenset, left.edges))
    fills = {net.nodes[node["id"]]: node["fill"] for node in after["nodes"] if not node["gone"]}
    true = {name: lcc_colour(round(100 * lcc) / 100) for name, lcc in nx.clustering(left).items()}
    stranded = [name for name in left if left.degree(name) < 2 and nx.triangles(NOVEL, name)]
    assert stranded
    assert fills == true | dict.fromkeys(stranded, STRANDED.colour)


@pytest.mark.parametrize(
    "graph",
    [nx.powerlaw_cluster_graph(3000, 4, 0.5, seed=0), nx.complete_graph(300), nx.wheel_graph(5000)],
)
def test_a_large_network_is_drawn_in_part_and_says_so(graph):
    net = csa.Network.from_networkx(graph)
    result = csa.attack(net, 50)
    scene = default_scene(net, result.order)
    shown = scene.nodes.tolist()
    assert result.removed[0] in shown
    assert len(shown) <= 300
    assert len(scene.edges) == graph.subgraph(shown).number_of_edges() <= 1500
    assert f"{len(shown)} of {len(graph):,} nodes" in scene.extent()


def test_the_gadget_names_its_nodes_and_gives_each_a_button():
    gadget = build_gadget(parse_formula("(a or not b or c)"))
    nodes = gadget_drawing(gadget, ())["nodes"][: gadget.n_core]
    literals = ["a", "¬a", "b", "¬b", "c", "¬c"]
    assert [node["inside"] for node in nodes] == [*literals, "a", "¬b", "c"]
    assert [node["button"] for node in nodes] == [*literals, "1: a", "1: ¬b", "1: c"]


def test_the_lowest_panel_of_each_column_has_a_scale():
    outcome = Outcome(csa.attack(csa.Network.from_networkx(NOVEL), 3))
    axes = figure_of(decay_chart([outcome] * 3, panels=True)).layout
    assert [axes[f"xaxis{n}"].showticklabels for n in ("", 2, 3)] == [False, True, True]
