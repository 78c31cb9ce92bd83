"""How good the searches are, and how long they take: ``python -m benchmarks.quality``."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import networkx as nx

import csa_core as csa
from benchmarks.common import header, real_file, row

Result = TypeVar("Result")

REFINED = (("hep.txt", 3046, 0.050), ("ca-GrQc.txt", 1048, 0.100), ("netscience.gml", 317, 0.198))
FLOORS = (
    ("netscience.gml", 79),
    ("hep.txt", 761),
    ("ca-GrQc.txt", 262),
    ("facebook_combined.txt", 201),
)
PROTECTION = (("hep.txt", 761, 50), ("netscience.gml", 79, 10))
FLOOR_SECONDS = 30
N_RANDOM_GRAPHS = 200


def timed(work: Callable[..., Result], *arguments: object) -> tuple[Result, float]:
    started = time.perf_counter()
    return work(*arguments), time.perf_counter() - started


def available(cases: tuple[tuple[Any, ...], ...]) -> list[tuple[Any, ...]]:
    """The cases whose file is there, each with its network in front."""
    return [(csa.read_network(path), *case) for case in cases if (path := real_file(case[0]))]


def refined_targets() -> None:
    cases = available(REFINED)
    header("Network", "k", "FAGA", "Refined", "Target", "Seconds")
    for net, name, k, target in cases:
        greedy, refined = csa.attack(net, k), csa.attack(net, k, "refined")
        values = (f"{value:.4f}" for value in (greedy.final_alcc, refined.final_alcc, target))
        row(name, f"{k:,}", *values, f"{refined.seconds:.1f}")


def small_optima() -> None:
    nets = [
        csa.Network.from_networkx(nx.gnp_random_graph(35, 0.2, seed=seed))
        for seed in range(N_RANDOM_GRAPHS)
    ]
    optima = [csa.attack(net, 7, "optimal") for net in nets]
    header("Strategy", f"Optimum found, of {len(nets)} Erdős–Rényi graphs (35, 0.2), k = 7")
    for name in ("fast_greedy", "refined"):
        hits = sum(
            csa.attack(net, 7, name).final_alcc < optimum.final_alcc + 1e-9
            for net, optimum in zip(nets, optima, strict=True)
        )
        row(name, f"{hits / len(nets):.1%}")

    print()
    novel = csa.Network.from_networkx(nx.les_miserables_graph())
    header("Exact search on", "k", "Proved", "Slowest, s")
    for name, runs in (
        ("those graphs", optima),
        ("Les Misérables", [csa.attack(novel, 6, "optimal")]),
        ("Les Misérables", [csa.attack(novel, 10, "optimal")]),
    ):
        proved = f"{sum(one.proved_optimal for one in runs)} of {len(runs)}"
        row(name, runs[0].k, proved, f"{max(one.seconds for one in runs):.3f}")


def floors() -> None:
    cases = available(FLOORS)
    header("Network", "k", "Floor", "Refined", "Gap", f"Seconds, of {FLOOR_SECONDS}")
    for net, name, k in cases:
        csa.lower_bound(net, k, 0)  # compiles
        floor, seconds = timed(csa.lower_bound, net, k, FLOOR_SECONDS)
        best = csa.attack(net, k, "refined").final_alcc
        row(name, k, f"{floor:.4f}", f"{best:.4f}", f"{1 - floor / best:.1%}", f"{seconds:.1f}")


def protection() -> None:
    cases = available(PROTECTION)
    header("Network", "k", "Budget", "Unprotected", "FAGA's first picks", "Recommended", "Seconds")
    for net, name, k, budget in cases:
        result, seconds = timed(csa.protect, net, k, budget)
        first_picks = csa.attack(net, k, protected=result.baseline.removed[:budget])
        attacks = result.baseline, first_picks, result.attack
        row(name, k, budget, *(f"{one.final_alcc:.4f}" for one in attacks), f"{seconds:.1f}")


def run() -> None:
    for table in (refined_targets, small_optima, floors, protection):
        table()
        print()


if __name__ == "__main__":
    run()
