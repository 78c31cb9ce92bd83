"""Run a strategy on a problem and measure what each removal does."""

from __future__ import annotations

import math
import time
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from csa_core.clusterings import UNWEIGHTED
from csa_core.errors import FaultyResult, InputError
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.measures.fall import Fall, split_fall
from csa_core.measures.registry import ALCC, default_and, find_measure
from csa_core.measures.replay import Curves, replay
from csa_core.network import Network
from csa_core.network.items import EDGES, Items
from csa_core.network.weights import Weights
from csa_core.notebook import table_html
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan
from csa_core.strategies.registry import (
    FAST_GREEDY,
    OWN_LIST,
    Strategy,
    find_strategy,
    strategy_called,
)
from csa_core.words import counted
from csa_core.work.progress import pause, stage

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_PROOF_TOLERANCE = 1e-9
_STEPS_SHOWN = 10


@dataclass(frozen=True, eq=False, repr=False)
class AttackResult:
    """The nodes or edges that a strategy removed, and the network's measures after each removal.

    Attributes
    ----------
    removed : list
        The ids of the removed nodes, in order; of edges, pairs of ids.
    alcc, max_lcc : list of float
        The value before any removal, then the value after each, in the chosen clustering.
    residual : Network
        What is left at the end. Measured on its own, it is scaled by its own largest weight.
    fall : Fall
        The fall in ALCC in three parts, ``own``, ``stranded`` and ``loosened``, with
        ``n_stranded``.
    seconds : float
        Time spent choosing the nodes, without compiling or the first count of triangles.
    proved_optimal : bool
        True only if the exact search finished its proof.
    note : str
        A sentence if anything was sampled, skipped or cut short.
    """

    problem: Problem
    strategy: str
    order: Array
    """The positions of what was removed, among the problem's ``items``."""
    curves: Curves
    seconds: float = 0.0
    proved_optimal: bool = False
    note: str = ""

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "problem" not in state:  # the first release pickled the network and k alone
            state["problem"] = Problem(state.pop("network"), state.pop("k"))
        vars(self).update(state)

    @property
    def network(self) -> Network:
        return self.problem.network

    @property
    def items(self) -> Items:
        return self.problem.items

    @property
    def clustering(self) -> str:
        return self.problem.clustering

    @property
    def k(self) -> int:
        return self.problem.k

    @property
    def seed(self) -> int:
        return self.problem.seed

    @property
    def chosen_by(self) -> Strategy:
        return strategy_called(self.strategy)

    @lazy
    def removed(self) -> list[Hashable]:
        return self.items.ids(self.order)

    @lazy
    def alcc(self) -> list[float]:
        return self.curves.alcc.tolist()

    @lazy
    def max_lcc(self) -> list[float]:
        return self.curves.max_lcc.tolist()

    @property
    def final_alcc(self) -> float:
        return float(self.curves.alcc[-1])

    @property
    def residual(self) -> Network:
        return self.items.without(self.order)

    @lazy
    def fall(self) -> Fall:
        return split_fall(self.problem, self.order)

    @lazy
    def _measured(self) -> dict[str, Array]:
        return {}

    def measure(self, name: str) -> Array:
        """One of ``MEASURES`` after 0, 1, 2, … removals, computed when first asked for."""
        measure = find_measure(name)
        if name not in self._measured:
            self._measured[name] = measure.along(self)
        return self._measured[name]

    def robustness(self, measure: str = ALCC.name) -> float:
        """The share of a measure that is left, averaged over removals 1 to k.

        Parameters
        ----------
        measure : str
            Any that ``to_frame`` can hold.

        Returns
        -------
        float
            Lower for an attack that does its harm earlier. It is 1 if the measure starts at 0.

        Notes
        -----
        An attack that stops before k keeps its last value. Steps that a sampled measure skips
        are interpolated.

        Examples
        --------
        >>> clique = Network.from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)])
        >>> attack(clique, 4).robustness()
        0.25
        """
        values = self.measure(measure)
        if values[0] == 0 or self.k == 0:
            return 1.0
        return float(values_up_to(self.k, values)[1:].mean() / values[0])

    def area(self, measure: str = ALCC.name) -> float:
        """The area under a measure's curve, as a share of its start against the share removed.

        It is by the trapezoid rule, up to k. With k at 100% it is at most 1 for a falling measure.
        """
        values = values_up_to(self.k, self.measure(measure))
        shares = values / values[0] if values[0] else np.ones(len(values))
        return float(np.trapezoid(shares) / max(self.items.count, 1))

    def steepest_step(self, measure: str = ALCC.name) -> int | None:
        """The removal at which a measure worsens most; None if it never does."""
        return find_measure(measure).steepest_step(self.measure(measure))

    def to_frame(self, measures: Iterable[str] = ()) -> pd.DataFrame:
        """One row per step, the intact network first, with what it removes and the measures.

        Parameters
        ----------
        measures : iterable of str
            More columns, from ``"alcc_deg2"``, ``"component_of_all"``, ``"component_size"``,
            ``"components"``, ``"path_length"``, ``"diameter"``, ``"efficiency"`` and
            ``"efficiency_left"``.

        Returns
        -------
        pandas.DataFrame
            On a large network the last four are sampled, and are NaN at most steps. The frame's
            ``attrs`` then say so, under the measure's name.

        Examples
        --------
        >>> path = Network.from_edges([(0, 1), (1, 2), (2, 3)])
        >>> attack(path, 1, [1]).to_frame(["component_of_all"]).component_of_all.tolist()
        [1.0, 0.5]
        """
        import pandas as pd

        wanted = default_and(measures)
        removed = self.items.ids(self.order)  # its user may have sorted ``removed``
        frame = pd.DataFrame(
            {
                "step": np.arange(len(self.order) + 1),
                "removed": pd.Series([None, *removed], dtype=object),
                **{one.name: self.measure(one.name) for one in wanted},
            }
        )
        frame.attrs = {one.name: note for one in wanted if (note := one.note(self))}
        return frame

    def up_to(self, k: int) -> AttackResult:
        """What a nested strategy returns for a budget no larger than this result's."""
        n_removed = min(k, len(self.order))
        if self.problem.protected and self.chosen_by.minimises:
            # With nodes protected, even the best removal can raise ALCC.
            n_removed = self.curves.head(n_removed).lowest_step
        return replace(
            self,
            problem=replace(self.problem, k=k),
            order=self.order[:n_removed],
            curves=self.curves.head(n_removed),
        )

    def _repr_html_(self) -> str:
        alcc, n_removed = self.curves.alcc, len(self.order)
        rows = [
            (step, self.items.name_of(node), float(alcc[step]))
            for step, node in enumerate(self.order[:_STEPS_SHOWN].tolist(), 1)
        ]
        title = (
            f"{self.chosen_by.title}: {self.problem.coefficient.marked('ALCC')} is "
            f"{alcc[0]:.6f} at first, and {alcc[-1]:.6f} after {counted(n_removed, 'removal')}."
        )
        rest = f"These are the first {len(rows)}; to_frame() has all." * (n_removed > len(rows))
        return table_html(
            title,
            ("Step", f"{self.items.noun.capitalize()} removed", "ALCC after"),
            rows,
            rest,
            self.note,
        )

    def __repr__(self) -> str:
        return f"<{self.strategy}: {len(self.order):,} removed, ALCC {self.final_alcc:.6f}>"


