"""The reverse question: how few removals bring ALCC down to a target?"""

from collections.abc import Hashable, Iterable
from dataclasses import replace

from csa_core.analysis.tables import steps_to_reach
from csa_core.attacks import AttackResult, allowed_mask, attack
from csa_core.checks import real_number, true_or_false
from csa_core.errors import InputError
from csa_core.network import Network, require_network
from csa_core.work.progress import stage

MOST_ROUNDS = 6


def fewest_removals(
    net: Network,
    target: float,
    *,
    seed: int = 0,
    protected: Iterable[Hashable] = (),
    refine: bool = True,
) -> AttackResult:
    """The shortest attack found that leaves ALCC at or below ``target``; not a proved minimum.

    The fast greedy answers first. With ``refine``, the refined search then tries smaller sets.

    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> fewest_removals(bowtie, 0.5).removed
    [2]
    """
    target = real_number(target, "The target ALCC", 0.0, 1.0)
    n_rounds = MOST_ROUNDS if true_or_false(refine, "refine") else 0
    allowed = allowed_mask(require_network(net), protected)
    protected = [net.nodes[node] for node in (~allowed).nonzero()[0]]
    with stage(0.0, 0.1):
        greedy = attack(net, net.n_nodes, "fast_greedy", seed, protected)
    best, lowest, seconds = _cut_at(greedy, target), greedy.final_alcc, greedy.seconds
    for done in range(n_rounds):
        budget = best.k - 1 if best else net.n_nodes
        if budget < 2:  # the greedy's first pick is the best single removal
            break
        with stage(0.1 + 0.9 * done / MOST_ROUNDS, 0.1 + 0.9 * (done + 1) / MOST_ROUNDS):
            refined = attack(net, budget, "refined", seed, protected)
        lowest, seconds = min(lowest, refined.final_alcc), seconds + refined.seconds
        if (shorter := _cut_at(refined, target)) is None:
            break
        best = shorter
    if best is None:
        raise InputError(
            f"No attack was found that reaches ALCC {target:g} around the protected nodes; "
            f"the lowest is {lowest:.4f}. Raise the target, or protect fewer nodes."
        )
    doubt = " A shorter one may exist." if best.k > 1 else ""
    note = f"This is the shortest attack found that leaves ALCC at {target:g} or below.{doubt}"
    return replace(best, seconds=seconds, note=note)


def _cut_at(result: AttackResult, target: float) -> AttackResult | None:
    steps = steps_to_reach(result.curves.alcc, target)
    if steps is None:
        return None
    return replace(result, k=steps, order=result.order[:steps], curves=result.curves.head(steps))
