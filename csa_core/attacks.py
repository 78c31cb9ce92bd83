"""Run a strategy on a network and measure what each removal does."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from csa_core.checks import real_number, shown, whole_number
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.measures.components import largest_component_shares
from csa_core.measures.replay import Curves, replay
from csa_core.measures.residual import Residual, new_residual
from csa_core.network import Network, require_network
from csa_core.strategies.base import Plan, Request
from csa_core.strategies.registry import OWN_LIST, STRATEGIES, Strategy, find_strategy
from csa_core.words import listed
from csa_core.work.progress import pause, stage

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class AttackResult:
    """The nodes that a strategy removed, and the network's measures after each removal."""

    network: Network
    strategy: str
    k: int
    order: Array
    """The positions of the removed nodes."""
    curves: Curves
    seconds: float = 0.0
    """Time spent choosing the nodes, without compiling or the shared triangle count."""
    proved_optimal: bool = False
    note: str = ""
    has_protected: bool = False

    @lazy
    def removed(self) -> list[Hashable]:
        """The ids of the removed nodes, in order."""
        nodes = self.network.nodes
        return [nodes[node] for node in self.order.tolist()]

    @lazy
    def alcc(self) -> list[float]:
        """ALCC after 0, 1, 2, … removals."""
        return self.curves.alcc.tolist()

    @lazy
    def max_lcc(self) -> list[float]:
        """The highest LCC after 0, 1, 2, … removals."""
        return self.curves.max_lcc.tolist()

    @property
    def final_alcc(self) -> float:
        return float(self.curves.alcc[-1])

    @property
    def style(self) -> Strategy:
        return STRATEGIES.get(self.strategy, OWN_LIST)

    @lazy
    def largest_component(self) -> Array:
        return largest_component_shares(self.network.indptr, self.network.indices, self.order)

    def measure(self, name: str) -> Array:
        """One of ``MEASURES`` after 0, 1, 2, … removals."""
        return self.largest_component if name == "largest_component" else getattr(self.curves, name)

    def to_frame(self) -> pd.DataFrame:
        """One row per step, the intact network first, with every measure."""
        import pandas as pd

        nodes = self.network.nodes  # not ``removed``, which its user may have sorted
        return pd.DataFrame(
            {
                "step": np.arange(len(self.order) + 1),
                "removed": pd.Series([None, *(nodes[u] for u in self.order)], dtype=object),
                **{name: self.measure(name) for name in MEASURES},
            }
        )

    def up_to(self, k: int) -> AttackResult:
        """What a nested strategy returns for a budget no larger than this result's."""
        n_removed = min(k, len(self.order))
        if self.has_protected and self.style.minimises:
            # With nodes protected, even the best removal can raise ALCC.
            n_removed = self.curves.head(n_removed).lowest_step
        return replace(self, k=k, order=self.order[:n_removed], curves=self.curves.head(n_removed))

    def __repr__(self) -> str:
        return f"<{self.strategy}: {len(self.order):,} removed, ALCC {self.final_alcc:.6f}>"


MEASURES = ("alcc", "max_lcc", "triangles", "transitivity", "largest_component")


def attack(
    net: Network,
    k: int | str,
    strategy: str | Iterable[Hashable] = "fast_greedy",
    seed: int = 0,
    protected: Iterable[Hashable] = (),
    time_limit: float | None = None,
) -> AttackResult:
    """Remove up to ``k`` nodes (a count, or a share such as ``"5%"``) by a strategy.

    ``strategy`` is a name, or your own list of ids to remove in order. ``protected`` nodes
    are never removed. ``time_limit``, in seconds, cuts ``refined`` and ``optimal`` short.
    Without one, ``refined`` does a fixed amount of work and ``optimal`` stops after a minute.

    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> result = attack(bowtie, 2)
    >>> result.removed, [round(value, 3) for value in result.alcc]
    ([2], [0.867, 0.0])
    """
    k = resolve_k(k, require_network(net).n_nodes)
    allowed = allowed_mask(net, protected)
    seed = whole_number(seed, "The seed")
    if time_limit is not None:
        time_limit = real_number(time_limit, "The time limit")
    request = Request(net, min(k, int(np.count_nonzero(allowed))), allowed, seed, time_limit)

    if isinstance(strategy, str) or not isinstance(strategy, Iterable):
        chosen = find_strategy(strategy)
        plan, seconds = _timed_plan(chosen, request)
    else:
        chosen, plan, seconds = OWN_LIST, _own_plan(request, strategy), 0.0

    order = np.asarray(plan.order, np.int32)
    with stage(0.9, 1.0):
        curves = replay_order(net, order)
    return AttackResult(
        net,
        chosen.name,
        k,
        order,
        curves,
        seconds,
        plan.proved_optimal,
        plan.note,
        not allowed.all(),
    ).up_to(k)


