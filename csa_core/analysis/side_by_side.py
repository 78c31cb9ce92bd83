"""One strategy on several networks: years, sites, patients, or one network's cut-offs."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from csa_core.analysis.attack_each import summary_row
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.results import AttackKey
from csa_core.analysis.sections import Chart, Section, Series, Table
from csa_core.analysis.sentences import (
    ROBUSTNESS_MEANING,
    caveats,
    each_note_once,
    percent_change,
    spared,
)
from csa_core.analysis.series import as_shares, series_of, share_axes
from csa_core.analysis.shared_picks import critical_nodes, shared_verdict
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, MEASURES, Measure
from csa_core.network.items import NODES, Items
from csa_core.problem import Problem, resolve_k
from csa_core.strategies.registry import strategy_called
from csa_core.words import counted, free_name, listed, shortened
from csa_core.work.progress import part, pause

_FORMATS = {"ALCC before": ".4f", "ALCC after": ".4f", "Robustness": ".3f"}
_FORMATS |= dict.fromkeys(("Before", "After"), ".6g")
_FORMATS |= dict.fromkeys(("Fall (%)", "Rise (%)", "Stranded share (%)"), ".1f")
_MEANINGS = {
    "Robustness": ROBUSTNESS_MEANING,
    "Stranded share (%)": "The part of the fall that comes from nodes left with one neighbour or "
    "none, which count as 0. It passes 100% if the rest of the network grew more clustered.",
}
_SPARED, _ABSENT = "·", "absent"
_MATCHING = (
    f"A number is the step at which the node is removed. “{_SPARED}” means that the attack leaves "
    f"it, and “{_ABSENT}” that the network has no node of that name. Names are all that is matched."
)
_LIKE_SIZES, _MOST_NODES = 1.5, 20_000


class Entrant(NamedTuple):
    """One network's part in a comparison. It is saved without the network."""

    name: str
    n_nodes: int
    n_edges: int
    k: int
    n_removed: int
    before: float
    after: float
    robustness: float
    stranded_share: float
    curve: Series | None
    notes: list[str]
    steps: list[str]
    """What the attack does to each of the comparison's ``nodes``."""

    def size(self, fails: str) -> int:
        return self.n_nodes if fails == NODES else self.n_edges


class Compared(NamedTuple):
    networks: list[Entrant]
    nodes: list[str]
    """The names of the removed nodes; none if the networks have little in common."""
    shared: str
    """The sentence on them."""


@dataclass(frozen=True)
class SideBySide(Analysis[Compared]):
    """Each network keeps its own protected nodes. The other settings are the scenario's."""

    name, activity, is_stored = "side_by_side", "Attacking each network", True
    needs_triangles = False

    strategy: str
    k: str
    fingerprint: str
    measure: str = ALCC.name
    networks: Mapping[str, Scenario] = field(default_factory=dict, compare=False)

    @classmethod
    def of(
        cls, networks: Mapping[str, Scenario], strategy: str, k: str, measure: str = ALCC.name
    ) -> SideBySide:
        attribute = strategy_called(strategy).attribute
        marks = [
            (name, one.network.digest, one.problem.protected, one.network.attributes.get(attribute))
            for name, one in networks.items()
        ]
        fingerprint = hashlib.sha256(ascii(marks).encode()).hexdigest()[:16]
        return cls(strategy, k, fingerprint, measure, networks)

    def problem(self, scenario: Scenario) -> Problem:
        return scenario.key_of(self.strategy).problem

    def attack_on(self, scenario: Scenario, name: str) -> AttackKey:
        own, (asked, strategy) = self.networks[name].problem, scenario.key_of(self.strategy)
        k = resolve_k(self.k, own.items.count)
        return AttackKey(replace(own, k=k, seed=asked.seed, time_limit=asked.time_limit), strategy)

    def run(self, scenario: Scenario) -> Compared:
        outcomes = {}
        for done, (name, one) in enumerate(self.networks.items()):
            with part(done, len(self.networks)):
                with pause():
                    outcome = one.results.outcome(run := self.attack_on(scenario, name))
                    outcomes[name] = one.results.with_ties(run, outcome, compute=True)
                outcomes[name].band(self.measure)
        return compared(outcomes, MEASURES[self.measure])

    def describe(self, scenario: Scenario, found: Compared) -> Section:
        networks, title = found.networks, strategy_called(self.strategy).title
        items, fails = scenario.problem.items, scenario.problem.fails
        series = [one.curve for one in networks if one.curve]
        x, y = share_axes(scenario.problem, measure := MEASURES[self.measure])
        subject = measure.phrase_for(scenario.problem)
        notes = each_note_once({one.name: one.notes for one in networks})
        chart = Chart("side-by-side", "lines", series, x, y, notes=notes)
        frame = partial(_summary_table, networks, measure)
        tables = [Table("side-by-side", "The networks", frame, _FORMATS, _MEANINGS)]
        if found.nodes:
            notes = [
                _MATCHING.replace("node", items.noun),
                f"Only the first {_MOST_NODES:,} are kept." * (len(found.nodes) == _MOST_NODES),
            ]
            frame = partial(_critical_table, found, items.noun)
            tables.append(
                Table(
                    "side-by-side-nodes", f"Which {fails} are critical where?", frame, notes=notes
                )
            )
        return Section(
            "Side by side",
            verdict(networks, subject[0].upper() + subject[1:], measure.harm),
            [found.shared],
            [
                f"{title}: up to {_budget(self.k, networks, items)}",
                unlike_sizes(networks, self.k, fails),
            ],
            [chart] if series else [],
            tables,
            f"{counted(len(networks), 'network')} were compared by {subject}, with the strategy "
            f"“{title}” removing up to {_budget(self.k, networks, items)}",
        )


