"""Outcomes as the plain series and charts that views draw."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.sections import Axis, Chart, Points, Series
from csa_core.analysis.sentences import caveats
from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, Measure
from csa_core.problem import Problem
from csa_core.words import shortened
from csa_core.work.progress import part

MOST_POINTS, MOST_BAND_POINTS, MOST_RISES = 1000, 120, 25


def removed_axis(problem: Problem) -> Axis:
    return Axis(f"{problem.fails.capitalize()} removed")


def decay_chart(
    outcomes: Sequence[Outcome],
    measure: Measure = ALCC,
    *,
    panels: bool = False,
    rises: bool = False,
    shares: bool = False,
) -> Chart:
    """A measure against the removals. With ``shares``, both are shares of their start."""
    series = series_of(outcomes, measure, rises=rises)
    notes = [*_reading_notes(outcomes, rises=rises), *caveats(outcomes)]
    if measure is not ALCC:
        is_flat = all(set(one.points.y) == {1} for one in series)  # lines would hide each other
        notes = [
            f"{measure.title}: {measure.meaning}." + " No strategy moves it here." * is_flat,
            *dict.fromkeys(note for one in outcomes for note in one.notes(measure)),
        ]
    problem = outcomes[0].result.problem
    y = Axis(
        measure.axis_for(problem), measure.number_format, starts_at_zero=measure.starts_at_zero
    )
    name, x = f"{measure.name}-decay", removed_axis(problem)
    if shares and (start := float(outcomes[0].result.measure(measure.name)[0])):
        series = [as_shares(one, problem.items.count, start) for one in series]
        x, y = share_axes(problem, measure)
    return Chart(
        name,
        "panels" if panels else "lines",
        series,
        x,
        y,
        measure.title,
        notes,
    )


def share_axes(problem: Problem, measure: Measure) -> tuple[Axis, Axis]:
    left = "Share of ALCC left" if measure is ALCC else f"{measure.title}, share of start"
    left = problem.coefficient.marked(left) if measure.follows_clustering else left
    return Axis(f"Share of {problem.fails} removed", "~%"), Axis(left, ".1%")


def as_shares(series: Series, count: int, start: float) -> Series:
    def scaled(points: Points) -> Points:
        return Points([x / count for x in points.x], [y / start for y in points.y], points.texts)

    band, rises = series.band and scaled(series.band), series.rises and scaled(series.rises)
    return replace(series, points=scaled(series.points), band=band, rises=rises)


def series_of(
    outcomes: Sequence[Outcome], measure: Measure = ALCC, *, rises: bool = False
) -> list[Series]:
    """With ``rises``, the removals that raise ALCC are marked."""
    series = []
    for done, one in enumerate(outcomes):
        with part(done, len(outcomes)):
            series.append((_by_budget if one.strategy.proves else _by_step)(one, measure))
    return series if rises else [replace(one, rises=None) for one in series]


def _reading_notes(outcomes: Sequence[Outcome], *, rises: bool) -> list[str]:
    """How to read the marks, and what the charts leave out."""
    notes = []
    if n_rises := max((len(_rises(outcome)) for outcome in outcomes if rises), default=0):
        why = "the node's own clustering was below the average, or it kept its neighbours' low"
        if outcomes[0].result.problem.of_edges:
            why = "the edge was in few triangles, and so kept its ends' clustering low"
        notes.append(
            f"▲ marks a removal that raises ALCC: {why}."
            + (f" Each curve shows its {MOST_RISES} largest." if n_rises > MOST_RISES else "")
        )
    if any(len(outcome.result.order) >= MOST_POINTS for outcome in outcomes):
        notes.append(f"Curves are thinned to {MOST_POINTS:,} points, keeping peaks and troughs.")
    return notes


def outline(low: Array, high: Array) -> Points:
    """The way round a band: out along its top and back along its bottom."""
    along, back = _shown_steps(high, MOST_BAND_POINTS), _shown_steps(low, MOST_BAND_POINTS)[::-1]
    return Points(
        [*along.tolist(), *back.tolist()], [*high[along].tolist(), *low[back].tolist()], []
    )


def thin(values: Array, most: int = MOST_POINTS) -> Array:
    """At most ``most`` indices: both ends, and the peak and trough of every stretch between.

    >>> thin(np.array([5, 4, 9, 3, 3, 2, 0, 1, 1, 1]), 6).tolist()
    [0, 2, 3, 5, 6, 9]
    """
    if len(values) <= most:
        return np.arange(len(values))
    width = -(-len(values) // (most // 2 - 1))
    stretches = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    starts = np.arange(len(stretches)) * width
    extremes = (starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1))
    return np.unique(np.concatenate(([0, len(values) - 1], *extremes)))


def _shown_steps(values: Array, most: int = MOST_POINTS) -> Array:
    measured = np.flatnonzero(~np.isnan(values))
    return measured[thin(values[measured], most)]


def _by_step(outcome: Outcome, measure: Measure) -> Series:
    values = outcome.measure(measure.name)
    steps, band, rises = _shown_steps(values), None, None
    if outcome.repeats:
        texts = [f"mean after {step:,} removed" for step in steps.tolist()]
    else:
        texts = _step_texts(outcome.result, steps)
    if outcome.repeats or outcome.ties:
        band = outline(*outcome.band(measure.name))
    if measure.marks_rises and len(up := _rises(outcome)):
        up = np.sort(up[np.argsort(values[up - 1] - values[up])[:MOST_RISES]])
        up_texts = [f"{text}, and ALCC rises" for text in _step_texts(outcome.result, up)]
        rises = Points(up.tolist(), values[up].tolist(), up_texts)
    points = Points(steps.tolist(), values[steps].tolist(), texts)
    return Series(outcome.title, outcome.strategy.name, points, band, rises)


def _by_budget(outcome: Outcome, measure: Measure) -> Series:
    runs = (*outcome.budgets, outcome.result)
    points = Points(
        [len(run.order) if run.final_alcc == 0 else run.k for run in runs],
        [float(run.measure(measure.name)[-1]) for run in runs],
        [f"budget {r.k:,}: {'proved optimal' if r.proved_optimal else 'not proved'}" for r in runs],
    )
    proved = [run.proved_optimal for run in runs]
    return Series(outcome.title, outcome.strategy.name, points, solid_markers=proved)


def _rises(outcome: Outcome) -> Array:
    """A mean rises only by chance, and separate sets have no steps, so neither is marked."""
    if outcome.repeats or outcome.strategy.proves:
        return np.empty(0, int)
    return np.flatnonzero(np.diff(outcome.result.curves.alcc) > TIE) + 1


def _step_texts(result: AttackResult, steps: Array) -> list[str]:
    name_of, order = result.items.name_of, result.order
    return [
        f"step {step:,} removes {shortened(name_of(order[step - 1]), 80)}"
        if step
        else "intact network"
        for step in steps.tolist()
    ]
