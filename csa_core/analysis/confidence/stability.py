"""Would the same nodes come up if some edges were missing?"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated

import numpy as np

from csa_core.analysis.confidence.trials import (
    Check,
    Effort,
    about,
    attacks_on_copies,
    checked_trials,
    trials_note,
)
from csa_core.analysis.record import Scenario
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series
from csa_core.analysis.sentences import percent, percent_change
from csa_core.attacks import AttackResult, solve_as_given
from csa_core.checks import real_number
from csa_core.clusterings import UNWEIGHTED
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.registry import FAST_GREEDY
from csa_core.words import counted, shortened
from csa_core.work.progress import pause

if TYPE_CHECKING:
    import networkx as nx

USUAL_MISSING = 0.05
STABILITY_EFFORT = Effort(usual=200, fewest=20, seconds_per_edge=2e-7)
_MOST_NAMED, _MOST_BARS = 30, 300


@dataclass(frozen=True, eq=False)
class Stability:
    result: AttackResult
    """The attack on the network as it is."""
    missing: float
    trials: int
    counts: Annotated[Array, "per item"]
    """For each node or edge, the number of trials that pick it."""
    note: str = ""
    changes: tuple[float, float] | None = None
    """The middle 95% of the trials' ALCC after the attack, as a share of theirs before."""

    @property
    def shares(self) -> Array:
        return self.counts / self.trials

    @property
    def picked(self) -> Array:
        """The nodes that some trial picks, the most frequent first."""
        nodes = np.flatnonzero(self.counts)
        return nodes[np.argsort(-self.shares[nodes], kind="stable")]

    @property
    def near_misses(self) -> Array:
        """Those of ``picked`` that the attack itself leaves."""
        picked = self.picked
        return picked[~np.isin(picked, self.result.order)]

    @property
    def meaning(self) -> str:
        """What a table's column of shares holds."""
        return (
            f"Picked in trials is the share of {counted(self.trials, 'trial')}, each with "
            f"{100 * self.missing:g}% of the edges missing, in which the strategy picks it."
        )

    def by_id(self) -> dict[Hashable, float]:
        nodes = self.picked
        return dict(zip(self.result.items.ids(nodes), self.shares[nodes].tolist(), strict=True))


def stability(
    net: Network | nx.Graph,
    k: int | str,
    strategy: str | Iterable[Hashable] = FAST_GREEDY.name,
    missing: float = USUAL_MISSING,
    trials: int = STABILITY_EFFORT.usual,
    seed: int = 0,
    protected: Iterable[Hashable] = (),
    clustering: str = UNWEIGHTED.name,
) -> dict[Hashable, float]:
    """How often an attack picks each node when edges go missing at random.

    Parameters
    ----------
    net : Network or networkx.Graph
    k : int or str
        A count, or a share such as ``"5%"``.
    strategy : str or iterable of ids
        A strategy's name. Your own nodes are picked in every trial.
    missing : float
        The probability, from 0 to 1, that a trial lacks any one edge. All nodes stay.
    trials : int
    seed : int
        Fixes every trial.
    protected : iterable of ids
        Nodes that are never removed.
    clustering : str
        As for ``attack``. A missing edge takes both its arcs.

    Returns
    -------
    dict
        The share of trials that pick a node, by its id, the highest first. A node that no trial
        picks is left out.

    Notes
    -----
    The standard error of a share is at most 0.5 / √trials. Ties go to the node that comes first,
    so of two interchangeable nodes the first has the higher share.

    References
    ----------
    .. [1] S. P. Borgatti, K. M. Carley and D. Krackhardt, "On the robustness of centrality measures
       under conditions of imperfect data", Social Networks 28(2), 2006.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> stability(bowtie, 1, missing=0)
    {2: 1.0}
    """
    missing, trials = checked_missing(missing), checked_trials(trials)
    with pause():
        result = solve_as_given(
            Problem.checked(net, k, protected, seed, None, clustering), strategy
        )
    return stability_of(result, missing, trials).by_id()


def checked_missing(missing: object) -> float:
    return real_number(missing, "The probability that an edge is missing", 0, 1)


def stability_of(result: AttackResult, missing: float, trials: int) -> Stability:
    """Repeat an attack with each edge missing with this probability."""
    problem, network, counts = (
        result.problem,
        result.network,
        np.zeros(result.items.count, np.int32),
    )
    if problem.coefficient is UNWEIGHTED and not result.chosen_by.needs_weights:
        network = replace(network, weights=None, arcs=None)  # which would only slow the trials

    def kept(seed: int) -> Array:
        return np.random.default_rng([seed, 1]).random(network.n_edges) >= missing

    def thinned(seed: int) -> tuple[Problem, Array]:
        copy = replace(problem, network=network.keep_edges(is_kept := kept(seed)))
        if not problem.of_edges:
            return copy, result.order
        still_there = (np.cumsum(is_kept) - 1)[result.order[is_kept[result.order]]]
        return copy.allowing_only(problem.allowed[is_kept]), still_there

    notes, left = [], []
    for trial in attacks_on_copies(result, thinned, trials):
        counts[
            np.flatnonzero(kept(trial.seed))[trial.order] if problem.of_edges else trial.order
        ] += 1
        notes.append(trial.note * (not result.chosen_by.attribute))
        left += [trial.final_alcc / trial.problem.alcc] if trial.problem.alcc else []
    low, high = np.quantile(left or [1.0], [0.025, 0.975]).tolist()
    note = trials_note(notes, STABILITY_EFFORT.usual)
    return Stability(result, missing, trials, counts, note, (low, high) if left else None)


