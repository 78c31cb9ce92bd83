"""Does the user's own list do more harm than chance, and than its degrees explain?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from csa_core.analysis.record import Analysis, Scenario, checksum
from csa_core.analysis.results import ResultKey
from csa_core.analysis.sections import Section, Table
from csa_core.analysis.sentences import moves, percent
from csa_core.kernels.jit import Array
from csa_core.measures.distances import BATCH, Sampling
from csa_core.measures.highest import TIE
from csa_core.measures.registry import MEASURES
from csa_core.problem import Problem
from csa_core.strategies.registry import OWN_LIST
from csa_core.work.progress import part
from csa_core.work.threads import map_slices

USUAL_TRIALS, FEWEST_TRIALS = 1000, 40
LEVEL = 0.05
"""A list does more harm if fewer than this share of the trials do as much."""
_WORK, _TRIALS_PER_SLICE = 2e8, 5


class Rival(NamedTuple):
    """Sets of as many nodes, drawn in one way."""

    after: float
    """The measure's mean after their failure."""
    as_bad: float
    """The share of the trials that do at least as much harm as the list."""
    degree: float


class Tested(NamedTuple):
    size: int
    trials: int
    before: float
    own: Rival
    random: Rival
    matched: Rival


def degree_classes(degrees: Array, is_listed: Array) -> Array:
    """A class for each degree, merged with its neighbours until the list is at most half of it.

    Otherwise the only match for a hub would be the hub itself.

    >>> degree_classes(np.array([1, 1, 2, 2, 5, 9]), np.array([1, 0, 0, 0, 0, 1], bool)).tolist()
    [2, 2, 1, 1, 0, 0]
    """
    level = np.unique(-degrees, return_inverse=True)[1]
    spare = np.bincount(level, np.where(is_listed, -1, 1))
    classes, current, balance = np.empty(len(spare), int), 0, 0
    for place, more in enumerate(spare.tolist()):
        classes[place], balance = current, balance + more
        if balance >= 0:
            current, balance = current + 1, 0
    while balance < 0 and current:  # the lowest degrees can only merge upwards
        current -= 1
        balance += spare[classes == current].sum()
        classes = np.minimum(classes, current)
    return classes[level]


def against_chance(problem: Problem, listed: Array, measure_name: str) -> Tested:
    """Trials draw from all that may fail, the list included."""
    network, measure, pool = (
        problem.network,
        MEASURES[measure_name],
        np.flatnonzero(problem.allowed),
    )
    degrees = problem.items.degrees
    work = network.n_nodes + 2 * network.n_edges
    work *= 2 + Sampling.of_end(network).n_sources // BATCH if measure.of_distances else 2
    trials, own = (
        int(np.clip(_WORK // work, FEWEST_TRIALS, USUAL_TRIALS)),
        measure.after(problem, listed),
    )
    is_listed = np.isin(pool, listed)

    def rival(stream: int, classes: Array) -> Rival:
        counts = np.bincount(classes[is_listed])
        groups = [(pool[classes == one], counts[one]) for one in np.flatnonzero(counts)]

        def trial(number: int) -> tuple[float, float]:
            rng = np.random.default_rng([problem.seed, stream, number])
            drawn = np.concatenate([rng.choice(group, n, replace=False) for group, n in groups])
            return measure.after(problem, drawn), degrees[drawn].mean()

        slices = np.array_split(range(trials), trials // _TRIALS_PER_SLICE)
        after, degree = np.concatenate([*map_slices(lambda some: [*map(trial, some)], slices)]).T
        as_bad = np.mean(measure.harm * (after - own) >= -TIE)
        return Rival(float(after.mean()), float(as_bad), float(degree.mean()))

    with part(0, 2):
        random = rival(4, np.zeros(len(pool), int))
    with part(1, 2):
        matched = rival(5, degree_classes(degrees[pool], is_listed))
    ours = Rival(own, np.nan, float(degrees[listed].mean()))
    return Tested(len(listed), trials, measure.after(problem, listed[:0]), ours, random, matched)


@dataclass(frozen=True)
class OwnListTest(Analysis[Tested]):
    """All of the list fails, whatever k is."""

    name, activity, is_stored = "own_list_test", "Failing random sets of the same size", True
    title, follows_measure = "Does your list do more harm than chance?", True

    measure: str

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return len(_listed(scenario)) > 0

    def problem(self, scenario: Scenario) -> Problem:
        return replace(scenario.problem, k=0, time_limit=None)

    def key(self, scenario: Scenario) -> ResultKey:
        key = super().key(scenario)
        return key._replace(arguments=(*key.arguments, checksum(OWN_LIST.name, _listed(scenario))))

    def run(self, scenario: Scenario) -> Tested:
        return against_chance(scenario.problem, _listed(scenario), self.measure)

    def describe(self, scenario: Scenario, found: Tested) -> Section:
        problem, measure, fails = scenario.problem, MEASURES[self.measure], scenario.problem.fails
        beats_random, beats_matched = (one.as_bad < LEVEL for one in (found.random, found.matched))
        verdict = {
            (True, True): f"Yes, more than random {fails}, and more than those of like degree.",
            (True, False): f"More than random {fails}, but no more than those of like degree.",
            (False, True): f"No more than random {fails}, but more than those of like degree.",
            (False, False): f"No more than random {fails}, nor than those of like degree.",
        }[beats_random, beats_matched]
        effect = moves(measure, problem, found.before, found.own.after)
        degree = "the sum of its ends' degrees" if problem.of_edges else "its degree"
        how = (
            f"The list's {problem.items.counted(found.size)} were compared with {found.trials:,} "
            f"random sets of that size, and with as many in which each is matched by {degree}. "
            "Where a degree has too few others, neighbouring degrees were pooled. The list counts "
            f"as more harmful if under {LEVEL:.0%} of the sets do as much harm."
        )
        formats = {"After": ".6g", "Mean degree": ".1f", "As bad or worse (%)": ".1f"}
        table = Table(
            "own-list-test", "Your list against chance", partial(_table, found, fails), formats
        )
        return Section(
            self.title,
            verdict,
            [
                f"Your list {effect}. As much harm or more is done by "
                f"{percent(found.random.as_bad)} "
                f"of the random sets, and by {percent(found.matched.as_bad)} of the matched ones."
            ],
            [how, measure.trial_note(scenario.network)],
            tables=[table],
            method=how,
        )


def _listed(scenario: Scenario) -> Array:
    listed = np.array(scenario.own_list, np.int32)
    return np.sort(listed[scenario.problem.allowed[listed]])


def _table(found: Tested, fails: str) -> pd.DataFrame:
    rows = {"Your list": found.own, f"Random {fails}": found.random, "Like degrees": found.matched}
    return pd.DataFrame(
        {
            "What fails": name,
            "After": one.after,
            "Mean degree": one.degree,
            "As bad or worse (%)": 100 * one.as_bad,
        }
        for name, one in rows.items()
    )
