"""Remove by any score: ranked once, after every removal, or after every few."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.measures import centrality
from csa_core.measures.betweenness import MIN_SOURCES, VISITS_PER_SECOND, search_costs
from csa_core.measures.centrality import Sample
from csa_core.measures.highest import rank_once
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.deadline import Deadline
from csa_core.strategies.highest_first import remove_highest
from csa_core.strategies.plan import Plan
from csa_core.strategies.scores import Ranking
from csa_core.words import counted
from csa_core.work.progress import part

EXACT_VISITS = 1.5e9
"""The work, a few seconds' worth, beyond which starting nodes are sampled."""
_REBUILD_PASSES = 15

_intact: WeakKeyDictionary[Network, dict[tuple[str, str], Array]] = WeakKeyDictionary()
"""Exact scores that took long, so that other orders of their ties need not find them again."""


def plan(problem: Problem, ranking: Ranking) -> Plan:
    turns = np.arange(problem.items.count, dtype=np.int32)
    if ranking.random_ties:
        np.random.default_rng([problem.seed, 3]).shuffle(turns)
    if ranking.every and ranking.score.is_local:
        return Plan(remove_highest(problem, ranking, turns))
    if ranking.every:
        return _rank_again(problem, ranking, turns)
    sample = Sample(EXACT_VISITS, problem.seed)
    values, notes = _first_scores(problem, ranking, sample), []
    if sample.n_sources:
        notes.append(
            f"{ranking.score.noun.capitalize()} is estimated from {sample.n_sources:,} of "
            f"{problem.network.n_nodes:,} starting nodes, sampled with seed {problem.seed}."
        )
    if n_missing := int(np.isnan(values).sum()):
        without = counted(n_missing, problem.items.noun)
        notes.append(f"Those without a value come last: {without}.")
    return Plan(_best(values, problem.allowed, problem.k, ranking, turns), note=" ".join(notes))


def _first_scores(problem: Problem, ranking: Ranking, sample: Sample) -> Array:
    if ranking.attribute:
        return centrality.attribute(problem.network, ranking.attribute)
    known, key = _intact.setdefault(problem.network, {}), (ranking.score.name, problem.fails)
    if ranking.random_ties and key in known:
        return known[key]
    values = getattr(centrality, ranking.score.name)(problem, sample)
    if not (sample.n_sources or ranking.score.is_local):
        known[key] = values
    return values


def _best(values: Array, allowed: Array, k: int, ranking: Ranking, turns: Array) -> Array:
    """Of equals, the one whose turn is first."""
    values = values * (-1.0 if ranking.ascending else 1.0)
    values[np.isnan(values)] = np.fmin.reduce(values, initial=0) - 1
    tie = ranking.score.tie * max(1.0, np.abs(values).max())
    return rank_once(values, allowed, k, tie, turns)


def _rank_again(problem: Problem, ranking: Ranking, turns: Array) -> Plan:
    intact, deadline, score = problem.network, Deadline(problem.time_limit), ranking.score
    weights = intact.weights if score.needs_weights else None
    bare = Network(tuple(range(intact.n_nodes)), intact.indptr, intact.indices, weights=weights)
    residual, left = replace(problem, network=bare), np.arange(problem.items.count)
    order: list[int] = []
    is_estimated, notes = False, []
    while (n_done := len(order)) < problem.k:
        visits = min(EXACT_VISITS, deadline.left * VISITS_PER_SECOND)
        sample = Sample(visits, problem.seed + n_done)
        with part(n_done, problem.k):
            values = getattr(centrality, score.name)(residual, sample)
        is_estimated, n_taken = is_estimated or sample.n_sources > 0, problem.k - n_done
        if deadline.passed and n_taken > ranking.every:
            notes.append(
                f"Time ran out at removal {n_done + 1:,}, so the rest follow the ranking made then."
            )
        else:
            n_taken = min(n_taken, ranking.every)
        best = _best(values, problem.allowed[left], n_taken, ranking, turns[left])
        order += left[best].tolist()
        residual, left = (
            replace(problem, network=residual.items.without(best)),
            np.delete(left, best),
        )
    sampled = f"is estimated from starting nodes sampled with seed {problem.seed}."
    notes[:0] = [f"{score.noun.capitalize()} {sampled}"] * is_estimated
    return Plan(np.array(order), note=" ".join(notes))


def estimate_seconds(network: Network, k: int, ranking: Ranking) -> float:
    n_rankings = -(-k // ranking.every) if ranking.every else 1
    if ranking.random_ties and not ranking.every:
        n_rankings = all(name != ranking.score.name for name, _ in _intact.get(network, ()))
    passes = ranking.score.passes + _REBUILD_PASSES * bool(ranking.every)
    visits = passes * (2.0 * network.n_edges + 6 * network.n_nodes)
    if ranking.score.searches:
        costs = search_costs(network.indptr, network.indices)
        visits += min(costs.sum(), max(EXACT_VISITS, MIN_SOURCES * costs.mean()))
    slowdown = min(4.0, 1 + network.n_nodes / 60_000)  # large networks outgrow the CPU's cache
    return float(n_rankings * visits * slowdown / VISITS_PER_SECOND)
