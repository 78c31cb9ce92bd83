"""What only shows in a fresh interpreter or a copy: hash order, first use, threads, pickles."""

import copy
import os
import pickle
import subprocess
import sys

import networkx as nx
import pytest

import csa_core as csa
from csa_core.analysis.first_answer import STRATEGIES, first_answer, without_compiling
from csa_core.analysis.outcomes import outcome_of
from csa_core.problem import Problem


def printed_by(script, **variables):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, env=os.environ | variables, text=True)


@pytest.mark.slow
def test_sets_of_text_give_the_same_result_in_every_process():
    script = """
import csa_core as csa, networkx as nx
net = csa.Network.from_edges({frozenset(edge) for edge in nx.les_miserables_graph().edges})
some = {"Valjean", "Javert", "Cosette", "Marius", "Fantine"}
print(net.nodes, csa.attack(net, 3, some).removed, csa.spread(net, seeds=some))
print(csa.protect(net, 3, 1, some).protected)
"""
    assert printed_by(script, PYTHONHASHSEED="1") == printed_by(script, PYTHONHASHSEED="2")


@pytest.mark.slow
def test_no_kernel_is_first_compiled_while_a_search_is_on_the_clock():
    script = """
import gc, networkx as nx, numba, csa_core as csa
from csa_core import attacks
from csa_core.problem import Problem
from csa_core.strategies.registry import STRATEGIES

def compiled():
    kernels = [one for one in gc.get_objects() if type(one) is numba.core.registry.CPUDispatcher]
    return sum(len(kernel.signatures) for kernel in kernels)

net = csa.Network.from_networkx(nx.karate_club_graph())
net.triangles
for name, strategy in STRATEGIES.items():
    attacks._compile(strategy, True, "nodes")
    before = compiled()
    strategy.plan(Problem(net, 6))
    if not 0 < before == compiled():
        print(name)
"""
    assert printed_by(script) == ""


@pytest.mark.slow
def test_threads_that_all_start_at_once_get_the_results_of_one_alone():
    script = """
from concurrent.futures import ThreadPoolExecutor
import csa_core as csa, networkx as nx
net = csa.Network.from_networkx(nx.karate_club_graph())
calls = [
    *(lambda name=name: csa.attack(net, 6, name).alcc for name in ("optimal", "betweenness")),
    lambda: csa.lower_bound(net, 6, float("inf")),
    lambda: csa.protect(net, 3, 1).protected,
    lambda: csa.fewest_removals(net, 0).removed,
    lambda: csa.spread(net, trials=100_000),
] * 2
with ThreadPoolExecutor(len(calls)) as pool:
    print(list(pool.map(lambda call: call(), calls)) == [call() for call in calls])
"""
    assert printed_by(script, NUMBA_THREADING_LAYER="workqueue") == "True\n"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_copied_result_is_whole_and_its_network_still_immutable(clone):
    plan = csa.protect(csa.Network.from_networkx(nx.karate_club_graph()), 4, 1)
    twin = clone(plan)
    assert twin.attack.to_frame().equals(plan.attack.to_frame())
    assert csa.attack(twin.attack.network, 4).removed == plan.baseline.removed
    with pytest.raises(ValueError, match="read-only"):
        twin.attack.network.indices[0] = 0


@pytest.mark.slow
def test_the_answer_from_uncompiled_kernels_is_the_engines():
    problem = Problem.checked(nx.les_miserables_graph(), 5, protected=["Valjean"])
    assert without_compiling(problem) == first_answer(
        [outcome_of(problem, one) for one in STRATEGIES]
    )