def values_up_to(k: int, values: Array) -> Array:
    """A curve at every step from 0 to k: skipped steps interpolated, and its last value kept."""
    known = np.flatnonzero(~np.isnan(values))
    return np.interp(np.arange(k + 1), known, values[known])


def attack(
    net: Network | nx.Graph,
    k: int | str,
    strategy: str | Iterable[Hashable] = FAST_GREEDY.name,
    seed: int = 0,
    protected: Iterable[Hashable] = (),
    time_limit: float | None = None,
    clustering: str = UNWEIGHTED.name,
    batch: int = 1,
) -> AttackResult:
    """Remove up to ``k`` nodes by a strategy, and measure the network after each removal.

    Parameters
    ----------
    net : Network or networkx.Graph
    k : int or str
        A count from 1 to the number of nodes, or a share such as ``"5%"``.
    strategy : str or iterable of ids
        A strategy's name, or your own nodes to remove in order. A score's name, such as
        ``"degree"`` or ``"attribute:age"``, ranks once, and ``"degree_adaptive"`` ranks again
        after every removal. Add ``":ascending"`` for the lowest first, and ``":random_ties"``
        to let the seed break ties.
    seed : int
        Fixes every random choice.
    protected : iterable of ids
        Nodes that are never removed.
    time_limit : float, optional
        Seconds after which ``refined``, ``optimal`` and slow recomputed scores settle for
        what they have. ``optimal`` stops after a minute unless a limit is given.
    clustering : str
        The coefficient that is attacked and measured, as for ``Network.average_clustering``.
        Weights keep the intact network's scale at every step.
    batch : int
        For a score that is ranked again: after this many removals.

    Returns
    -------
    AttackResult

    Raises
    ------
    InputError
        If an argument cannot be used.

    Notes
    -----
    ALCC is the mean of 2T / (d(d − 1)) over the nodes still present, where a node has d
    neighbours and is in T triangles. A node with d < 2 counts as 0 [2]_. The fast greedy is
    from [1]_. Strategies that minimise ALCC stop before k once no triangle is left. Ties go to the
    node that comes first.

    References
    ----------
    .. [1] A. Kuhnle, N. P. Nguyen, T. N. Dinh and M. T. Thai, "Vulnerability of clustering under
       node failure in complex networks".
    .. [2] D. J. Watts and S. H. Strogatz, "Collective dynamics of 'small-world' networks",
       Nature 393, 1998.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> result = attack(bowtie, 2)
    >>> result.removed, [round(value, 3) for value in result.alcc]
    ([2], [0.867, 0.0])
    """
    return solve_as_given(
        Problem.checked(net, k, protected, seed, time_limit, clustering), strategy, batch
    )


