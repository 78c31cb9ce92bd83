"""The answers to the four questions, in the same words on the page, in the report and in text."""

from typing import NamedTuple

import numpy as np

from csa_core.analysis.confidence.agreement import GREEDY_FOR, Agreement, ends
from csa_core.analysis.confidence.null_model import NullModel
from csa_core.analysis.confidence.rewiring import SWAPS_PER_EDGE
from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.sentences import before_and_after, cause_of_fall, percent, percent_change
from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.words import counted

FALL_QUESTION = "Where does the fall come from?"
AGREEMENT_QUESTION = "Would another measure agree?"
STABILITY_QUESTION = "Would the same nodes come up if the data were a little off?"
NULL_MODEL_QUESTION = "Is this network more fragile than chance?"
_MOST_NAMES = 8


class Answer(NamedTuple):
    question: str
    sentence: str
    details: list[str]
    notes: list[str]
    """How the figures were made, and how rough they are."""


def fall_answer(result: AttackResult) -> Answer:
    fall = result.fall
    parts = [
        ("Own", fall.own, "the removed nodes leave the average"),
        ("Stranded", fall.stranded, "survivors with one neighbour or none now count as 0"),
        ("Loosened", fall.loosened, "the other survivors' clustering changes"),
    ]
    return Answer(
        FALL_QUESTION,
        cause_of_fall(fall) or "ALCC does not change, so there is no fall to explain.",
        [f"{name}, {0 - part:+.4f}: {meaning}.".replace("-", "−") for name, part, meaning in parts],
        ["The three parts add up exactly to the change in ALCC."],
    )


def agreement_answer(agreement: Agreement) -> Answer:
    result, common = agreement.result, agreement.common
    ours, *others = (ends(result, measure) for measure in GREEDY_FOR)
    our_change, changes = ours[1] / ours[0] - 1, [after / before - 1 for before, after in others]
    verdict = ""
    if abs(our_change) > TIE:
        n_agree = sum(change / our_change >= 0.5 for change in changes)
        verdict = ("No. ", "Only in part. ", "Yes. ")[n_agree]
    alcc, deg2, transitivity = (percent_change(*pair) for pair in (ours, *others))
    names = result.network.list_names(common, _MOST_NAMES)
    return Answer(
        AGREEMENT_QUESTION,
        f"{verdict}The removals that change ALCC by {alcc} change the average that Gephi and "
        f"igraph report by {deg2}, and transitivity by {transitivity}.",
        [
            f"The three greedy attacks, one aimed at each measure, all pick "
            f"{counted(len(common), 'node')}: {names}."
            if len(common)
            else "No node is picked by all three greedy attacks, one aimed at each measure."
        ],
        [
            "Gephi and igraph average only over nodes of degree ≥ 2, those with two or more "
            "neighbours. Transitivity is the share of two-edge paths that close. A measure "
            "agrees if it moves the same way as ALCC, and at least half as far."
        ],
    )


def stability_answer(stability: Stability) -> Answer:
    order, shares, network = stability.result.order, stability.shares, stability.result.network
    given = f"With {100 * stability.missing:g}% of the edges missing"

    def named(nodes: Array) -> str:
        return ", ".join(f"{network.name_of(u)} ({percent(shares[u])})" for u in nodes[:3])

    details, sentence = [], "The attack removes no node, so there is no pick to lose."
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
    if len(near_misses := stability.near_misses):
        details.append(f"Near misses: {named(near_misses)}.")
    margin = min(100, int(np.ceil(98 / np.sqrt(stability.trials))))
    how = (
        f"The share of {counted(stability.trials, 'trial')} that pick a node. Each drops edges at "
        f"random and attacks afresh. A share may be off by up to {counted(margin, 'point')} "
        "(95% confidence)."
    )
    return Answer(STABILITY_QUESTION, sentence, details, [how, stability.note])


def null_model_answer(null: NullModel) -> Answer:
    result, trials = null.result, len(null.alcc)
    real = " to ".join(before_and_after(result.network.alcc, result.final_alcc))
    chance = " to ".join(before_and_after(null.alcc.mean(), null.alcc_after.mean()))
    low, high = before_and_after(null.alcc.min(), null.alcc.max())
    details = [
        f"This network: ALCC goes from {real}.",
        f"Rewired, on average: from {chance}. The rewirings start between {low} and {high}.",
    ]
    how = (
        f"{counted(trials, 'rewiring')}, in which every node keeps its degree; each tries "
        f"{SWAPS_PER_EDGE} swaps per edge, and {percent(null.edges_kept)} of the edges stay. "
        "The strategy chooses afresh in each. The band spans lowest to highest."
    )
    sentence = null.obstacle or _fragility(null)
    return Answer(NULL_MODEL_QUESTION, sentence, details, [how, null.note])


def _fragility(null: NullModel) -> str:
    left, low, high = null.result.final_alcc / null.result.network.alcc, null.lowest, null.highest
    verdict = "No clear difference"
    if left < low[-1] - TIE:
        verdict = "Yes, more fragile than every rewiring"
    elif left > high[-1] + TIE:
        verdict = "No, less fragile than every rewiring"
    span = " to ".join(dict.fromkeys(percent_change(1, end[-1]) for end in (high, low)))
    return (
        f"{verdict}. The attack changes ALCC by {percent_change(1, left)} here, and by {span} in "
        f"{counted(int((null.alcc > 0).sum()), 'random network')} with the same degrees."
    )
