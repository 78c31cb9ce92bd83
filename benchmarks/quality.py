"""How good the searches are, and how long they take: ``python -m benchmarks.quality``."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import networkx as nx

import csa_core as csa
from benchmarks.common import header, real_file, row
from csa_core.datasets.generators import PRESETS
from csa_core.strategies.proofs import compile_proofs

Result = TypeVar("Result")

REFINED = (("hep.txt", 3046, 0.050), ("ca-GrQc.txt", 1048, 0.100), ("netscience.gml", 317, 0.198))
BOUNDS = (
    ("netscience.gml", "5%"),
    ("hep.txt", "5%"),
    ("ca-GrQc.txt", "5%"),
    ("email-Enron.txt", "5%"),
    ("facebook_combined.txt", "5%"),
    ("socfb-Northwestern25.edges.gz", "5%"),
    ("us-flights-2008.csv", "5%"),
    ("Barabási–Albert", "0.5%"),
)
# The network, k, the budget, and what the best defence is known to keep.
BEST_DEFENCES = (
    ("karate", 5, 2, 0.285167),
    ("karate", 4, 3, 0.392075),
    ("dolphins.gml", 6, 2, 0.160967),
    ("Les Misérables", 5, 3, 0.499594),
    ("Florentine families", 3, 2, 0.0),
)
PROTECTION = (("hep.txt", 761, 50), ("netscience.gml", 79, 10))
BUILT_IN: dict[str, Callable[[], csa.Network]] = {
    "karate": lambda: csa.Network.from_networkx(nx.karate_club_graph()),
    "Les Misérables": lambda: csa.Network.from_networkx(nx.les_miserables_graph()),
    "Florentine families": lambda: csa.Network.from_networkx(nx.florentine_families_graph()),
    "Barabási–Albert": PRESETS["ba"].generate,
}
BOUND_SECONDS = 30
N_RANDOM_GRAPHS = 200


def timed(work: Callable[..., Result], *arguments: object) -> tuple[Result, float]:
    started = time.perf_counter()
    return work(*arguments), time.perf_counter() - started


def load(name: str) -> csa.Network | None:
    if name in BUILT_IN:
        return BUILT_IN[name]()
    return csa.read_network(path) if (path := real_file(name)) else None


def available(cases: tuple[tuple[Any, ...], ...]) -> list[tuple[Any, ...]]:
    """The cases whose network is there, each with that network in front."""
    return [(net, *case) for case in cases if (net := load(case[0])) is not None]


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
    novel = BUILT_IN["Les Misérables"]()
    header("Exact search on", "k", "Proved", "Slowest, s")
    for name, runs in (
        ("those graphs", optima),
        ("Les Misérables", [csa.attack(novel, 6, "optimal")]),
        ("Les Misérables", [csa.attack(novel, 10, "optimal")]),
    ):
        proved = f"{sum(one.proved_optimal for one in runs)} of {len(runs)}"
        row(name, runs[0].k, proved, f"{max(one.seconds for one in runs):.3f}")


def lower_bounds() -> None:
    cases = available(BOUNDS)
    header("Network", "k", "Lower bound", "Refined", "Gap", f"Seconds, of {BOUND_SECONDS}")
    for net, name, share in cases:
        bound, seconds = timed(csa.lower_bound, net, share, BOUND_SECONDS)
        best = csa.attack(net, share, "refined")
        values = (f"{value:#.4g}" for value in (bound, best.final_alcc))
        row(name, f"{best.k:,}", *values, f"{1 - bound / best.final_alcc:.2%}", f"{seconds:.1f}")


def best_defences() -> None:
    cases = available(BEST_DEFENCES)
    header("Network", "k", "Budget", "Unprotected", "Guarantee", "Known best", "Proved", "Seconds")
    for net, name, k, budget, known in cases:
        plan, seconds = timed(csa.protect, net, k, budget)
        values = (f"{value:.6f}" for value in (plan.baseline.final_alcc, plan.guarantee, known))
        row(name, k, budget, *values, "yes" if plan.proved_optimal else "no", f"{seconds:.2f}")


def protection() -> None:
    cases = available(PROTECTION)
    titles = "Unprotected", "Its first picks protected", "Recommended", "Guarantee"
    header("Network", "k", "Budget", *titles, "Seconds")
    for net, name, k, budget in cases:
        plan, seconds = timed(csa.protect, net, k, budget)
        first_picks = csa.attack(net, k, "refined", protected=plan.baseline.removed[:budget])
        reached = (one.final_alcc for one in (plan.baseline, first_picks, plan.attack))
        values = (f"{value:.4f}" for value in (*reached, plan.guarantee))
        row(name, k, budget, *values, f"{seconds:.1f}")


def run() -> None:
    compile_proofs()
    for table in (refined_targets, small_optima, lower_bounds, best_defences, protection):
        table()
        print()


if __name__ == "__main__":
    run()
