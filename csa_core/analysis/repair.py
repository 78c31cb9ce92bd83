"""After a failure, which new edges bring clustering back?"""

from __future__ import annotations

import zlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from csa_core.analysis import new_edges
from csa_core.analysis.new_edges import NewEdges, Remedy
from csa_core.analysis.outcomes import steps_to_reach
from csa_core.analysis.record import Scenario
from csa_core.analysis.results import ResultKey
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series, Table
from csa_core.analysis.sentences import before_and_after
from csa_core.analysis.series import thin
from csa_core.analysis.what_if import fail_nodes
from csa_core.attacks import AttackResult
from csa_core.checks import whole_number
from csa_core.clusterings import UNWEIGHTED
from csa_core.defence.additions import Additions
from csa_core.defence.buildable import buildable
from csa_core.defence.reinforcing import with_edges
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.replay import left_after
from csa_core.network import Network
from csa_core.network.edge_names import pair_name
from csa_core.notebook import table_html
from csa_core.problem import Problem
from csa_core.words import counted, shortened
from csa_core.work.progress import checkpoint, pause, stage

FAILURES = "failures"
"""In place of a strategy: what the user has made fail."""


@dataclass(frozen=True, eq=False, repr=False)
class Repair:
    """The edges that were added after an attack.

    Attributes
    ----------
    added : list of pairs of ids
        In the order in which they were chosen.
    alcc : list of float
        What the attack left, then the value after each new edge.
    network : Network
        What the attack left, with the new edges.
    note : str
        Sentences on any candidates or nodes that were left out.
    """

    attack: AttackResult
    pairs: NewEdges
    alcc: list[float]
    cause: str
    note: str

    @property
    def added(self) -> list[tuple[Hashable, ...]]:
        return new_edges.ids_of(self.attack.network, self.pairs)

    @property
    def network(self) -> Network:
        attack = self.attack
        how = f"{attack.items.counted(len(attack.order))} failed, and it was repaired"
        return new_edges.changed(attack.network, self.pairs, how, *_gone_and_failed(attack))

    @property
    def n_needed(self) -> int | None:
        """How many of the edges it takes to reach the intact ALCC, if they do."""
        return steps_to_reach(-np.array(self.alcc), -self.attack.problem.alcc)  # a rising curve

    def to_frame(self) -> pd.DataFrame:
        """One row per new edge, with its gain and, given coordinates, its length."""
        figures = {"Gain": np.diff(self.alcc), "ALCC after": self.alcc[1:]}
        return new_edges.edge_table(self.attack.network, self.pairs, **figures)

    def _repr_html_(self) -> str:
        frame = self.to_frame()[:10]
        return table_html(_answer(self), list(frame), frame.itertuples(index=False), self.note)

    def __repr__(self) -> str:
        return f"<repair: {len(self.pairs):,} added, ALCC {self.alcc[-1]:.6f}>"


def repair(
    result: AttackResult,
    budget: int | None = None,
    candidates: Iterable[Any] | None = None,
    max_km: float | None = None,
) -> Repair:
    """Add edges among the survivors of an attack, each time the one that raises ALCC most.

    Parameters
    ----------
    result : AttackResult
        From ``attack`` or ``attack_edges``, under unweighted clustering.
    budget : int, optional
        The most edges to add. Without it, they are added until the intact ALCC is reached.
    candidates : iterable of pairs of ids, or a data frame, optional
        The only pairs that may be linked.
    max_km : float, optional
        The greatest length of a new edge. The nodes need a latitude and a longitude.

    Returns
    -------
    Repair

    Raises
    ------
    InputError
        If a candidate names an unknown node, or none can be built.

    Notes
    -----
    It stops early once no edge helps. An edge that has failed is never put back. Each pick is the
    best at its turn, but fewer edges may reach the same ALCC.

    Examples
    --------
    >>> from csa_core import attack
    >>> wheel = Network.from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (2, 3)])
    >>> mended = repair(attack(wheel, 1))
    >>> mended.added, mended.alcc
    ([(1, 3)], [0.0, 1.0])
    """
    if not isinstance(result, AttackResult):
        raise InputError(
            f"A {type(result).__name__} cannot be repaired. Give the result of an attack."
        )
    return mend(result, budget, new_edges.given_candidates(result.network, candidates), max_km)


