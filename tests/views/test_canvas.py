"""The layout, the map and the arrays of the whole-network drawing."""

from base64 import b64decode
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from csa_core.attacks import attack
from csa_core.network import Network, build_network
from csa_core.snapshot import Snapshot
from csa_core.views import canvas
from csa_core.views.encoding import attribute_trait, damage_trait, encode, lcc_trait
from csa_core.views.large_layout import large_layout
from csa_core.views.placing import given_placings, laid_out


def unpacked(packed):
    return np.frombuffer(b64decode(packed[1]), packed[0])


def path_with(**columns):
    n_nodes = len(next(iter(columns.values())))
    return build_network(range(n_nodes), np.array(nx.path_graph(n_nodes).edges), attributes=columns)


def test_planted_groups_stand_apart_and_components_do_not_overlap():
    pieces = [nx.planted_partition_graph(5, 60, 0.3, 0.004, seed=0), nx.cycle_graph(40)]
    graph = nx.disjoint_union_all([*pieces, *map(nx.complete_graph, [1, 1, 2, 3, 3, 5] * 3)])
    network = Network.from_networkx(graph)
    points = large_layout(network)
    assert np.array_equal(points, large_layout(network))
    distances = np.linalg.norm(points[:300, None] - points[:300], axis=2) + 1e9 * np.eye(300)
    assert np.mean(distances.argmin(axis=1) // 60 == np.arange(300) // 60) > 0.97
    components = [points[list(nodes)] for nodes in nx.connected_components(graph)]
    for one, other in combinations(components, 2):
        assert ((one.max(0) < other.min(0)) | (other.max(0) < one.min(0))).any()


@pytest.mark.parametrize("graph", [nx.empty_graph(50), nx.star_graph(99), nx.complete_graph(50)])
def test_a_graph_without_structure_still_gets_distinct_positions(graph):
    points = large_layout(Network.from_networkx(graph))
    assert np.isfinite(points).all()
    assert len(np.unique(points.round(4), axis=0)) == len(graph)


def test_a_map_has_north_up_and_keeps_the_pacific_whole():
    # Auckland, Honolulu, Tokyo, and two nodes with no true position
    network = path_with(Lat=[-37, 21, 36, None, 999], LNG=["175", "-158", "140", None, 0])
    placing = given_placings(network)["map"]
    x, y = placing.points.T
    assert x[2] < x[0] < x[1]
    assert y[2] < y[1] < y[0] < y[3] == y[4]
    assert "2 nodes" in placing.note


def test_outlines_lie_under_their_nodes():
    placing = given_placings(path_with(latitude=[65, -19, 30], longitude=[-19, 47, -40]))["map"]

    def is_on_land(point):
        angles = (np.unwrap(np.arctan2(*(ring - point).T)) for ring in placing.outlines)
        return any(abs(turn[-1] - turn[0]) > 6 for turn in angles)

    # Iceland, Madagascar, the Atlantic
    assert list(map(is_on_land, placing.points)) == [True, True, False]


def test_positions_are_offered_only_where_most_nodes_have_them():
    own = given_placings(path_with(X=[0, 1], Y=[0, 2]))
    assert {name: one.points.tolist() for name, one in own.items()} == {"file": [[0, 0], [1, -2]]}
    assert not given_placings(path_with(x=[0, 1, None, None, None], y=[0, 1, 2, 3, 4]))
    assert not given_placings(path_with(x=[0, 0], y=[0, 0], lat=["a", "b"], lon=[1, 2]))


def test_every_colour_of_a_node_is_explained():
    network = path_with(team=[f"t{i % 20}" for i in range(40)], age=[*range(38), 10**6, None])
    by_team, by_age = (encode(attribute_trait(network, name)) for name in ("team", "age"))
    keys = {key.text: key.colour for key in by_team.legend}
    assert [by_team.colour_of(node) for node in (23, 19)] == [keys["t3"], keys["6 others"]]
    keys = {key.text: key.colour for key in by_age.legend}
    wanted = [keys[text] for text in ("0", "19", "1,000,000", "(no value)")]
    assert [by_age.colour_of(node) for node in (0, 19, 38, 39)] == wanted


def test_a_picture_holds_what_networkx_finds():
    graph = nx.karate_club_graph()
    network = Network.from_networkx(graph)
    snapshot = Snapshot(attack(network, 4, protected=[1]), 2)
    geometry = canvas.make_geometry(network, laid_out(network))
    sources = np.repeat(range(34), unpacked(geometry.data["counts"]))
    assert set(zip(sources, unpacked(geometry.data["ends"]), strict=True)) == set(graph.edges)

    left = graph.subgraph(set(graph) - {33, 0})
    before, after = nx.clustering(graph), nx.clustering(left)
    encoding = encode(damage_trait(snapshot))
    picture = canvas.picture(geometry, snapshot, encoding, intact=False)
    marks = [picture["markStyles"][mark]["text"] for mark in unpacked(picture["marks"])]
    assert (marks[33], marks[0], marks[1]) == ("removed", "removed", "protected")
    keys = {key.colour: key.text for key in encoding.legend}
    for node in left:
        assert unpacked(picture["lcc"])[node] == pytest.approx(1000 * after[node], abs=0.51)
        assert (marks[node] == "stranded") == (before[node] > 0 and left.degree[node] < 2)
        assert (keys[encoding.colour_of(node)] == "gained") == (after[node] > before[node])


def test_beyond_the_limit_a_density_shows_the_loss(monkeypatch):
    monkeypatch.setattr(canvas, "MOST_EDGES", 100)
    network = Network.from_networkx(nx.powerlaw_cluster_graph(500, 3, 0.5, seed=0))
    snapshot = Snapshot(attack(network, 100, "max_degree"), 100)
    geometry = canvas.make_geometry(
        network, laid_out(network), canvas.singled_out(snapshot.result, 499)
    )
    assert set(geometry.nodes) == {*snapshot.result.removed, 499}
    assert "density picture" in geometry.note
    before, after = (
        unpacked(
            canvas.picture(geometry, snapshot, encode(lcc_trait(snapshot)), intact=i)["density"][
                "cells"
            ]
        )
        for i in (True, False)
    )
    assert (after[3::4] <= before[3::4]).all()
    assert after[3::4].sum() < before[3::4].sum()