def attack_edges(
    net: Network | nx.Graph,
    k: int | str,
    strategy: str | Iterable[Any] = FAST_GREEDY.name,
    seed: int = 0,
    protected: Iterable[Any] = (),
    clustering: str = UNWEIGHTED.name,
    batch: int = 1,
) -> AttackResult:
    """Remove up to ``k`` edges by a strategy, and measure the network after each removal.

    Parameters
    ----------
    net : Network or networkx.Graph
    k : int or str
        A count from 1 to the number of edges, or a share such as ``"1%"``.
    strategy : str or iterable of pairs of ids
        ``fast_greedy``, ``simple_greedy``, ``max_triangles``, ``betweenness``,
        ``betweenness_adaptive``, ``strongest``, ``weakest`` or ``random_fail``; or your own edges
        to remove in order. Either order of a pair's ends names the same edge.
    seed : int
        Fixes every random choice.
    protected : iterable of pairs of ids
        Edges that are never removed.
    clustering : str
        As for ``attack``. An edge that fails takes both its arcs.
    batch : int
        As for ``attack``.

    Returns
    -------
    AttackResult
        Its ``removed`` holds pairs of ids. All nodes stay.

    Raises
    ------
    InputError
        If an argument cannot be used, such as a pair that is no edge or is given twice.

    Notes
    -----
    The fast greedy removes the edge that lowers the mean most, looks again, and stops once no
    triangle is left. Ties go to the edge whose ends come first. Edge betweenness is from [1]_.

    References
    ----------
    .. [1] M. Girvan and M. E. J. Newman, "Community structure in social and biological networks",
       PNAS 99(12), 2002.

    Examples
    --------
    >>> kite = Network.from_edges([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    >>> result = attack_edges(kite, 2)
    >>> result.removed, [round(value, 3) for value in result.alcc]
    ([(1, 2)], [0.833, 0.0])
    """
    return solve_as_given(
        Problem.checked(net, k, protected, seed, None, clustering, EDGES), strategy, batch
    )


def solve_as_given(problem: Problem, strategy: object, batch: object = 1) -> AttackResult:
    """For a program's ``strategy``, which is a name or its own list of ids."""
    if isinstance(strategy, str) or not isinstance(strategy, Iterable):
        return solve(problem, find_strategy(strategy, problem.fails, batch))
    items = problem.items
    if not (own := items.positions(strategy, f"{problem.fails} to remove").tolist()):
        raise InputError(
            f"The list of {problem.fails} to remove is empty. Name at least one {items.noun}."
        )
    return solve(problem, replace(OWN_LIST, nodes=tuple(own)))


def solve(problem: Problem, strategy: Strategy = FAST_GREEDY) -> AttackResult:
    """The one way to run a strategy, for the API, the command line and the dashboard alike."""
    if obstacle := strategy.obstacle(problem):
        raise InputError(f"{obstacle} Choose another strategy, such as {FAST_GREEDY.name}.")
    plan, seconds = _timed_plan(problem.within_reach(), strategy)
    order = np.asarray(plan.order, np.int32)
    with stage(0.9, 1.0):
        curves = replay(problem, order)
    is_proved = plan.proved_alcc is not None
    result = AttackResult(problem, strategy.name, order, curves, seconds, is_proved, plan.note)
    result = result.up_to(problem.k)
    if (
        plan.proved_alcc is not None
        and abs(result.final_alcc - plan.proved_alcc) > _PROOF_TOLERANCE
    ):
        raise FaultyResult("the nodes do not leave the ALCC that was proved for them")
    return result


def _timed_plan(problem: Problem, strategy: Strategy) -> tuple[Plan, float]:
    network = problem.network
    n_triangles = network.n_triangles  # shared by all strategies, so charged to none
    if not strategy.takes_nodes:
        if problem.k == 0 or (strategy.minimises and n_triangles == 0):
            return Plan(np.empty(0, np.int32), network.alcc if strategy.proves else None), 0.0
        with pause("Compiling, on first use only"):
            _compile(strategy, problem.coefficient is UNWEIGHTED, problem.fails)
        if not problem.is_plain:
            network.sums(problem.clustering)
    started = time.perf_counter()
    with stage(0.0, 0.9):
        plan = strategy.plan(problem)
    return plan, time.perf_counter() - started


@lru_cache(256)
def _compile(strategy: Strategy, is_unweighted: bool, fails: str) -> None:
    """Run a strategy once on a toy, so that compiling is not counted as running time."""
    # The greedy is trapped here and no two removals reach 0, so the searches run every kernel.
    pairs = "01 02 05 12 13 14 15 16 25 34 35 45 ab bc ca"
    toy = Network.from_edges(tuple(pair) for pair in pairs.split())
    weights = Weights(toy.edge_array(), np.ones(toy.n_edges))
    toy = replace(toy, weights=weights, attributes={strategy.attribute: toy.degrees.tolist()})
    clustering = UNWEIGHTED.name if is_unweighted else "weighted"
    strategy.plan(Problem(toy, 2, time_limit=math.inf, clustering=clustering, fails=fails))