def compared(outcomes: Mapping[str, Outcome], measure: Measure = ALCC) -> Compared:
    nodes = critical_nodes(outcomes) if len(outcomes) > 1 else []
    n_shared = sum(len(node.present_in) > 1 for node in nodes)
    says_something = 2 * n_shared > len(nodes) or any(len(node.steps) > 1 for node in nodes[:1])
    nodes = nodes[:_MOST_NODES] if says_something else []
    networks = []
    for place, (name, outcome) in enumerate(outcomes.items()):
        row, result = summary_row(outcome), outcome.result
        sizes = row["nodes"], row["edges"], row["k"], len(result.order)
        before = float(result.measure(measure.name)[0])
        robustness = outcome.robustness(measure) if before else np.nan
        figures = before, outcome.final(measure), robustness, float(row["stranded_share"])
        curve = _relative(name, str(place), outcome, measure) if before else None
        notes = [*caveats([outcome], measure), *outcome.notes(measure), spared(result.problem)]
        notes = notes if curve else ["No triangles." if measure.needs_triangles else "No edges."]
        steps = [
            str(n.steps.get(name, _SPARED if name in n.present_in else _ABSENT)) for n in nodes
        ]
        networks.append(Entrant._make((name, *sizes, *figures, curve, notes, steps)))
    shared = shared_verdict(nodes, len(outcomes), result.items.noun) if nodes else ""
    return Compared(networks, [node.name for node in nodes], shared)


def _relative(name: str, style: str, outcome: Outcome, measure: Measure) -> Series:
    result, (series,) = outcome.result, series_of([outcome], measure)
    series = as_shares(series, result.items.count, float(result.measure(measure.name)[0]))
    # The middle gives way, since files of one series differ at the end of their names.
    short = name if len(name) <= 45 else shortened(name, 25) + name[-20:]
    return replace(series, name=short, style=style)


def _summary_table(networks: list[Entrant], measure: Measure) -> pd.DataFrame:
    before, after = ("ALCC before", "ALCC after") if measure is ALCC else ("Before", "After")
    change = "Fall (%)" if measure.harm < 0 else "Rise (%)"
    return pd.DataFrame(
        {
            "Network": one.name,
            "Nodes": one.n_nodes,
            "Edges": one.n_edges,
            "Removed": one.n_removed,
            before: one.before,
            after: one.after,
            change: 100 * measure.harm * (one.after / (one.before or np.nan) - 1) + 0.0,
            "Robustness": one.robustness,
            **({"Stranded share (%)": 100 * one.stranded_share} if measure is ALCC else {}),
        }
        for one in networks
    )


def _critical_table(found: Compared, noun: str) -> pd.DataFrame:
    by_node = zip(*(one.steps for one in found.networks), strict=True)
    counts = [sum(map(str.isdecimal, steps)) for steps in by_node]
    columns: dict[str, object] = {noun.capitalize(): found.nodes, "Critical in": counts}
    for one in found.networks:
        columns[free_name(one.name, columns)] = one.steps
    return pd.DataFrame(columns)


def verdict(networks: list[Entrant], subject: str = "Clustering", harm: int = -1) -> str:
    """Which networks suffer most and least, as far as the figures differ."""
    left = sorted(
        ((one.after / one.before, one.name) for one in networks if one.before), reverse=harm > 0
    )
    if not left:
        return "None of these networks has a triangle, so there is nothing to attack."
    changes = {name: percent_change(1, share) for share, name in left}
    lowest, highest = changes[left[0][1]], changes[left[-1][1]]
    worst, best = (
        listed([one.name for one in networks if changes.get(one.name) == end], 3)
        for end in (lowest, highest)
    )
    if lowest == highest:
        return f"{subject} changes by {lowest} in {worst}."
    if harm * (left[0][0] - 1) < TIE:
        return (
            f"{subject} {'rises' if harm > 0 else 'falls'} nowhere. It changes by "
            f"{lowest} in {worst}, and {highest} in {best}."
        )
    return (
        f"{subject} {'rises' if harm > 0 else 'suffers'} most in {worst} "
        f"({lowest}) and least in {best} ({highest})."
    )


def _budget(k: str, networks: list[Entrant], items: Items) -> str:
    if "%" not in k:
        return f"{items.counted(int(k))} from each."
    fails = f"{items.noun}s"
    smallest = min(networks, key=lambda one: one.size(fails))
    if (share := 100 * smallest.k / smallest.size(fails)) <= float(k.strip("% ")):
        return f"{k} of the {fails} of each."
    return (
        f"{k} of the {fails} of each, but at least one, which is {share:.2g}% of {smallest.name}."
    )


def unlike_sizes(networks: list[Entrant], k: str, fails: str = NODES) -> str:
    """A warning if k is a count, and that makes the comparison unfair."""
    sizes = [one.size(fails) for one in networks]
    if "%" in k or max(sizes) <= _LIKE_SIZES * min(sizes):
        return ""
    return (
        f"These networks have from {min(sizes):,} to {max(sizes):,} {fails}, so the same count "
        "hits the small ones harder. A share such as 5% is fairer."
    )
