"""The parts of the fall, the measures on request and the robustness index, against NetworkX."""

import io
from dataclasses import astuple
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import csa_core as csa
from csa_core.analysis.outcomes import with_repeats
from csa_core.analysis.series import series_of
from csa_core.cli.shared import result_as_json
from csa_core.exports.spreadsheet import table_csv
from csa_core.exports.tables import curves
from csa_core.measures import distances
from csa_core.measures.registry import MEASURES
from tests.dense_graphs import FAMILIES, dense_case
from tests.oracles import exact_alcc, exact_lcc, random_graph, without

ON_REQUEST = ["alcc_deg2", "efficiency", "component_of_all"]


def by_networkx(graph, removed):
    left, n = without(graph, removed), len(graph)
    lccs = [lcc for node, lcc in nx.clustering(left).items() if left.degree(node) >= 2]
    return [
        sum(lccs) / max(len(lccs), 1),
        nx.global_efficiency(left) * len(left) * (len(left) - 1) / max(n * (n - 1), 1),
        max(map(len, nx.connected_components(left)), default=0) / n,
    ]


def exact_fall(graph, removed):
    left = without(graph, removed)
    before, after, n = exact_lcc(graph), exact_lcc(left), Fraction(max(len(left), 1))
    stranded = {node for node in left if left.degree(node) < 2}
    return (
        exact_alcc(graph) - sum(before[node] for node in left) / n,
        sum(before[node] for node in stranded) / n,
        sum(before[node] - after[node] for node in set(left) - stranded) / n,
        sum(before[node] > 0 for node in stranded),
    )


def test_the_measures_equal_networkx_at_every_step():
    for seed, graph in enumerate([*map(random_graph, range(15)), nx.empty_graph(1)]):
        result = csa.attack(csa.Network.from_networkx(graph), len(graph), "random_fail", seed)
        true = [by_networkx(graph, result.removed[:step]) for step in range(len(graph) + 1)]
        np.testing.assert_allclose(result.to_frame(ON_REQUEST)[ON_REQUEST], true, atol=1e-13)


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_the_measures_and_the_fall_on_dense_graphs(family):
    graph, protected, _ = dense_case(family, 1, 150)
    result = csa.attack(csa.Network.from_networkx(graph), "60%", "max_degree", protected=protected)
    found = result.to_frame(ON_REQUEST)[ON_REQUEST].iloc[-1]
    np.testing.assert_allclose(found, by_networkx(graph, result.removed), atol=1e-13)
    assert astuple(result.fall) == pytest.approx(exact_fall(graph, result.removed), abs=1e-13)


def test_the_three_parts_are_exact_and_add_up():
    for seed in range(40):
        graph = random_graph(seed)
        k = 1 + seed % len(graph)
        result = csa.attack(csa.Network.from_networkx(graph), k, "random_fail", seed)
        fall = result.fall
        assert astuple(fall) == pytest.approx(exact_fall(graph, result.removed), abs=1e-14)
        assert fall.total == pytest.approx(result.alcc[0] - result.alcc[-1], abs=1e-14)


def test_reference_values():
    result = csa.attack(csa.Network.from_networkx(nx.les_miserables_graph()), 5)
    assert astuple(result.fall) == pytest.approx((-0.022601, 0.138889, 0.013588, 10), abs=1e-6)
    ends = result.to_frame(ON_REQUEST)[ON_REQUEST].iloc[[0, -1]]
    true = [[0.735525, 0.435287, 1], [0.725336, 0.193472, 0.688312]]
    np.testing.assert_allclose(ends, true, atol=1e-6)
    assert round(result.robustness(), 6) == 0.845846


def test_robustness_keeps_the_last_value_of_an_attack_that_stops_early():
    bowtie = csa.Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    result = csa.attack(bowtie, 3, [0])
    assert result.robustness("triangles") == 0.5
    assert result.robustness("component_of_all") == pytest.approx(0.8)
    assert csa.attack(csa.Network.from_edges([(0, 1)]), 1).robustness() == 1


def test_measures_come_only_on_request_and_a_wrong_name_is_refused():
    result = csa.attack(csa.Network.from_networkx(nx.karate_club_graph()), 4)
    usual = list(result.to_frame())
    assert not set(ON_REQUEST) & {*usual, *result._measured}
    assert list(result.to_frame("efficiency")) == [*usual, "efficiency"]
    assert list(result.to_frame(["alcc", "alcc_deg2", "alcc_deg2"])) == [*usual, "alcc_deg2"]
    for ask in (result.to_frame, result.robustness):
        for wrong in ("speed", 3, [["alcc"]]):
            with pytest.raises(csa.InputError, match="Choose from: alcc, "):
                ask(wrong)


@pytest.mark.parametrize("strategy", ["max_degree", "random_fail"])
def test_sampled_efficiency_is_near_skips_steps_and_says_so(monkeypatch, strategy):
    net = csa.Network.from_networkx(nx.powerlaw_cluster_graph(700, 2, 0.5, 0))
    exact = csa.attack(net, 60, strategy)
    true = exact.to_frame("efficiency")
    monkeypatch.setattr(distances, "EXACT_WORK", 0)
    monkeypatch.setattr(distances, "SAMPLED_WORK", 0)
    sampled = csa.attack(net, 60, strategy)
    frame = sampled.to_frame("efficiency")
    known = frame.efficiency.dropna()
    assert list(known.index) == [0, 12, 24, 36, 48, 60]
    np.testing.assert_allclose(known, true.efficiency[known.index], atol=0.02 * known[0])
    assert true.attrs == {}
    assert "256 of 700 starting nodes and measured at 6" in frame.attrs["efficiency"]
    assert sampled.robustness("efficiency") == pytest.approx(exact.robustness("efficiency"), 0.1)


def test_exported_curves_label_sampled_efficiency_and_leave_skipped_steps_empty(monkeypatch):
    monkeypatch.setattr(distances, "EXACT_WORK", 0)
    net = csa.Network.from_networkx(nx.karate_club_graph())
    outcome = with_repeats(csa.attack(net, 30, "random_fail"))
    assert b"efficiency" not in table_csv(curves([outcome]))
    table = pd.read_csv(io.BytesIO(table_csv(curves([outcome], ON_REQUEST))))
    assert table.efficiency.count() == 21
    first_five = [by_networkx(nx.karate_club_graph(), run.removed)[1] for run in outcome.runs[:5]]
    assert table.efficiency.iloc[-1] == pytest.approx(np.mean(first_five))
    assert (
        "21 evenly spaced steps. Random failure is the mean of its first 5"
        in table.efficiency_note[0]
    )
    (series,) = series_of([outcome], MEASURES["efficiency"])
    assert series.points.y == pytest.approx(table.efficiency.dropna().tolist())
    assert not np.isnan(series.band.y).any()
    assert result_as_json(outcome.result, ["efficiency"])["efficiency"].count(None) == 10
