"""How well reinforcement holds beside simpler rules, and how long repair takes."""

import time

import numpy as np

import csa_core as csa
from benchmarks.common import header, real_file, row
from csa_core.datasets.examples import load_example
from csa_core.defence.reinforcing import with_edges
from csa_core.network.edge_names import pair_positions

CASES = (
    ("karate", 4, 3, 10),
    ("karate", 4, 8, 10),
    ("les_miserables", 5, 12, 10),
    ("dolphins.gml", 6, 8, 10),
    ("flights", 5, 28, 10),
    ("hep.txt", "5%", 100, 60),
)


def network(name: str) -> csa.Network | None:
    if "." not in name:
        return load_example(name)
    return csa.read_network(path) if (path := real_file(name)) else None


def held(plan: csa.AttackResult, added: list) -> float:
    """What an independent run of the strongest attacker leaves, once these edges are added."""
    pairs = pair_positions(plan.network, added, "edges")
    strategy = "optimal" if plan.proved_optimal else "refined"
    return csa.attack(with_edges(plan.problem, pairs).network, plan.k, strategy, seed=99).alcc[-1]


def reinforcement_table(cases: tuple = CASES) -> None:
    rules = "Join the lowest degrees", "Raise the intact ALCC", "Repair the first attack"
    header("Network", "k, edges", "None", *rules, "`reinforce`", "Checked", "Guarantee", "Seconds")
    csa.reinforce(load_example("karate"), 1, 1, time_limit=0)  # compiles
    for name, k, budget, limit in cases:
        if not (net := network(name)):
            continue
        started = time.perf_counter()
        plan = csa.reinforce(net, k, budget, time_limit=limit)
        seconds, first = time.perf_counter() - started, plan.baseline
        rivals = (held(first, csa.repair(one, budget).added) for one in (first.up_to(0), first))
        figures = first.alcc[-1], plan.steps[-1].lowest_degrees, *rivals, plan.attack.alcc[-1]
        checks = held(first, plan.added), np.floor(plan.guarantee * 1e4) / 1e4
        row(
            name,
            f"{first.k}, {budget}",
            *(f"{x:.4f}" for x in (*figures, *checks)),
            f"{seconds:.1f}",
        )


def repair_table() -> None:
    header("Network", "Nodes failed", "Edges to bring ALCC back", "Seconds")
    csa.repair(csa.attack(load_example("karate"), 1))  # compiles
    for name in ("hep.txt", "email-Enron.txt"):
        if net := network(name):
            attack, started = csa.attack(net, "5%"), time.perf_counter()
            added = csa.repair(attack).added
            row(name, f"{attack.k:,}", f"{len(added):,}", f"{time.perf_counter() - started:.2f}")


def run() -> None:
    repair_table()
    print()
    reinforcement_table()
