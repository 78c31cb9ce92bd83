"""The lesson on why it is hard: the graph that turns a 3-SAT formula into an attack.

The core has an edge for each variable, a triangle for each clause, and an edge from each corner
to its literal. An extra node on every core edge closes a triangle, so ALCC is 0 only when each
core edge has lost an end or its extra node.
"""

from collections.abc import Collection
from itertools import combinations, cycle, islice, product
from typing import NamedTuple

import numpy as np

from csa_core.attacks import attack
from csa_core.lessons.formula import CLAUSE_SIZE, Formula, Literal
from csa_core.lessons.quiz import Quiz
from csa_core.network import Network, build_network

PAPER_FORMULA = "(x1 ∨ ¬x2 ∨ x3) ∧ (¬x1 ∨ x2 ∨ ¬x3)"
EXAMPLES = {
    "The paper's": PAPER_FORMULA,
    "Four clauses": "(a ∨ b) ∧ (a ∨ ¬b) ∧ (¬a ∨ c) ∧ (¬a ∨ ¬c)",
    "Eight clauses": (
        "(a ∨ b ∨ c) ∧ (¬a ∨ b ∨ ¬c) ∧ (a ∨ ¬b ∨ d) ∧ (¬a ∨ ¬b ∨ ¬d) ∧ "
        "(b ∨ ¬c ∨ e) ∧ (¬b ∨ c ∨ ¬e) ∧ (c ∨ ¬d ∨ e) ∧ (¬c ∨ d ∨ ¬e)"
    ),
}
TIME_LIMIT = 30.0


class Gadget(NamedTuple):
    """Its nodes are the literals, then the clauses' corners, then the extra nodes."""

    formula: Formula
    network: Network
    literals: list[Literal]
    """Each variable, followed by its negation."""
    corners: list[Literal]
    """Three a clause; a shorter clause repeats a literal, which does not change its meaning."""
    core_edges: list[tuple[int, int]]
    """In the order of their extra nodes."""

    @property
    def n_core(self) -> int:
        return len(self.literals) + len(self.corners)

    @property
    def budget(self) -> int:
        """One removal for each variable and two for each clause; no fewer can reach ALCC 0."""
        return len(self.formula.variables) + 2 * len(self.formula.clauses)


class Search(NamedTuple):
    """The best removals found. Unless ``is_proved``, better ones may exist."""

    removed: tuple[int, ...]
    is_proved: bool


def build_gadget(formula: Formula) -> Gadget:
    literals = [Literal(name, sign) for name in formula.variables for sign in (True, False)]
    corners = [
        literal
        for clause in formula.clauses
        for literal in sorted(islice(cycle(clause), CLAUSE_SIZE), key=literals.index)
    ]
    n_literals, n_core = len(literals), len(literals) + len(corners)
    core_edges = [(node, node + 1) for node in range(0, n_literals, 2)]
    for first in range(n_literals, n_core, CLAUSE_SIZE):
        core_edges += combinations(range(first, first + CLAUSE_SIZE), 2)
    core_edges += [(literals.index(one), node) for node, one in enumerate(corners, n_literals)]
    spokes = [(end, extra) for extra, edge in enumerate(core_edges, n_core) for end in edge]
    network = build_network(range(n_core + len(core_edges)), np.array(core_edges + spokes))
    return Gadget(formula, network, literals, corners, core_edges)


def budget_quiz(gadget: Gadget) -> Quiz:
    """Whether the budget is enough, which it is exactly when the formula can be satisfied."""
    clauses, variables = gadget.formula.clauses, gadget.formula.variables
    is_enough = any(
        all(not set(true).isdisjoint(clause) for clause in clauses)
        for true in product(*((Literal(name, True), Literal(name, False)) for name in variables))
    )
    return Quiz(
        f"Can {gadget.budget} removals break every triangle below?",
        ("Yes", "No"),
        ["Yes" if is_enough else "No"],
        f"They can. Click nodes to find the {gadget.budget}, or press Solve."
        if is_enough
        else "They cannot. Click nodes to try, or press Solve for a proof.",
    )


def solve(gadget: Gadget, time_limit: float = TIME_LIMIT) -> Search:
    """Attack the gadget with the general exact search, which knows nothing of the formula."""
    result = attack(gadget.network, gadget.budget, "optimal", time_limit=time_limit)
    return Search(tuple(result.order.tolist()), result.proved_optimal)


def without_extras(gadget: Gadget, removed: Collection[int]) -> frozenset[int]:
    """The same removals on core nodes only: either end of an edge breaks its extra's triangle."""
    return frozenset(
        node if node < gadget.n_core else gadget.core_edges[node - gadget.n_core][0]
        for node in removed
    )


def read_assignment(gadget: Gadget, removed: Collection[int]) -> dict[str, bool]:
    """The assignment in removals that reach ALCC 0 within the budget: removed literals are true.

    >>> from csa_core.lessons.formula import parse_formula
    >>> gadget = build_gadget(parse_formula("(a or b) and not a"))
    >>> read_assignment(gadget, solve(gadget).removed)
    {'a': False, 'b': True}
    """
    core = without_extras(gadget, removed)
    return {name: 2 * index in core for index, name in enumerate(gadget.formula.variables)}
