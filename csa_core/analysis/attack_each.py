"""Attack several networks with one strategy, and sum each up in a row of a table."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from csa_core.analysis.outcomes import Outcome
from csa_core.attacks import solve
from csa_core.clusterings import UNWEIGHTED
from csa_core.errors import InputError
from csa_core.measures.highest import TIE
from csa_core.measures.registry import Measure, find_measure
from csa_core.network import Network
from csa_core.network.items import NODES
from csa_core.problem import Problem
from csa_core.strategies.registry import FAST_GREEDY, find_strategy
from csa_core.work.progress import part


def side_by_side(
    networks: Mapping[Any, Network],
    k: int | str,
    strategy: str = FAST_GREEDY.name,
    seed: int = 0,
    clustering: str = UNWEIGHTED.name,
    measure: str | None = None,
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
    clustering : str
        As for ``attack``. Each network's weights are scaled by its own largest.
    measure : str, optional
        Any that ``AttackResult.to_frame`` can hold. It adds the columns ``before`` and ``after``.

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

    References
    ----------
    .. [1] C. M. Schneider and others, "Mitigation of malicious attacks on networks", PNAS 108(10),
       2011. Its robustness index is of the largest component; here it is of ALCC.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> apart = Network.from_edges([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])
    >>> side_by_side({"bowtie": bowtie, "apart": apart}, 1)["alcc_after"].to_dict()
    {'bowtie': 0.0, 'apart': 0.6}
    """
    chosen = None if measure is None else find_measure(measure)
    return summary(attack_each(networks, k, strategy, seed, clustering), chosen)


def attack_each(
    networks: Mapping[Any, Network],
    k: int | str,
    strategy: str,
    seed: int,
    clustering: str,
    fails: str = NODES,
) -> dict[Any, Outcome]:
    """The attacks behind ``side_by_side``. Every argument is checked before the first starts."""
    if not isinstance(networks, Mapping) or not networks:
        raise InputError('Give the networks in a dict by name, such as {"2019": a, "2020": b}.')
    chosen, problems, outcomes = find_strategy(strategy, fails), {}, {}
    for name, network in networks.items():
        try:
            problems[name] = Problem.checked(network, k, (), seed, None, clustering, fails)
            if obstacle := chosen.obstacle(problems[name]):
                raise InputError(f"{obstacle} Choose another strategy.")
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    for done, (name, problem) in enumerate(problems.items()):
        with part(done, len(problems)):
            outcomes[name] = Outcome(solve(problem, chosen))
    return outcomes


def summary(outcomes: Mapping[Any, Outcome], measure: Measure | None = None) -> pd.DataFrame:
    """The frame of ``side_by_side``. For repeated runs it has their mean, and the first's nodes."""
    names = pd.Index(list(outcomes), name="network", tupleize_cols=False)
    frame = pd.DataFrame(map(summary_row, outcomes.values()), names)
    if measure:
        ends = [one.measure(measure.name)[[0, -1]] for one in outcomes.values()]
        frame[["before", "after"]] = np.array(ends)
        sampled = [measure.note(one.result) for one in outcomes.values()]
        frame["note"] = (frame["note"] + " " + sampled).str.strip()
    return frame


def summary_row(outcome: Outcome) -> dict[str, Any]:
    result, network = outcome.result, outcome.result.network
    falls, alcc = [run.fall for run in outcome.runs], result.problem.alcc
    drop = alcc - outcome.final_alcc
    return {
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        "k": result.k,
        "alcc": alcc,
        "alcc_after": outcome.final_alcc,
        "fall": drop / alcc if alcc else np.nan,
        "robustness": outcome.robustness() if alcc else np.nan,
        "stranded_share": np.mean([f.stranded for f in falls]) / drop if drop > TIE else np.nan,
        "n_stranded": round(np.mean([fall.n_stranded for fall in falls])),
        "removed": result.items.ids(result.order),
        "proved_optimal": result.proved_optimal,
        "note": result.note,
    }
