"""The reverse question: how few removals bring ALCC down to a target?"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace

from csa_core.analysis.critical_nodes import describe_attack
from csa_core.analysis.outcomes import Outcome, steps_to_reach
from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.sections import Section
from csa_core.attacks import AttackResult, solve
from csa_core.checks import real_number, true_or_false
from csa_core.clusterings import UNWEIGHTED
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.registry import REFINED
from csa_core.words import counted
from csa_core.work.progress import part, stage

MOST_ROUNDS = 6


def fewest_removals(
    net: Network,
    target: float,
    *,
    seed: int = 0,
    protected: Iterable[Hashable] = (),
    refine: bool = True,
    clustering: str = UNWEIGHTED.name,
) -> AttackResult:
    """The shortest attack found that leaves ALCC at or below ``target``.

    Parameters
    ----------
    net : Network
    target : float
        An ALCC from 0 to 1.
    seed : int
        Fixes the refined search's random choices.
    protected : iterable of ids
        Nodes that cannot fail.
    refine : bool
        Whether the refined search tries for a smaller set than the fast greedy's.
        It does so only for unweighted clustering.
    clustering : str
        As for ``attack``.

    Returns
    -------
    AttackResult
        Its length is not a proved minimum. It is empty if ALCC is low enough already.

    Raises
    ------
    InputError
        If no attack is found that reaches the target around the protected nodes.

    References
    ----------
    .. [1] A. Kuhnle, N. P. Nguyen, T. N. Dinh and M. T. Thai, "Vulnerability of clustering under
       node failure in complex networks".

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> fewest_removals(bowtie, 0.5).removed
    [2]
    """
    problem = Problem.checked(net, "100%", protected, seed, clustering=clustering)
    return reach_target(problem, target, true_or_false(refine, "refine"))


@dataclass(frozen=True)
class TargetSearch(Analysis[AttackResult]):
    name, activity, is_stored = "target", "Searching for the fewest removals", True

    target: float
    refine: bool = True

    def problem(self, scenario: Scenario) -> Problem:
        return replace(super().problem(scenario), k=0)

    def run(self, scenario: Scenario) -> AttackResult:
        return reach_target(scenario.problem, self.target, self.refine)

    def describe(self, scenario: Scenario, found: AttackResult) -> Section:
        attack, how = describe_attack(Outcome(found)), f"Found by: {found.chosen_by.title}."
        if (
            self.refine and found.problem.is_plain and found.chosen_by.nested
        ):  # still the start of the greedy's order
            how += " The refined search found nothing shorter."
        return Section(
            f"How few removals bring ALCC down to {self.target:g}?",
            f"The fewest found: {counted(found.k, 'removal')}.",
            [attack.answer],
            [how, *attack.notes],
            tables=[
                replace(
                    t,
                    name="target",
                    title=f"{found.problem.fails.capitalize()} to reach the target",
                )
                for t in attack.tables
            ],
            method=(
                f"The fewest removals that bring ALCC to {self.target:g} "
                "were searched for heuristically."
            ),
        )


def reach_target(problem: Problem, target: float, refine: bool = True) -> AttackResult:
    """The attack of ``fewest_removals``. The problem's own k and time limit play no part."""
    target = real_number(target, "The target ALCC", 0.0, 1.0)
    problem = replace(problem, k=problem.items.count, time_limit=None)
    with stage(0.0, 0.1):
        greedy = solve(problem)
    best, lowest, seconds = _cut_at(greedy, target), greedy.final_alcc, greedy.seconds
    for done in range(MOST_ROUNDS if refine and problem.is_plain else 0):
        budget = best.k - 1 if best else problem.k
        if budget < 2:  # the greedy's first pick is the best single removal
            break
        with stage(0.1, 1.0), part(done, MOST_ROUNDS):
            refined = solve(replace(problem, k=budget), REFINED)
        lowest, seconds = min(lowest, refined.final_alcc), seconds + refined.seconds
        if (shorter := _cut_at(refined, target)) is None:
            break
        best = shorter
    if best is None:
        raise InputError(
            f"No attack was found that reaches ALCC {target:g} around the protected "
            f"{problem.fails}; the lowest is {lowest:.4f}. Raise the target, or protect fewer."
        )
    doubt = " A shorter one may exist." if best.k > 1 else ""
    note = f"This is the shortest attack found that leaves ALCC at {target:g} or below.{doubt}"
    return replace(best, seconds=seconds, note=note)


def _cut_at(result: AttackResult, target: float) -> AttackResult | None:
    steps = steps_to_reach(result.curves.alcc, target)
    return None if steps is None else result.up_to(steps)
