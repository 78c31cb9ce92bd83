"""Which new edges, added beforehand, hold clustering up under an attack?"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from csa_core.analysis import new_edges
from csa_core.analysis.lower_bound import bound_statement
from csa_core.analysis.new_edges import NewEdges, Remedy
from csa_core.analysis.record import Scenario
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series, Table
from csa_core.analysis.sentences import before_and_after, spared
from csa_core.attacks import AttackResult, solve
from csa_core.checks import whole_number
from csa_core.defence.buildable import Buildable, buildable
from csa_core.defence.judging import Step, judged, judged_steps
from csa_core.defence.reinforcing import (
    Planner,
    strongest_attack,
    with_edges,
)
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.measures.highest import TIE
from csa_core.measures.replay import left_after, replay
from csa_core.network import Network
from csa_core.notebook import table_html
from csa_core.problem import Positions, Problem
from csa_core.search.deadline import Deadline
from csa_core.search.stars import ROUNDING
from csa_core.strategies.proofs import compile_proofs, easy_optimum, prove_lower_bound
from csa_core.strategies.registry import OPTIMAL, REFINED
from csa_core.words import counted
from csa_core.work.progress import pause, stage

DEFAULT_TIME_LIMIT = 10.0
_NONE = np.empty(0, np.int32)
_RULES = {
    "alcc": ("These edges", "recommended"),
    "lowest_degrees": ("Join the lowest degrees", "marked"),
    "random": ("Random edges", "chance"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Reinforcement:
    """The edges to add, and how well they hold. It is the best plan found, never a proved optimum.

    Attributes
    ----------
    added : list of pairs of ids
        The most useful first. It is empty if no edges were found that help.
    network : Network
        With the new edges.
    attack, baseline : AttackResult
        The strongest attacks found with and without them.
    guarantee : float
        A proved lower bound: with the new edges, no attack leaves a lower ALCC.
    steps : tuple of Step
        What the first ``budget`` edges buy, as ``alcc``, beside ``lowest_degrees`` and ``random``.
    """

    baseline: AttackResult
    pairs: NewEdges
    removed: Positions
    is_proved: bool
    """Whether no attack on the reinforced network is stronger."""
    guarantee: float
    steps: tuple[Step, ...]
    note: str

    @property
    def added(self) -> list[tuple[Hashable, ...]]:
        return new_edges.ids_of(self.baseline.network, self.pairs)

    @lazy
    def network(self) -> Network:
        how = f"reinforced against an attack on {counted(self.baseline.k, 'node')}"
        return new_edges.changed(self.baseline.network, self.pairs, how, _NONE, _NONE)

    @lazy
    def attack(self) -> AttackResult:
        if not len(self.pairs):
            return self.baseline
        problem, order = (
            replace(self.baseline.problem, network=self.network),
            np.array(self.removed, np.int32),
        )
        strategy = OPTIMAL if self.is_proved else REFINED
        return AttackResult(
            problem, strategy.name, order, replay(problem, order), 0.0, self.is_proved
        )

    def to_frame(self) -> pd.DataFrame:
        """One row per new edge, with its length if the nodes have coordinates."""
        return new_edges.edge_table(self.baseline.network, self.pairs)

    def _repr_html_(self) -> str:
        frame, bound = self.to_frame()[:10], bound_statement(self.attack, self.guarantee)
        return table_html(
            _answer(self), list(frame), frame.itertuples(index=False), bound, self.note
        )

    def __repr__(self) -> str:
        return (
            f"<reinforcement: {len(self.pairs):,} added, holds ALCC {self.attack.final_alcc:.6f}>"
        )


def reinforce(
    net: Network,
    k: int | str,
    budget: int,
    candidates: Iterable[Any] | None = None,
    max_km: float | None = None,
    protected: Iterable[Hashable] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Reinforcement:
    """Recommend up to ``budget`` new edges that hold unweighted ALCC up when ``k`` nodes fail.

    Parameters
    ----------
    net : Network or networkx.Graph
    k : int or str
        A count of nodes, or a share such as ``"5%"``.
    budget : int
        How many edges can be added.
    candidates, max_km
        As for ``repair``.
    protected : iterable of ids
        Nodes that cannot fail.
    time_limit : float
        About how many seconds to spend in all, without compiling.

    Returns
    -------
    Reinforcement

    Notes
    -----
    The attacker knows the new edges. It runs afresh on the finished plan: the exact search where
    that is quick, and the refined search otherwise. Plans can vary a little between runs.

    References
    ----------
    .. [1] H. B. McMahan, G. J. Gordon and A. Blum, "Planning in the presence of cost functions
       controlled by an adversary", ICML, 2003, on planning against a growing pool of replies.

    Examples
    --------
    >>> kite = Network.from_edges([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    >>> plan = reinforce(kite, 1, budget=1)
    >>> plan.added, plan.baseline.final_alcc, plan.attack.final_alcc
    ([(0, 3)], 0.0, 1.0)
    """
    problem = Problem.checked(net, k, protected, time_limit=time_limit)
    return strengthen(
        problem, budget, new_edges.given_candidates(problem.network, candidates), max_km
    )


def strengthen(
    problem: Problem, budget: int, candidates: Array | None, max_km: float | None
) -> Reinforcement:
    budget = whole_number(budget, "The budget")
    rules, notes = buildable(problem.network, candidates, max_km, _NONE, _NONE.reshape(0, 2))
    limit = DEFAULT_TIME_LIMIT if problem.time_limit is None else min(problem.time_limit, 1e9)
    with pause("Compiling, on first use only"):
        _compile()
    return _plan(problem, budget, rules, Deadline(limit), limit / 12, notes)


def _plan(
    problem: Problem,
    budget: int,
    rules: Buildable,
    deadline: Deadline,
    seconds: float,
    notes: list[str],
) -> Reinforcement:
    """``seconds`` is what one run of the strongest attacker may take."""
    with pause():
        is_exact = easy_optimum(problem.within_reach(), Deadline(seconds)) is not None
    baseline = replace(strongest_attack(problem, seconds, is_exact), problem=problem)
    pairs, pool, attack = list[tuple[int, int]](), [baseline.order], baseline
    if budget:
        planner = Planner(baseline, rules, budget)
        with stage(0.05, 0.7):
            pairs, pool = planner.search(deadline.share(0.62), seconds / 2), planner.pool
        attack = judged(with_edges(problem, pairs), pool, seconds, is_exact)
    if attack.final_alcc <= baseline.final_alcc + TIE:
        pairs, attack = [], baseline
    guarantee = max(0.0, attack.final_alcc - ROUNDING)
    if not attack.proved_optimal:
        with stage(0.75, 0.85):
            guarantee = prove_lower_bound(replace(attack.problem, time_limit=deadline.left / 2))
    with stage(0.85, 1.0):
        steps, note = judged_steps(baseline, attack, pairs, pool, rules, deadline)
    added, order = np.array(pairs, np.int32).reshape(-1, 2), tuple(attack.order.tolist())
    guarantee, note = min(guarantee, attack.final_alcc), " ".join([*notes, note]).strip()
    return Reinforcement(baseline, added, order, attack.proved_optimal, guarantee, steps, note)


@cache
def _compile() -> None:
    compile_proofs()
    toy = Problem(
        Network.from_edges(
            tuple(pair) for pair in ["01", "02", "12", "13", "23", "34", "45", "35"]
        ),
        1,
    )
    rules = buildable(toy.network, None, None, _NONE, _NONE.reshape(0, 2))[0]
    solve(toy, OPTIMAL)
    Planner(solve(toy, REFINED), rules, 1).search(Deadline(0), 0.0)


@dataclass(frozen=True)
class ReinforcementPlan(Remedy[Reinforcement]):
    name, activity, is_plain_only = "reinforcement", "Choosing the edges to add", True

    time_limit: float | None = DEFAULT_TIME_LIMIT

    def run(self, scenario: Scenario) -> Reinforcement:
        return strengthen(self.problem(scenario), self.budget, *self.limits(scenario.network))

    def describe(self, scenario: Scenario, found: Reinforcement) -> Section:
        attack, title = found.attack, "Reinforce beforehand"
        how = f"This is the best plan found in the time; a better one may exist. {self.limits_note}"
        if not len(found.pairs):
            return Section(title, _answer(found), notes=[self.limits_note, found.note])
        budgets = [float(step.budget) for step in found.steps]
        series = [
            Series(
                name,
                style,
                Points(
                    budgets,
                    [getattr(step, rule) for step in found.steps],
                    [f"{b:,.0f} added" for b in budgets],
                ),
            )
            for rule, (name, style) in _RULES.items()
        ]
        y, level = Axis("ALCC after the attack", ".4f"), ("Intact", scenario.problem.alcc)
        cause = new_edges.sparse_share(
            *(left_after(one, attack.order) for one in (found.baseline.problem, attack.problem))
        )
        bound = bound_statement(attack, found.guarantee, found.baseline.final_alcc)
        formats = {name: ".4f" for name, _ in _RULES.values()}
        return Section(
            title,
            _answer(found),
            [f"Add: {new_edges.names_of(scenario.network, found.pairs, 4)}. {cause}", bound],
            [" ".join(filter(None, (how, spared(scenario.problem), found.note)))],
            [Chart("reinforcement", "lines", series, Axis("Edges added"), y, level=level)],
            [
                Table("reinforce", "Edges that reinforce", found.to_frame, new_edges.FORMATS),
                Table(
                    "reinforce-steps",
                    "What each further edge buys",
                    partial(_steps_table, found),
                    formats,
                ),
            ],
            (
                f"Up to {counted(self.budget, 'new edge')} were chosen by a timed search, "
                "and judged by a fresh attack on the reinforced network, "
                f"under unweighted clustering. {self.limits_note}"
            ),
        )


def _steps_table(found: Reinforcement) -> pd.DataFrame:
    return pd.DataFrame(
        found.steps, columns=["Edges added", *(name for name, _ in _RULES.values())]
    )


def _answer(found: Reinforcement) -> str:
    exposed, held = before_and_after(found.baseline.final_alcc, found.attack.final_alcc)
    threat = f"an attack on {counted(found.baseline.k, 'node')}"
    if not (n_added := len(found.pairs)):
        return f"No new edges were found that help: {threat} still takes clustering to {held}."
    adding = f"Adding {counted(n_added, 'edge')}"
    return f"{adding} holds clustering at {held} instead of {exposed} under {threat}."
