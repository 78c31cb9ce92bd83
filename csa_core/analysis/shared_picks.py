"""Which nodes or edges are critical in several networks? They are matched by name."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from csa_core.analysis.outcomes import Outcome
from csa_core.attacks import AttackResult
from csa_core.network.edge_names import DASH, find_edges, short_name
from csa_core.words import counted, listed

Names = tuple[str, ...]
"""A node's name, or those of an edge's ends in alphabetical order."""


class CriticalNode(NamedTuple):
    name: str
    steps: dict[Any, int]
    """The step at which it is removed, in each network where it is."""
    present_in: list[Any]


def critical_nodes(outcomes: Mapping[Any, Outcome]) -> list[CriticalNode]:
    """Everything removed: first what is removed in most networks, then the earliest."""
    steps: defaultdict[Names, dict[Hashable, int]] = defaultdict(dict)
    for key, outcome in outcomes.items():
        for step, names in enumerate(_removed(outcome.result), 1):
            steps[names].setdefault(key, step)
    present: defaultdict[Names, list[Hashable]] = defaultdict(list)
    for key, outcome in outcomes.items():
        for names in _present(outcome.result, list(steps)):
            present[names].append(key)
    ranked = sorted(steps, key=lambda names: (-len(steps[names]), sum(steps[names].values())))
    return [CriticalNode(DASH.join(names), steps[names], present[names]) for names in ranked]


def _removed(result: AttackResult) -> list[Names]:
    network = result.network
    if not result.problem.of_edges:
        return [(network.name_of(node),) for node in result.order.tolist()]
    pairs = network.edge_ends[result.order].tolist()
    return [tuple(sorted(short_name(network, end) for end in pair)) for pair in pairs]


def _present(result: AttackResult, wanted: list[Names]) -> list[Names]:
    network, nodes = result.network, range(result.network.n_nodes)
    if not result.problem.of_edges:
        known = set(map(network.name_of, nodes))
        return [names for names in wanted if names[0] in known]
    node_of = {short_name(network, node): node for node in nodes}
    ends = np.array([node_of.get(name, -1) for names in wanted for name in names], int)
    rows = find_edges(network, ends.reshape(-1, 2))
    return [names for names, row in zip(wanted, rows, strict=True) if row >= 0]


def shared_verdict(nodes: list[CriticalNode], n_networks: int, noun: str) -> str:
    """Those that are critical in the most networks."""
    most = len(nodes[0].steps) if nodes else 0
    if most < 2:
        return f"No {noun} is critical in more than one of these networks."
    names = [node.name for node in nodes if len(node.steps) == most]
    where = f"all {most}" if most == n_networks else f"{most} of the {n_networks}"
    where = "both" if where == "all 2" else where
    verb = "is" if len(names) == 1 else "are"
    return f"{counted(len(names), noun)} {verb} critical in {where} networks: {listed(names, 8)}."
