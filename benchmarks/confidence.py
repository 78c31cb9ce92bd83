"""The checks of "How sure?" beside their yardsticks: ``python -m benchmarks.confidence``.

Times are the lowest CPU seconds of a few runs, summed over all threads.
"""

import time
import timeit
from collections.abc import Callable
from functools import partial

import igraph

import csa_core as csa
from benchmarks.common import header, networks, row
from csa_core.analysis.confidence.agreement import GREEDY_FOR
from csa_core.analysis.confidence.null_model import NULL_MODEL_EFFORT, null_model_of
from csa_core.analysis.confidence.rewiring import SWAPS_PER_EDGE, rewired
from csa_core.analysis.confidence.stability import STABILITY_EFFORT, USUAL_MISSING, stability_of
from csa_core.datasets.examples import load_example
from csa_core.problem import Problem
from csa_core.workspace.study import default_k

FILES = ("hep.txt", "email-Enron.txt", "facebook_combined.txt")


def cpu_seconds(work: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))


def default_trials(result: csa.AttackResult) -> None:
    stability_of(result, USUAL_MISSING, STABILITY_EFFORT.trials_for(result))
    null_model_of(result, NULL_MODEL_EFFORT.trials_for(result))


def run() -> None:
    header(
        "Network",
        "greedy_deg2 / FAGA",
        "greedy_transitivity / FAGA",
        "Rewiring / igraph",
        "Trials + rewirings",
        "Their CPU seconds",
    )
    for name, net in ({"Les Misérables": load_example("les_miserables")} | networks(FILES)).items():
        problem = Problem.checked(net, default_k(net.n_nodes))
        faga, *others = (cpu_seconds(partial(one.plan, problem), 9) for one in GREEDY_FOR.values())
        peer = igraph.Graph(net.n_nodes, net.edge_array().tolist())
        theirs = cpu_seconds(partial(peer.rewire, SWAPS_PER_EDGE * net.n_edges), 2)
        ours = cpu_seconds(partial(rewired, net, 0), 2)
        result = csa.attack(net, problem.k)
        row(
            name,
            *(f"{seconds / faga:.1f}" for seconds in others),
            f"{ours / theirs:.2f}",
            f"{STABILITY_EFFORT.trials_for(result)} + {NULL_MODEL_EFFORT.trials_for(result)}",
            f"{cpu_seconds(partial(default_trials, result), 1):.2f}",
        )


if __name__ == "__main__":
    run()
