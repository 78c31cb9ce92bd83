"""One strategy on several networks: years, sites, patients, or one network's cut-offs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from csa_core.analysis.compare import Outcome
from csa_core.analysis.sentences import percent_change
from csa_core.attacks import solve
from csa_core.errors import InputError
from csa_core.measures.highest import TIE
from csa_core.network import Network
from csa_core.network.weights import CutOff
from csa_core.problem import Problem
from csa_core.reading.filtering import at_cut_off
from csa_core.strategies.registry import FAST_GREEDY, find_strategy
from csa_core.words import counted, listed
from csa_core.work.progress import part

STRANDED_MEANING = (
    "The stranded share is the part of the fall that comes from nodes left with one neighbour or "
    "none, which count as 0. It passes 100% if the rest of the network grew more clustered."
)
MATCHING_MEANING = (
    "Nodes are matched by name, which tells something only if a name means the same node in "
    "each network."
)
_LIKE_SIZES = 1.5


class CriticalNode(NamedTuple):
    name: str
    steps: dict[Any, int]
    """The step at which it is removed, in each network where it is."""
    present_in: list[Any]


def side_by_side(
    networks: Mapping[Any, Network], k: int | str, strategy: str = FAST_GREEDY.name, seed: int = 0
) -> pd.DataFrame:
    """Attack several networks with one strategy, and compare what that does to each.

    Parameters
    ----------
    networks : dict of Network or NetworkX graph, by name
    k : int or str
        A count of nodes, or a share such as ``"5%"``, which suits networks of unlike size.
    strategy : str
    seed : int
        Fixes every random choice.

    Returns
    -------
    pandas.DataFrame
        A row for each name, with ``nodes``, ``edges``, ``k``, ``alcc``, ``alcc_after``, ``fall``
        (a share of ``alcc``), ``robustness``, ``stranded_share`` (of the fall), ``n_stranded``,
        ``removed`` (ids, in order), ``proved_optimal`` and ``note``.

    Notes
    -----
    Each row is what ``attack`` gives for that network. ``fall`` and ``robustness`` are NaN for
    a network with no triangle, and ``stranded_share`` wherever ALCC does not fall.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> apart = Network.from_edges([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])
    >>> side_by_side({"bowtie": bowtie, "apart": apart}, 1)["alcc_after"].to_dict()
    {'bowtie': 0.0, 'apart': 0.6}
    """
    return summary(attack_each(networks, k, strategy, seed))


def attack_each(
    networks: Mapping[Any, Network], k: int | str, strategy: str, seed: int
) -> dict[Any, Outcome]:
    """The attacks behind ``side_by_side``. Every argument is checked before the first starts."""
    if not isinstance(networks, Mapping) or not networks:
        raise InputError('Give the networks in a dict by name, such as {"2019": a, "2020": b}.')
    chosen, problems, outcomes = find_strategy(strategy), {}, {}
    for name, network in networks.items():
        try:
            problems[name] = Problem.checked(network, k, seed=seed)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    for done, (name, problem) in enumerate(problems.items()):
        with part(done, len(problems)):
            outcomes[name] = Outcome(solve(problem, chosen))
    return outcomes


def summary(outcomes: Mapping[Any, Outcome]) -> pd.DataFrame:
    """The frame of ``side_by_side``. For repeated runs it has their mean, and the first's nodes."""
    names = pd.Index(list(outcomes), name="network", tupleize_cols=False)
    return pd.DataFrame(map(_row, outcomes.values()), names)


def _row(outcome: Outcome) -> dict[str, Any]:
    result, network = outcome.result, outcome.result.network
    falls, drop = [run.fall for run in outcome.runs], network.alcc - outcome.final_alcc
    return {
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        "k": result.k,
        "alcc": network.alcc,
        "alcc_after": outcome.final_alcc,
        "fall": drop / network.alcc if network.alcc else np.nan,
        "robustness": outcome.robustness() if network.alcc else np.nan,
        "stranded_share": np.mean([f.stranded for f in falls]) / drop if drop > TIE else np.nan,
        "n_stranded": round(np.mean([fall.n_stranded for fall in falls])),
        "removed": network.ids(result.order.tolist()),
        "proved_optimal": result.proved_optimal,
        "note": result.note,
    }


