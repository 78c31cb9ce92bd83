"""Results in plain sentences, the same on every page, in the report and on the command line."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from csa_core.analysis.outcomes import Outcome
from csa_core.attacks import AttackResult
from csa_core.measures.fall import Fall, split_fall
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, Measure
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.words import counted, listed

ALCC_MEANING = (
    "A node's local clustering (LCC) is the share of its pairs of neighbours that are linked. "
    "ALCC is the average LCC of the nodes still present; a node with fewer than two neighbours "
    "counts as 0. A weighted or directed coefficient counts each triangle by its weights or arcs."
)
ROBUSTNESS_MEANING = (
    "The share of the first value that is left, averaged over removals 1 to k. It judges the "
    "whole curve: lower means harm done earlier."
)


def before_and_after(before: float, after: float) -> tuple[str, str]:
    """Two ALCCs, with enough decimals to tell them apart.

    >>> before_and_after(0.5731, 0.4428), before_and_after(0.00104, 0.00071)
    (('0.573', '0.443'), ('0.00104', '0.00071'))
    """
    fewest = 3 + sum(0 < max(before, after) < limit for limit in (0.1, 0.01, 0.001))
    for decimals in range(fewest, 10):
        texts = f"{before:.{decimals}f}", f"{after:.{decimals}f}"
        if texts[0] != texts[1]:
            return texts
    return f"{before:.{fewest}f}", f"{after:.{fewest}f}"


def percent_change(before: float, after: float) -> str:
    """A relative change that never rounds to all or nothing.

    >>> percent_change(0.573, 0.443), percent_change(0.5, 0.501), percent_change(0.5, 0.001)
    ('−23%', '+0.2%', '−99.8%')
    """
    change = 100 * (after / before - 1)
    decimals = next((d for d in range(7) if round(change, d) not in (0, -100)), 0)
    return f"{change:+.{decimals}f}%".replace("-", "−")


def percent(share: float) -> str:
    """A share that never rounds to all or nothing.

    >>> percent(0.684), percent(0.998), percent(0.001), percent(1)
    ('68%', 'over 99%', 'under 1%', '100%')
    """
    return "over 99%" if 0.99 < share < 1 else "under 1%" if 0 < share < 0.01 else f"{share:.0%}"


def nothing_to_attack(network: Network) -> str:
    cause = "no triangles" if network.n_edges else "no edges"
    return f"This network has {cause}, so its clustering is already 0: there is nothing to attack."


def effect(problem: Problem, n_removed: int, final_alcc: float) -> str:
    """What some removals do to a network's clustering."""
    items, clustering = problem.items, problem.coefficient.phrase
    if problem.network.n_triangles == 0:
        return nothing_to_attack(problem.network)
    if n_removed == 0:
        before, _ = before_and_after(problem.alcc, final_alcc)
        return f"No {items.noun} is removed, so {clustering} stays at {before}."
    removing = f"Removing {n_removed:,} of {items.counted(items.count)}"
    return f"{removing} {moves(ALCC, problem, problem.alcc, final_alcc)}."


def scale_note(result: AttackResult) -> str:
    """What NetworkX would print for the residual network, if that is another figure."""
    problem, kind = result.problem, result.problem.coefficient
    if not (kind.is_rescaled_by_networkx and result.final_alcc):
        return ""
    weights, ways = problem.network.weights, problem.network.edge_ways
    assert weights
    sizes = (
        np.abs(weights.on_arcs(ways)).max(axis=1)
        if kind.uses_direction
        else weights.strengths[weights.kept]
    )
    is_gone = np.zeros(problem.items.count, bool)
    is_gone[result.order] = True
    left = sizes[~(is_gone if problem.of_edges else is_gone[problem.network.edge_ends].any(axis=1))]
    ours, theirs = before_and_after(result.final_alcc, result.final_alcc * sizes.max() / left.max())
    return (ours != theirs) * (
        f"Weights keep the intact network's scale. NetworkX rescales by the largest weight left, "
        f"and so prints {theirs} for this {ours}."
    )


def explained_fall(result: AttackResult) -> tuple[int, Fall]:
    """The step at which to explain an attack, and the fall by then. Nothing happens below 0."""
    n_removed = len(result.order)
    step = int(result.curves.alcc.argmin()) if result.final_alcc == 0 else n_removed
    return step, result.fall if step == n_removed else split_fall(
        result.problem, result.order[:step]
    )


def can_explain(result: AttackResult, step: int) -> bool:
    """The parts of a fall are about the survivors, so most nodes must be among them."""
    return result.problem.of_edges or 2 * step <= result.network.n_nodes


def cause_of_fall(outcome: Outcome) -> str:
    """Where an attack's change in ALCC mainly comes from; empty if that would say nothing."""
    result = outcome.result
    step, fall = explained_fall(result)
    said = [f"ALCC reaches 0 after {counted(step, 'removal')}."] * (0 < step < len(result.order))
    if can_explain(result, step):
        part = _main_part(fall)
        said.append(part.replace("survivors", "nodes") if result.problem.of_edges else part)
    cause = " ".join(said).strip()
    return f"First run: {cause}" if cause and outcome.repeats else cause


