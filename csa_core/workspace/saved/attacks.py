"""Attacks in a saved analysis. Only the removals are stored, and opening replays them."""

from typing import Any

from csa_core.attacks import AttackResult
from csa_core.clusterings import CLUSTERINGS, UNWEIGHTED
from csa_core.errors import FaultyResult, InputError
from csa_core.kernels.jit import Array
from csa_core.measures.replay import replay
from csa_core.network import Network
from csa_core.network.items import ITEMS, NODES
from csa_core.problem import Problem
from csa_core.strategies.registry import OWN_LIST, Strategy, find_strategy
from csa_core.version import __version__
from csa_core.words import shortened
from csa_core.workspace import saved
from csa_core.workspace.saved.archive import Record, damaged, real_as_json


class AttackWriter:
    """Describes attacks, and collects their removals for ``REMOVED``."""

    def __init__(self) -> None:
        self.orders: list[Array] = []

    def describe(self, result: AttackResult) -> dict[str, Any]:
        self.orders.append(result.order)
        return {
            "k": result.k,
            "removed": len(result.order),
            "final_alcc": result.final_alcc,
            "seconds": result.seconds,
            "proved_optimal": result.proved_optimal,
            "note": result.note,
        }


class AttackReader:
    """Hands out the removals in ``REMOVED``, in the order in which they were written."""

    def __init__(self, network: Network, removed: Array) -> None:
        self.network, self.left = network, removed
        self.count = network.n_nodes
        """Of the items of the problem that was read last."""

    def order(self, record: Record) -> Array:
        count = record.whole("removed", 0, record.whole("k", 0, self.count))
        if count > len(self.left):
            raise damaged(f"{saved.REMOVED} does not have the stated length")
        order, self.left = self.left[:count], self.left[count:]
        return order

    def problem(self, record: Record, k: int) -> Problem:
        """The problem that ``describe_problem`` wrote."""
        time_limit = record.real_or_none("time_limit")
        record.values = {"fails": NODES, "clustering": UNWEIGHTED.name} | record.values
        fails, clustering = record.get("fails", str), record.get("clustering", str)
        if fails not in ITEMS or clustering not in CLUSTERINGS:
            raise needs_update("question", f"{fails}, {clustering}")
        if self.network.obstacle(CLUSTERINGS[clustering]):
            raise damaged("a result is for a clustering that its network does not have")
        self.count = ITEMS[fails](self.network).count
        if k > self.count or not (time_limit or 0) >= 0:
            raise damaged("k or a time limit is out of range")
        protected = record.positions("protected", self.count)
        return Problem(
            self.network, k, protected, record.whole("seed"), time_limit, clustering, fails
        )


def describe_problem(problem: Problem) -> dict[str, Any]:
    return {
        "seed": problem.seed,
        "time_limit": real_as_json(problem.time_limit),
        "protected": problem.protected,
        "clustering": problem.clustering,
        "fails": problem.fails,
    }


def replayed(problem: Problem, strategy: Strategy, record: Record, order: Array) -> AttackResult:
    try:
        curves = replay(problem, order)
    except FaultyResult as fault:
        raise damaged(str(fault)) from None
    if abs(curves.alcc[-1] - record.number("final_alcc")) > saved.TOLERANCE:
        raise damaged("an attack does not reach the stated ALCC")
    return AttackResult(
        problem,
        strategy.name,
        order,
        curves,
        record.number("seconds"),
        record.get("proved_optimal", bool),
        record.get("note", str),
    )


def strategy_named(name: str, fails: str, or_own: bool = True) -> Strategy:
    try:
        return OWN_LIST if or_own and name == OWN_LIST.name else find_strategy(name, fails)
    except InputError:
        raise needs_update("strategy", name) from None


def needs_update(what: str, name: str) -> InputError:
    return InputError(
        f"The saved analysis uses the {what} “{shortened(name, 40)}”, which version "
        f"{__version__} does not have. Update the tool to open it."
    )
