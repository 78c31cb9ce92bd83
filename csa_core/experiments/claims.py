"""What the paper claims, each claim with the rule by which a measurement decides it."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from csa_core.experiments import checks
from csa_core.experiments.checks import BETWEENNESS, DEGREE, FAGA, LCC, SIMPLE, Finding
from csa_core.experiments.datasets import DATASETS
from csa_core.experiments.evaluation import SYNTHETIC, Evaluation
from csa_core.experiments.rewiring import CASCADE

AGREES, DIFFERS, UNCHECKED = VERDICTS = ("agrees", "differs", "cannot be checked")


@dataclass(frozen=True)
class Claim:
    text: str
    rule: str
    """What must be measured for the verdict to be "agrees"."""
    check: Callable[[Evaluation], Finding]
    is_quick: bool = False
    """A first look decides it."""


class Judgement(NamedTuple):
    topic: str
    claim: str
    rule: str
    measured: str
    verdict: str


def judge(evaluation: Evaluation) -> list[Judgement]:
    """Each claim beside what the evaluation measured; after a first look, only the quick ones."""
    verdicts = {True: AGREES, False: DIFFERS, None: UNCHECKED}
    return [
        Judgement(topic, claim.text, claim.rule, measured, verdicts[holds])
        for topic, claims in CLAIMS.items()
        for claim in claims
        if claim.is_quick or not evaluation.is_first_look
        for holds, measured in [claim.check(evaluation)]
    ]


def tally(judgements: Sequence[Judgement]) -> str:
    counts = Counter(judgement.verdict for judgement in judgements)
    if len(judgements) < N_CLAIMS:
        return (
            f"Of the paper's {N_CLAIMS} claims, {len(judgements)} can be checked at once: this "
            f"rerun agrees with {counts[AGREES]} and differs on {counts[DIFFERS]}."
        )
    return (
        f"Of {len(judgements)} claims in the paper, this rerun agrees with {counts[AGREES]}, "
        f"differs on {counts[DIFFERS]} and cannot check {counts[UNCHECKED]}."
    )


def _on(
    keys: Sequence[str], check: Callable[..., Finding], *settings: object
) -> Callable[[Evaluation], Finding]:
    """A check that must hold on each of these networks that is at hand.

    A stand-in's result is shown, and decides nothing.
    """

    def on_each(evaluation: Evaluation) -> Finding:
        runs = [run for key in keys if (run := evaluation.experiments.get(key))]
        findings = [(run, *check(run, *settings)) for run in runs]
        decisive = [holds for run, holds, _ in findings if not run.stand_in]
        lines = [
            f"{run.title}{' (not counted)' if run.stand_in else ''}: {text}."
            for run, _, text in findings
        ]
        if missing := [DATASETS[key].title for key in keys if key not in evaluation.experiments]:
            lines.append(f"Not loaded: {', '.join(missing)}.")
        return all(decisive) if decisive else None, "\n".join(lines)

    return on_each


_REAL = tuple(DATASETS)
_LARGE = (*SYNTHETIC, *_REAL)

CLAIMS = {
    "Average clustering": (
        Claim(
            "No other heuristic takes ALCC lower than FAGA does.",
            "At k, its fall is at least that of the best rival.",
            _on(_LARGE, checks.faga_leads),
        ),
        Claim(
            "Random failures do little to ALCC.",
            "It loses a smaller share of its value than the network does of its nodes.",
            _on(_LARGE, checks.withstands_chance),
        ),
        Claim(
            "On Erdős–Rényi, FAGA and highest LCC wipe out clustering with 2% of the nodes, "
            "and simple greedy with 5%.",
            "95% of ALCC is gone by then.",
            _on(["er"], checks.destroyed_early),
        ),
        Claim(
            "On Erdős–Rényi, degree and betweenness gain little over chance.",
            "Their falls are nearer to random failure's than to FAGA's.",
            _on(["er"], checks.centrality_is_like_chance),
        ),
        Claim(
            "On Watts–Strogatz, FAGA, simple greedy and highest LCC are far ahead of the rest.",
            "The weakest of the three achieves twice the fall of the best of the rest.",
            _on(["ws"], checks.greedy_far_ahead),
        ),
        Claim(
            "On Barabási–Albert, degree and betweenness follow FAGA, and highest LCC lags.",
            "They halve ALCC in that order.",
            _on(["ba"], checks.hubs_beat_lcc),
        ),
        Claim(
            "On 35 nodes, the exact optimum can beat FAGA.",
            "It does so for some seed.",
            checks.optimum_beats_faga,
            is_quick=True,
        ),
        Claim(
            "On a 35-node network, the best 7 removals leave no triangle.",
            "That happens for some seed; the paper gives none.",
            checks.optimum_is_triangle_free,
            is_quick=True,
        ),
    ),
    "Real networks": (
        Claim(
            "FAGA wins by a wide margin.",
            "Its fall is at least 5 points larger than the best rival's.",
            _on(_REAL, checks.faga_leads, checks.CLOSE),
        ),
        Claim(
            "Degree and betweenness do about equally well.",
            "Their falls are within 5 points.",
            _on(_REAL, checks.centralities_alike),
        ),
        Claim(
            "Random failure does least harm.",
            "Its fall is the smallest.",
            _on(_REAL, checks.chance_is_last),
        ),
        *(
            Claim(
                f"FAGA takes away about {dataset.fall:.0%} of the ALCC of {dataset.title}.",
                "Within 5 points, at a k chosen here, since the paper gives none.",
                _on([key], checks.falls_by, dataset.fall),
            )
            for key, dataset in DATASETS.items()
        ),
        Claim(
            f"The ArXiv network has {DATASETS['arxiv'].n_nodes:,} nodes.",
            "The file with the paper's number of edges has that many.",
            _on(["arxiv"], checks.has_nodes, DATASETS["arxiv"].n_nodes),
        ),
    ),
    "Maximum LCC": (
        Claim(
            "On Erdős–Rényi and Barabási–Albert, FAGA takes it to 0 with 0.02% of the nodes.",
            "As printed; the paper probably means a share of 0.02, which is 2%.",
            _on(["er", "ba"], checks.maximum_gone_by, 0.0002),
        ),
        Claim(
            "On Watts–Strogatz and Facebook, only highest LCC takes it lower than FAGA does.",
            "At k, highest LCC is first and FAGA second.",
            _on(["ws", "facebook"], checks.maximum_second_to_lcc),
        ),
        Claim(
            "On ArXiv and NetHEPT, no strategy lowers it.",
            "It is still 1 at k for all of them.",
            _on(["arxiv", "nethept"], checks.maximum_stays),
        ),
        Claim(
            "On Facebook, FAGA takes it from 1 to about 0.5.",
            "It ends between 0.4 and 0.6.",
            _on(["facebook"], checks.maximum_halves),
        ),
    ),
    "Running time": (
        Claim(
            "FAGA takes about as long as betweenness.",
            "Within a factor of 3. These times are this program's, not the authors'.",
            _on(_LARGE, checks.time_ratio, BETWEENNESS, FAGA, 1 / 3, 3),
        ),
        Claim(
            "Highest LCC is much slower than highest degree.",
            "At least 5 times as long.",
            _on(_LARGE, checks.time_ratio, LCC, DEGREE, 5),
        ),
        Claim(
            "Simple greedy takes at least 5 times as long as highest LCC.",
            "As stated. Here simple greedy does not recount triangles for each node.",
            _on(_LARGE, checks.time_ratio, SIMPLE, LCC, 5),
        ),
    ),
    "Spread": (
        *(
            Claim(
                f"As the torus is rewired, {name} spread falls along with ALCC.",
                f"It ends clearly below its start, with {setting}; the paper gives no weights.",
                partial(checks.spread_follows_clustering, model=model),
            )
            for model, name, setting in (
                ("ic", "cascade", f"probability {CASCADE.probability}"),
                ("lt", "threshold", "weights of 1/degree"),
            )
        ),
        Claim(
            "With probability ½, a cascade reaches a neighbour that shares j neighbours with the "
            "seed with chance at least 1 − ½·(¾)ʲ.",
            "No simulated chance is clearly below that.",
            checks.bound_holds,
            is_quick=True,
        ),
    ),
    "Theory and set-up": (
        Claim(
            "ALCC never rises during FAGA's attack (Theorem 3).",
            "No step rises, with nodes picked by the exact loss.",
            _on(_LARGE, checks.faga_never_rises),
        ),
        Claim(
            "The formula of Lemma 5 gives the change in ALCC from one removal.",
            "It matches a recount.",
            checks.formula_is_exact,
            is_quick=True,
        ),
        Claim(
            "A 100 × 100 torus joined within 3 hops has 200,000 edges.",
            "The generated torus has that many.",
            checks.torus_has_stated_edges,
            is_quick=True,
        ),
        Claim(
            "Finding the worst k nodes is NP-complete (Theorem 1).",
            "A proof, which no run can confirm.",
            lambda _: (None, "The Learn page builds the proof's network for any small formula."),
        ),
    ),
}
N_CLAIMS = sum(map(len, CLAIMS.values()))
