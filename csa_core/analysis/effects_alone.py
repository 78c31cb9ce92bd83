"""What does each node or edge do to the chosen measure, if it alone fails?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.sections import Section, Table
from csa_core.analysis.sentences import moves
from csa_core.kernels.jit import Array
from csa_core.measures.distances import BATCH, Sampling
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, Measure
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.simple_greedy import effects_alone
from csa_core.work.threads import map_slices

_WORK, _WORK_PER_TRY, _FEWEST = 1.5e9, 5e4, 20
"""In nodes and edge ends: for all, and at least for each that is tried singly."""

_known: WeakKeyDictionary[Network, dict[tuple[object, ...], Array]] = WeakKeyDictionary()


def changes_alone(problem: Problem, measure: Measure) -> Array:
    """For each node or edge. Where there are too many to try, NaN for those of lowest degree."""
    if measure is ALCC:
        return effects_alone(problem)
    problem, network, none = replace(problem, protected=()), problem.network, np.empty(0, np.int32)
    if (after := measure.after_each(problem)) is None:
        size = network.n_nodes + 2 * network.n_edges
        work = size * Sampling.of_end(network).n_sources / BATCH if measure.of_distances else size
        degrees = problem.items.degrees
        most = max(_FEWEST, int(_WORK / max(work, _WORK_PER_TRY)))
        tried, after = np.argsort(-degrees, kind="stable")[:most], np.full(len(degrees), np.nan)
        after[tried] = list(map_slices(partial(measure.after, problem), list(tried[:, None])))
    return after - measure.after(problem, none)


@dataclass(frozen=True)
class EffectsAlone(Analysis[Array]):
    name, activity, follows_measure = "effects_alone", "Failing each alone", True

    def run(self, scenario: Scenario) -> Array:
        problem, measure = scenario.problem, scenario.measure
        known = _known.setdefault(scenario.network, {})
        key = measure.name, problem.fails, problem.clustering, problem.seed
        if key not in known:  # for the report and for any other k
            known[key] = changes_alone(problem, measure)
        return known[key]

    def describe(self, scenario: Scenario, found: Array) -> Section:
        problem, measure, items = scenario.problem, scenario.measure, scenario.problem.items
        before = measure.after(problem, np.empty(0, np.int32))
        tried = np.flatnonzero(~np.isnan(found))
        tried = tried[np.argsort(-measure.harm * found[tried].round(12), kind="stable")]

        def frame() -> pd.DataFrame:
            names, changes = [*map(items.name_of, tried.tolist())], found[tried]
            columns = {items.noun.capitalize(): names, "After": before + changes, "Change": changes}
            return pd.DataFrame(columns | {"Change (%)": 100 * changes / (before or np.nan)})

        worst, sentence = (
            int(tried[0]),
            f"No single {items.noun} harms {measure.phrase_for(problem)}.",
        )
        if measure.harm * found[worst] > TIE:
            effect = moves(measure, problem, before, before + found[worst])
            sentence = f"Alone, {items.name_of(worst)} does most harm: it {effect}."
        few = (
            f"Only the {len(tried):,} of highest degree are tried, of {items.counted(items.count)}."
        )
        formats = {"After": ".6g", "Change": "+.6g", "Change (%)": "+.2f"}
        return Section(
            f"Each {items.noun} alone",
            sentence,
            notes=[few * (len(tried) < items.count), measure.trial_note(scenario.network)],
            tables=[Table("effects-alone", f"Each {items.noun} alone", frame, formats)],
        )