def _main_part(fall: Fall) -> str:
    """The largest part of a fall, in words.

    >>> _main_part(Fall(own=-0.04, stranded=0.36, loosened=0.12, n_stranded=11))
    '82% of the fall comes from 11 nodes left with one neighbour or none, which count as 0.'
    """
    if abs(fall.total) <= TIE:
        return ""
    if fall.total < 0:
        if fall.own < fall.loosened:
            return (
                "The rise comes mainly from removing nodes that were less clustered than average."
            )
        return "The rise comes mainly from survivors that lose neighbours outside their triangles."
    stranded = f"{counted(fall.n_stranded, 'node')} left with one neighbour or none"
    share = fall.stranded / fall.total
    if fall.stranded >= max(fall.own, fall.loosened):
        part = (
            "The whole fall" if share >= 1 - TIE else f"{percent(share).capitalize()} of the fall"
        )
        return f"{part} comes from {stranded}, which count{'s' * (fall.n_stranded == 1)} as 0."
    cause = "survivors that lose triangles"
    if fall.own > fall.loosened:
        cause = "the loss of the removed nodes' own clustering"
    rest = f", and {percent(share)} from {stranded}" if fall.n_stranded else ""
    return f"The fall comes mainly from {cause}{rest}."


def answer(outcome: Outcome, measure: Measure = ALCC) -> str:
    problem, n_removed = outcome.result.problem, len(outcome.result.order)
    if measure is ALCC:
        return effect(problem, n_removed, outcome.final_alcc)
    ends = outcome.measure(measure.name)[[0, -1]].tolist()
    return (
        f"Removing {n_removed:,} of "
        f"{problem.items.counted(problem.items.count)} "
        f"{moves(measure, problem, *ends)}."
    )


def moves(measure: Measure, problem: Problem, before: float, after: float) -> str:
    """What some removals do to a measure, as in "lowers efficiency from … to …"."""
    first, last = values_as_text(measure, before, after)
    if first == last:
        return f"leaves {measure.phrase_for(problem)} at {first}"
    change = f" ({percent_change(before, after)})" if before else ""
    verb = "lowers" if after < before else "raises"
    return f"{verb} {measure.phrase_for(problem)} from {first} to {last}{change}"


def values_as_text(measure: Measure, one: float, other: float) -> tuple[str, str]:
    if measure.number_format[-2:] in ("3f", "4f"):
        return before_and_after(one, other)
    # The mean of several counts has a decimal.
    first, last = (format(x, measure.number_format.replace(".0f", ".1f")) for x in (one, other))
    return first.removesuffix(".0"), last.removesuffix(".0")


def tie_note(outcome: Outcome, measure: Measure = ALCC) -> str:
    """Whether the order of equal scores decides an attack, and how much that matters."""
    ranking = outcome.strategy.ranking
    if not outcome.ties:
        is_untried = ranking and not (
            ranking.random_ties or outcome.tie_strategy or outcome.result.note
        )
        return "Other orders of its ties would take too long to try here." * bool(is_untried)
    n_orders = len((outcome.result, *outcome.ties)[: measure.most_runs])
    return (
        f"Ties decide the picks, and go to what the file lists first. In {n_orders} orders of the "
        f"ties, {measure.phrase_for(outcome.result.problem)} ends at {tie_range(outcome, measure)}."
    )


def tie_range(outcome: Outcome, measure: Measure) -> str:
    low, high = (float(curve[-1]) for curve in outcome.band(measure.name))
    return " to ".join(dict.fromkeys(values_as_text(measure, low, high)))


def spared(problem: Problem) -> str:
    """A reminder, beside an answer, that it holds only with something protected."""
    protected = problem.items.counted(len(problem.protected), "protected")
    return f"The attack spares your {protected}." if problem.protected else ""


def caveats(outcomes: Sequence[Outcome], measure: Measure = ALCC) -> list[str]:
    """What was sampled, averaged or cut short, to stand beside the figures."""
    said = [
        f"{outcome.title}: {text}" for outcome in outcomes if (text := _caveat(outcome, measure))
    ]
    if tied := [outcome.title for outcome in outcomes if outcome.ties]:
        said.append(
            f"Ties decide the picks of: {'; '.join(tied)}. The line follows the file's order, "
            "and the band spans random orders of the ties."
        )
    return said


def _caveat(outcome: Outcome, measure: Measure) -> str:
    result = outcome.result
    parts = [result.note, "" if outcome.ties else tie_note(outcome)]
    if outcome.repeats and len(outcome.runs) <= (measure.most_runs or len(outcome.runs)):
        parts.append(f"The mean of {len(outcome.runs)} runs; the band spans lowest to highest.")
    parts.append(outcome.strategy.caveat)
    if outcome.budgets:
        parts.append("One marker per budget, as the best sets are not nested.")
        if not all(run.proved_optimal for run in (result, *outcome.budgets)):
            parts.append("A hollow marker is the best set found in the time, without a proof.")
    if outcome.strategy.minimises and len(result.order) < result.k:
        reason = "no triangle is left" if result.final_alcc == 0 else "more did not lower ALCC"
        parts.append(f"It stops after {counted(len(result.order), 'removal')}, as {reason}.")
    return " ".join(filter(None, parts))


def each_note_once(notes: Mapping[str, Iterable[str]]) -> list[str]:
    """The notes on each network, with the networks that they are about unless that is all.

    >>> each_note_once({"a": ["Cut.", "Sampled."], "b": ["Cut.", ""]})
    ['Cut.', 'a – Sampled.']
    """
    about: defaultdict[str, list[str]] = defaultdict(list)
    for name, said in notes.items():
        for note in dict.fromkeys(filter(None, said)):
            about[note].append(name)
    return [
        note if len(names) == len(notes) else f"{listed(names)} – {note}"
        for note, names in about.items()
    ]
