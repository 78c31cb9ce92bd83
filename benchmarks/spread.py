"""Spread beside cynetdiff, from the same seed nodes: ``python -m benchmarks.spread``.

Times are CPU seconds summed over all threads, so our use of several cores earns nothing.
"""

import time
from array import array
from collections.abc import Callable
from functools import partial

import numpy as np
from cynetdiff.models import IndependentCascadeModel, LinearThresholdModel

import csa_core as csa
from benchmarks.common import header, networks, row

FILES = ("hep.txt", "ca-GrQc.txt", "facebook_combined.txt", "email-Enron.txt")
N_SEEDS = 10
TRIALS = 500
PROBABILITY = 0.05


def best_of_three(work: Callable[[], float]) -> tuple[float, float]:
    """The lowest CPU time, and the mean spread that the work returns."""
    seconds = []
    for _ in range(3):
        started = time.process_time()
        mean = work()
        seconds.append(time.process_time() - started)
    return min(seconds), mean


def ours(net: csa.Network, model: str, seeds: list[int]) -> float:
    return csa.spread(net, model, PROBABILITY, [net.nodes[i] for i in seeds], TRIALS).mean


def peer(net: csa.Network, model: str, seeds: list[int]) -> Callable[[], float]:
    """cynetdiff's compiled loop over trials, with its set-up left out of the time."""
    starts, edges = array("I", net.indptr[:-1].tolist()), array("I", net.indices.tolist())
    simulation = (
        IndependentCascadeModel(starts, edges, activation_prob=PROBABILITY, rng=0)
        if model == "ic"
        else LinearThresholdModel(starts, edges, rng=0)
    )
    return lambda: simulation.compute_marginal_gains(seeds, [], TRIALS)[0]


def run() -> None:
    found = networks(FILES)
    print(f"From {N_SEEDS} seed nodes, {TRIALS} trials; a ratio below 1 means ours is faster.\n")
    header("Network", "Model", "Ours, s", "cynetdiff, s", "Ratio", "Mean, ours", "Mean, cynetdiff")
    for name, net in found.items():
        seeds = np.random.default_rng(0).choice(net.n_nodes, N_SEEDS, replace=False).tolist()
        for model in ("ic", "lt"):
            our_time, our_mean = best_of_three(partial(ours, net, model, seeds))
            peer_time, peer_mean = best_of_three(peer(net, model, seeds))
            times = f"{our_time:.4f}", f"{peer_time:.4f}", f"{our_time / peer_time:.2f}"
            row(name, model, *times, f"{our_mean:,.1f}", f"{peer_mean:,.1f}")


if __name__ == "__main__":
    run()
