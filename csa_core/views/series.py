"""Outcomes as the plain series that charts take."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from csa_core.analysis.compare import Outcome
from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, MEASURES, Measure
from csa_core.views.style import LineStyle, style_of
from csa_core.views.thinning import MOST_POINTS, thin
from csa_core.words import shortened
from csa_core.work.progress import part

MOST_RISES = 25


@dataclass(frozen=True)
class Points:
    x: list[float] = field(default_factory=list)
    y: list[float] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Series:
    name: str
    style: LineStyle
    points: Points
    band: Points | None = None
    """The outline of a range around the line."""
    rises: Points | None = None
    solid_markers: list[bool] | None = None
    """If given, the points stand apart as solid or hollow markers, with no line."""


def series_of(
    outcomes: Sequence[Outcome], measure: Measure = ALCC, *, rises: bool = False
) -> list[Series]:
    """With ``rises``, the removals that raise ALCC are marked."""
    series = []
    for done, one in enumerate(outcomes):
        with part(done, len(outcomes)):
            series.append((_by_budget if one.strategy.proves else _by_step)(one, measure))
    return series if rises else [replace(one, rises=None) for one in series]


def second_measure(outcomes: Sequence[Outcome]) -> Measure:
    """What to chart beside ALCC: the first quick measure that most of these attacks move."""
    quick = [one for one in MEASURES.values() if one is not ALCC and not one.is_costly]

    def moves(measure: Measure) -> bool:
        n_moved = sum(np.ptp(one.result.measure(measure.name)) > TIE for one in outcomes)
        return 2 * n_moved > len(outcomes)

    return next(filter(moves, quick), quick[0])


def chart_notes(outcomes: Sequence[Outcome], *, rises: bool = False) -> list[str]:
    """How to read the marks, and what the charts leave out."""
    notes = []
    if n_rises := max((len(_rises(outcome)) for outcome in outcomes if rises), default=0):
        notes.append(
            "▲ marks a removal that raises ALCC: the node's own LCC was below the average, "
            "or it kept its neighbours' low."
            + (f" Each curve shows its {MOST_RISES} largest." if n_rises > MOST_RISES else "")
        )
    if any(len(outcome.result.order) >= MOST_POINTS for outcome in outcomes):
        notes.append(f"Curves are thinned to {MOST_POINTS:,} points, keeping peaks and troughs.")
    return notes


def outline(low: Array, high: Array) -> Points:
    """The way round a band: out along its top and back along its bottom."""
    along, back = _shown_steps(high), _shown_steps(low)[::-1]
    return Points([*along.tolist(), *back.tolist()], [*high[along].tolist(), *low[back].tolist()])


def _shown_steps(values: Array) -> Array:
    measured = np.flatnonzero(~np.isnan(values))
    return measured[thin(values[measured])]


def _by_step(outcome: Outcome, measure: Measure) -> Series:
    values = outcome.measure(measure.name)
    steps, band, rises = _shown_steps(values), None, None
    if outcome.repeats:
        texts = [f"mean after {step:,} removed" for step in steps.tolist()]
        band = outline(*outcome.band(measure.name))
    else:
        texts = _step_texts(outcome.result, steps)
    if measure.marks_rises and len(up := _rises(outcome)):
        up = np.sort(up[np.argsort(values[up - 1] - values[up])[:MOST_RISES]])
        up_texts = [f"{text}, and ALCC rises" for text in _step_texts(outcome.result, up)]
        rises = Points(up.tolist(), values[up].tolist(), up_texts)
    points = Points(steps.tolist(), values[steps].tolist(), texts)
    return Series(outcome.title, style_of(outcome.strategy), points, band, rises)


def _by_budget(outcome: Outcome, measure: Measure) -> Series:
    runs = (*outcome.budgets, outcome.result)
    points = Points(
        [len(run.order) if run.final_alcc == 0 else run.k for run in runs],
        [float(run.measure(measure.name)[-1]) for run in runs],
        [f"budget {r.k:,}: {'proved optimal' if r.proved_optimal else 'not proved'}" for r in runs],
    )
    proved = [run.proved_optimal for run in runs]
    return Series(outcome.title, style_of(outcome.strategy), points, solid_markers=proved)


def _rises(outcome: Outcome) -> Array:
    """A mean rises only by chance, and separate sets have no steps, so neither is marked."""
    if outcome.repeats or outcome.strategy.proves:
        return np.empty(0, int)
    return np.flatnonzero(np.diff(outcome.result.curves.alcc) > TIE) + 1


def _step_texts(result: AttackResult, steps: Array) -> list[str]:
    name_of, order = result.network.name_of, result.order
    return [
        f"step {step:,} removes {shortened(name_of(order[step - 1]), 80)}"
        if step
        else "intact network"
        for step in steps.tolist()
    ]