@dataclass(frozen=True)
class StabilityCheck(Check[Stability]):
    name, title = "stability", "Would the same nodes come up if the data were a little off?"
    activity, is_stored = "Repeating the attack with edges missing", True

    missing: float
    trials: int

    def title_for(self, scenario: Scenario) -> str:
        if scenario.key_of(self.strategy).strategy.takes_nodes:
            return "Would it do the same harm if the data were a little off?"
        return self.title.replace("nodes", scenario.problem.fails)

    def run(self, scenario: Scenario) -> Stability:
        return stability_of(self.attack(scenario), self.missing, self.trials)

    def describe(self, scenario: Scenario, found: Stability) -> Section:
        order, shares, items = found.result.order, found.shares, found.result.items
        given = f"With {100 * found.missing:g}% of the edges missing"

        def named(nodes: Array) -> str:
            return ", ".join(f"{items.name_of(u)} ({percent(shares[u])})" for u in nodes[:3])

        method = (
            f"The attack was repeated {found.trials:,} times with each edge missing with "
            f"probability {found.missing:g} [Borgatti 2006]."
        )
        if found.result.chosen_by.takes_nodes:
            how = f"{about(found.result)} {method.replace(' [Borgatti 2006]', '')}"
            return Section(
                self.title_for(scenario),
                _harm_holds(found, given),
                notes=[how, found.note],
                method=method,
            )
        details, sentence = [], "The attack removes nothing, so there is no pick to lose."
        if len(order):
            kept = float(shares[order].mean())
            verdict = "Yes" if kept >= 0.9 else "Mostly" if kept >= 0.6 else "Often not"
            sentence = (
                f"{verdict}. {given}, on average {percent(kept)} of the {len(order):,} picks stay."
                if len(order) > 1
                else f"{verdict}. {given}, the pick stays in {percent(kept)} of the trials."
            )
            surest = order[np.argsort(-shares[order], kind="stable")]
            details.append(f"Surest: {named(surest)}.")
            details += [f"Least sure: {named(surest[3:][::-1])}."] if len(order) > 3 else []
        if len(near_misses := found.near_misses):
            details.append(f"Near misses: {named(near_misses)}.")
        margin = min(100, int(np.ceil(98 / np.sqrt(found.trials))))
        how = (
            f"{about(found.result)} The share of {counted(found.trials, 'trial')} that pick each "
            f"{items.noun}. Each drops edges at random and attacks afresh. A share may be off by "
            f"up to {counted(margin, 'point')} (95% confidence)."
        )
        return Section(
            self.title_for(scenario),
            sentence,
            details,
            [how, found.note],
            [_chart(found)],
            method=method,
        )


def _harm_holds(found: Stability, given: str) -> str:
    """A list is the same whatever the data, so its effect is checked instead."""
    if not found.changes or not (start := found.result.problem.alcc):
        return f"{given}, no triangle is left to break."
    own, (low, high) = found.result.final_alcc / start - 1, found.changes
    shares = [(end - 1) / own for end in (low, high)] if abs(own) > TIE else [float(low == high)]
    verdict = "Yes" if min(shares) >= 0.5 else "In part" if min(shares) > 0 else "Not surely"
    span = " to ".join(dict.fromkeys(percent_change(1, end) for end in (high, low)))
    return (
        f"{verdict}. Your list changes ALCC by {percent_change(1, own + 1)}. {given}, that is "
        f"{span} in 95% of the trials."
    )


def known_stability(scenario: Scenario, result: AttackResult) -> Stability | None:
    """How firm this attack's picks are, if that has been checked."""
    check = StabilityCheck.last_shown(scenario, strategy=result.strategy)
    return check.known(scenario) if check and not result.chosen_by.takes_nodes else None


def _chart(found: Stability) -> Chart:
    """The attack's picks and its near misses, the most often picked first."""
    order, shares, items = found.result.order, found.shares, found.result.items
    nodes = np.concatenate((order, found.near_misses[: max(5, len(order) // 2)]))
    nodes = nodes[np.argsort(-shares[nodes], kind="stable")]
    stride = max(1, -(-len(nodes) // _MOST_BARS))
    nodes, series = nodes[::stride], []
    for name, style, is_pick in ((f"Critical {items.noun}", "0", True), ("Near miss", "1", False)):
        places = np.flatnonzero(np.isin(nodes, order) == is_pick)
        texts = [shortened(items.name_of(node), 80) for node in nodes[places]]
        series.append(
            Series(
                name, style, Points([*map(float, places)], shares[nodes[places]].tolist(), texts)
            )
        )
    x = Axis(names=[shortened(items.name_of(node), 16) for node in nodes])
    if len(nodes) > _MOST_NAMED:
        sampled = f" (1 in {stride:,} shown)" * (stride > 1)
        x = Axis(f"{items.noun.capitalize()}s, the most often picked first{sampled}", names=[])
    return Chart("stability", "bars", series, x, Axis("Share of trials", ".0%"))