def mend(
    result: AttackResult, budget: int | None, candidates: Array | None, max_km: float | None
) -> Repair:
    if result.problem.coefficient is not UNWEIGHTED:
        raise InputError(
            "Repair is only for unweighted clustering, as a new edge has no weight or direction. "
            "To repair these failures, remove result.removed again under unweighted clustering."
        )
    budget = None if budget is None else whole_number(budget, "The budget")
    network, target, (gone, failed) = result.network, result.problem.alcc, _gone_and_failed(result)
    rules, notes = buildable(network, candidates, max_km, gone, network.edge_ends[failed])
    with pause():
        before = left_after(result.problem, result.order)
        residual = (
            network.keep_edges(np.logical_and(*before.present[network.edge_ends].T))
            if len(gone)
            else result.residual
        )
    additions, pairs, curve = (
        Additions(residual, rules),
        list[tuple[int, int]](),
        [result.final_alcc],
    )
    additions.set_attack(0, before)
    with stage(0.0, 0.3):
        additions.scan()
    while (curve[-1] < target - TIE if budget is None else len(pairs) < budget) and (
        pair := additions.best()
    ):
        additions.add(*pair)
        additions.scan(pair)
        pairs.append(pair)
        curve.append(min(float(additions.alcc[0]), 1.0))
        done = len(pairs) / budget if budget else (curve[-1] - curve[0]) / (target - curve[0])
        checkpoint(0.3 + 0.7 * done)
    with pause(at=1.0):
        after = left_after(with_edges(Problem(residual, 0), pairs), gone)
    cause = new_edges.sparse_share(before, after)
    return Repair(result, np.array(pairs, np.int32).reshape(-1, 2), curve, cause, " ".join(notes))


def _gone_and_failed(result: AttackResult) -> tuple[Array, Array]:
    order = result.order
    return (order[:0], order) if result.problem.of_edges else (order, order[:0])


@dataclass(frozen=True)
class RepairPlan(Remedy[Repair]):
    """A budget of 0 is no limit."""

    name, activity = "repair", "Choosing the edges to add"

    strategy: str

    def needs(self, scenario: Scenario) -> Sequence[str]:
        return [] if self.strategy == FAILURES else [self.strategy]

    def key(self, scenario: Scenario) -> ResultKey:
        """A checksum stands for what has failed."""
        orders = [one.result.order for one in scenario.known_outcomes(self.needs(scenario))]
        removed = (
            np.array(scenario.failed)
            if self.strategy == FAILURES
            else np.concatenate([[], *orders])
        )
        key = super().key(scenario)
        return key._replace(arguments=(*key.arguments, zlib.crc32(removed.astype("<i4").tobytes())))

    def run(self, scenario: Scenario) -> Repair:
        limits = self.limits(scenario.network)
        if self.strategy == FAILURES:
            return mend(fail_nodes(scenario.problem, scenario.failed), self.budget or None, *limits)
        return mend(scenario.outcome(self.strategy).result, self.budget or None, *limits)

    def describe(self, scenario: Scenario, found: Repair) -> Section:
        network, attack, curve = scenario.network, found.attack, np.array(found.alcc)
        steps = thin(curve).tolist()
        texts = [
            f"adds {shortened(pair_name(network, found.pairs[i - 1]), 80)}"
            if i
            else "after the failures"
            for i in steps
        ]
        series = [
            Series(
                "Best edge each time", "recommended", Points(steps, curve[steps].tolist(), texts)
            )
        ]
        level = ("Intact", attack.problem.alcc)
        chart = Chart(
            "repair", "lines", series, Axis("Edges added"), Axis("ALCC", ".4f"), level=level
        )
        source = "your failures" if self.strategy == FAILURES else attack.chosen_by.title
        how = f"After {source}. Each edge is the best at its turn; fewer may do. {self.limits_note}"
        has_edges = bool(len(found.pairs))
        table = Table("repair", "Edges that repair", found.to_frame, new_edges.FORMATS)
        add = f"Add: {new_edges.names_of(network, found.pairs, 4)}. " * has_edges
        is_stuck = found.n_needed is None and len(found.pairs) != (self.budget or -1) and has_edges
        answer = _answer(found) + " No further edge helps." * is_stuck
        return Section(
            "Repair afterwards",
            answer,
            [add + found.cause],
            [f"{how} {found.note}".strip()],
            [chart] * has_edges,
            [table] * has_edges,
            (
                "For repair, the edge among the survivors that raised unweighted ALCC most "
                f"was added, again and again. {self.limits_note}"
            ),
        )


def _answer(found: Repair) -> str:
    attack, n_added = found.attack, len(found.pairs)
    start, reached = before_and_after(found.alcc[0], found.alcc[-1])
    intact = f"{attack.problem.alcc:.{len(start) - 2}f}"
    lead = f"After the loss of {attack.items.counted(len(attack.order))}"
    if not n_added:
        if found.n_needed == 0:
            return f"{lead}, clustering is {start}. It was {intact}, so it needs no repair."
        return f"{lead}, no new edge raises clustering from {start}."
    edges = f"{counted(n_added, 'new edge')} bring{'s' * (n_added == 1)} clustering"
    if found.n_needed == n_added:
        return f"{lead}, {edges} back from {start} to {reached}; it was {intact}."
    enough = f", which {found.n_needed:,} of them reach" if found.n_needed else ""
    return f"{lead}, {edges} from {start} to {reached}. It was {intact}{enough}."