def verdict(outcomes: Mapping[str, Outcome]) -> str:
    """Which network loses the largest and the smallest share of its clustering."""
    left = {
        name: outcome.final_alcc / alcc
        for name, outcome in outcomes.items()
        if (alcc := outcome.result.network.alcc)
    }
    if not left:
        return "None of these networks has a triangle, so there is nothing to attack."
    lowest, highest = min(left.values()), max(left.values())
    worst, best = (
        listed([name for name in left if abs(left[name] - end) <= TIE], 3)
        for end in (lowest, highest)
    )
    if highest - lowest <= TIE:
        return f"Clustering changes by {percent_change(1, lowest)} in {worst}."
    return (
        f"Clustering suffers most in {worst} ({percent_change(1, lowest)}) "
        f"and least in {best} ({percent_change(1, highest)})."
    )


def unlike_sizes(outcomes: Mapping[str, Outcome]) -> str:
    """A warning for when k is a count of nodes, if that makes the comparison unfair."""
    sizes = [outcome.result.network.n_nodes for outcome in outcomes.values()]
    if max(sizes) <= _LIKE_SIZES * min(sizes):
        return ""
    return (
        f"These networks have from {min(sizes):,} to {max(sizes):,} nodes, so the same count "
        "hits the small ones harder."
    )


def critical_nodes(outcomes: Mapping[Any, Outcome]) -> list[CriticalNode]:
    """Every removed node by name: first those removed in most networks, then the earliest."""
    steps: defaultdict[str, dict[Hashable, int]] = defaultdict(dict)
    for key, outcome in outcomes.items():
        for step, node in enumerate(outcome.result.order.tolist(), 1):
            steps[outcome.result.network.name_of(node)].setdefault(key, step)
    present: defaultdict[str, list[Hashable]] = defaultdict(list)
    for key, outcome in outcomes.items():
        network = outcome.result.network
        for name in steps.keys() & map(network.name_of, range(network.n_nodes)):
            present[name].append(key)
    names = sorted(steps, key=lambda name: (-len(steps[name]), sum(steps[name].values())))
    return [CriticalNode(name, steps[name], present[name]) for name in names]


def shared_verdict(nodes: list[CriticalNode], n_networks: int) -> str:
    """The nodes that are critical in the most networks."""
    most = len(nodes[0].steps) if nodes else 0
    if most < 2:
        return "No node is critical in more than one of these networks."
    names = [node.name for node in nodes if len(node.steps) == most]
    where = f"all {most}" if most == n_networks else f"{most} of the {n_networks}"
    where = "both" if where == "all 2" else where
    verb = "is" if len(names) == 1 else "are"
    return f"{counted(len(names), 'node')} {verb} critical in {where} networks: {listed(names, 8)}."


def each_note_once(notes: Mapping[str, Iterable[str]]) -> list[str]:
    """The notes on each network, with the networks that they are about unless that is all.

    >>> each_note_once({"a": ["Cut.", "Sampled."], "b": ["Cut.", ""]})
    ['Cut.', 'a – Sampled.']
    """
    about: defaultdict[str, list[str]] = defaultdict(list)
    for name, said in notes.items():
        for note in dict.fromkeys(filter(None, said)):
            about[note].append(name)
    return [
        note if len(names) == len(notes) else f"{listed(names)} – {note}"
        for note, names in about.items()
    ]


def at_cut_offs(
    network: Network,
    min_weights: Iterable[float] = (),
    densities: Iterable[float] = (),
    absolute: bool = False,
) -> dict[str, Network]:
    """One weighted network at several cut-offs, each named after its own."""
    size = "|weight|" if absolute else "weight"
    return {
        **{
            f"{size} ≥ {w:.15g}": at_cut_off(network, CutOff(w, None, absolute))
            for w in min_weights
        },
        **{
            f"density {100 * d:.10g}%": at_cut_off(network, CutOff(None, d, absolute))
            for d in densities
        },
    }


def suggested_cut_offs(network: Network) -> list[float]:
    """Up to five round weights, from one that keeps most pairs to one that keeps a tenth.

    >>> from csa_core.datasets.examples import load_example
    >>> suggested_cut_offs(load_example("karate"))
    [1.0, 2.0, 3.0, 4.0, 5.0]
    """
    network = network.unfiltered
    strengths = network.weights.strengths if network.weights else np.empty(0)
    if not len(known := strengths[np.isfinite(strengths)]):
        return []
    # A matrix weighs nearly every pair, and so is cut to the densities that studies use.
    scale = min(1.0, 0.2 * network.n_nodes * (network.n_nodes - 1) / len(known))
    kept = scale * np.array([1, 0.75, 0.5, 0.25, 0.1])
    values = np.unique(np.quantile(known, 1 - kept, method="lower")).tolist()
    for digits in range(2, 17):
        if len(rounded := sorted({float(f"{v:.{digits}g}") for v in values})) == len(values):
            return rounded
    return values