def replay_order(network: Network, order: Array) -> Curves:
    """The curves for removing the nodes at these distinct positions, in order."""
    return _replay(network, order)[0]


def residual_after(network: Network, order: Array) -> Residual:
    """Which nodes are present, with their degrees and triangles, once ``order`` is removed."""
    return _replay(network, order)[1]


def _replay(network: Network, order: Array) -> tuple[Curves, Residual]:
    state = new_residual(network.indptr, network.indices, network.degrees, network.triangles)
    return replay(state, network.lcc, network.n_wedges, order), state


def estimate_seconds(network: Network, k: int, strategy: str) -> float:
    """Roughly how long a strategy takes; 0 for those about as quick as counting triangles."""
    estimate = getattr(find_strategy(strategy).module, "estimate_seconds", None)
    return estimate(network, k) if estimate else 0.0


def resolve_k(k: object, n_nodes: int) -> int:
    """A count of nodes from a count or a percentage, which rounds down to at least 1.

    >>> resolve_k("5%", 15_233), resolve_k("1%", 34), resolve_k("7", 34)
    (761, 1, 7)
    """
    if isinstance(k, str):
        if share := re.fullmatch(r"\s*(\d{1,9}(?:\.\d{0,18})?|\.\d{1,18})\s*%\s*", k):
            percent = Fraction(share[1])
            if not 0 < percent <= 100:
                raise InputError(f"k is {k.strip()}. Give a percentage above 0 and at most 100.")
            return max(1, int(percent * n_nodes / 100))
        if not re.fullmatch(r"\s*-?\d{1,18}\s*", k):
            raise InputError(
                f"k is {shown(k)}. Give a count such as 10, or a percentage such as 5%."
            )
        k = int(k)
    return whole_number(k, "k, the number of nodes to remove,", 1, n_nodes)


def allowed_mask(network: Network, protected: Iterable[Hashable]) -> Array:
    """True for every node that is not among the ``protected`` ids."""
    allowed = np.ones(network.n_nodes, bool)
    allowed[network.positions(protected, "protected nodes")] = False
    return allowed


def _own_plan(request: Request, ids: Iterable[Hashable]) -> Plan:
    network = request.network
    order = network.positions(ids, "nodes to remove")
    if not len(order):
        raise InputError("The list of nodes to remove is empty. Name at least one node.")
    skipped = [network.name_of(node) for node in order[~request.allowed[order]]]
    note = f"Protected, so not removed: {listed(skipped)}." if skipped else ""
    return Plan(order[request.allowed[order]][: request.k], note=note)


def _timed_plan(strategy: Strategy, request: Request) -> tuple[Plan, float]:
    if (strategy.minimises and request.network.n_triangles == 0) or request.k == 0:
        return Plan(np.empty(0, np.int32), proved_optimal=strategy.name == "optimal"), 0.0
    _ = request.network.triangles  # shared by all strategies, so charged to none
    with pause("Compiling, on first use only"):
        _compile(strategy)
    started = time.perf_counter()
    with stage(0.0, 0.9):
        plan = strategy.module.plan(request)
    return plan, time.perf_counter() - started


@cache
def _compile(strategy: Strategy) -> None:
    """Run a strategy once on a toy, so that compiling is not counted as running time."""
    # The greedy is trapped here and no two removals reach 0, so the searches run every kernel.
    pairs = "01 02 05 12 13 14 15 16 25 34 35 45 ab bc ca"
    toy = Network.from_edges(tuple(pair) for pair in pairs.split())
    strategy.module.plan(Request(toy, 2, np.ones(toy.n_nodes, bool), time_limit=math.inf))
