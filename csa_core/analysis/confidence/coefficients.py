"""Do the picks depend on weights and direction?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.results import AttackKey
from csa_core.analysis.sections import Section, Table
from csa_core.attacks import AttackResult
from csa_core.strategies.registry import FAST_GREEDY
from csa_core.work.progress import part

_FORMATS = {"Before": ".4f", "After": ".4f", "Fall (%)": ".1f"}


@dataclass(frozen=True)
class CoefficientCheck(Analysis[list[AttackResult]]):
    """The fast greedy under each coefficient that the network has, the chosen one first."""

    name, title = "coefficients", "Do the picks depend on weights and direction?"
    activity = "Attacking each coefficient"

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return len(_keys(scenario)) > 1

    @classmethod
    def usual(cls, scenario: Scenario) -> CoefficientCheck:
        return cls()

    def known(self, scenario: Scenario) -> list[AttackResult] | None:
        return self.run(scenario) if all(map(scenario.results.find, _keys(scenario))) else None

    def run(self, scenario: Scenario) -> list[AttackResult]:
        keys, found = _keys(scenario), []
        for done, key in enumerate(keys):
            with part(done, len(keys)):
                found.append(scenario.results.outcome(key).result)
        return found

    def describe(self, scenario: Scenario, found: list[AttackResult]) -> Section:
        ours, *others = found
        rival = min(others, key=partial(_n_shared, ours))
        n_kept, n_picks = _n_shared(ours, rival), len(ours.order)
        picks = f"the fast greedy's {ours.items.counted(n_picks)}"
        sentence = f"No. Every coefficient picks {picks}."
        if n_kept < n_picks:
            verdict = "A little" if n_kept >= 0.8 * n_picks else "Yes"
            title = rival.problem.coefficient.title
            stay = "stays" if n_kept == 1 else "stay"
            sentence = f"{verdict}. Under {title}, {n_kept:,} of {picks} {stay}."
        how = (
            "The fast greedy attacks each coefficient afresh. Their scales differ, so compare the "
            "falls in percent. The other strategies are not tried."
        )
        table = Table("coefficients", "Under each coefficient", partial(_table, found), _FORMATS)
        return Section(self.title, sentence, notes=[how], tables=[table])


def _keys(scenario: Scenario) -> list[AttackKey]:
    (problem, strategy), network = scenario.key_of(FAST_GREEDY.name), scenario.network
    kinds = (
        one for one in network.clusterings if network.is_directed_data or not one.uses_direction
    )
    usable = (one.name for one in kinds if not network.obstacle(one))
    names = dict.fromkeys((problem.clustering, *usable))
    return [AttackKey(replace(problem, clustering=name), strategy) for name in names]


def _n_shared(one: AttackResult, other: AttackResult) -> int:
    return int(np.isin(one.order, other.order).sum())


def _table(found: Sequence[AttackResult]) -> pd.DataFrame:
    ours = found[0]
    return pd.DataFrame(
        {
            "Clustering": one.problem.coefficient.title,
            "Before": one.alcc[0],
            "After": one.final_alcc,
            "Fall (%)": 100 * (1 - one.final_alcc / one.alcc[0]) if one.alcc[0] else np.nan,
            "Same picks": _n_shared(ours, one),
            "Picked instead": one.items.list_names(one.order[~np.isin(one.order, ours.order)], 3),
        }
        for one in found
    )
