"""What can be measured after each removal. An entry here appears in charts, tables and JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from csa_core.checks import shown
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.measures.components import components_during
from csa_core.measures.efficiency import efficiencies, sampling_note
from csa_core.measures.fall import alcc_deg2
from csa_core.measures.replay import Curves
from csa_core.network import Network
from csa_core.problem import Problem


class Attack(Protocol):
    """What a measure reads of an attack's result."""

    @property
    def problem(self) -> Problem: ...
    @property
    def network(self) -> Network: ...
    @property
    def order(self) -> Array: ...
    @property
    def curves(self) -> Curves: ...


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    axis: str
    meaning: str
    along: Callable[[Attack], Array]
    """Its value before an attack, and then after each removal; NaN at a step that it skips."""
    number_format: str = ".4f"
    is_costly: bool = False
    """The replay does not yield it, so it takes a while on a large network."""
    starts_at_zero: bool = False
    """It often stays flat, so its axis shows the whole range from 0."""
    marks_rises: bool = False
    follows_clustering: bool = False
    most_runs: int | None = None
    """It is too slow to measure on more of a random strategy's runs than these."""
    is_default: bool = True
    """Tables and JSON hold it unasked."""
    caveat: Callable[[Attack], str] | None = None
    """For a measure that may be sampled or skip steps: a sentence if it does."""

    def axis_for(self, problem: Problem) -> str:
        return problem.coefficient.marked(self.axis) if self.follows_clustering else self.axis

    def note(self, result: Attack) -> str:
        return self.caveat(result) if self.caveat else ""


ALCC = Measure(
    "alcc",
    "ALCC decay",
    "ALCC",
    "the average clustering of the nodes left",
    lambda result: result.curves.alcc,
    marks_rises=True,
    follows_clustering=True,
)
MAX_LCC = Measure(
    "max_lcc",
    "Maximum LCC",
    "Maximum local clustering",
    "that of the most clustered node; 1 while any node's neighbours are all linked",
    lambda result: result.curves.max_lcc,
    starts_at_zero=True,
    follows_clustering=True,
)
TRANSITIVITY = Measure(
    "transitivity",
    "Transitivity",
    "Transitivity",
    "the share of two-edge paths that close",
    lambda result: result.curves.transitivity,
)
ALCC_DEG2 = Measure(
    "alcc_deg2",
    "ALCC, degree ≥ 2",
    "ALCC, degree ≥ 2",
    "the average over the nodes with two or more neighbours, which igraph reports",
    lambda result: alcc_deg2(result.problem, result.order, result.curves.alcc),
    is_costly=True,
    follows_clustering=True,
    is_default=False,
)


def _largest_component(result: Attack) -> Array:
    return components_during(result.problem, result.order).largest


def _share_of_nodes_left(result: Attack) -> Array:
    found = components_during(result.problem, result.order)
    return found.largest / np.maximum(found.n_nodes, 1)


_ENTRIES = (
    ALCC,
    MAX_LCC,
    Measure(
        "triangles",
        "Triangles left",
        "Triangles",
        "trios of nodes, all linked",
        lambda result: result.curves.triangles,
        ",.0f",
    ),
    TRANSITIVITY,
    Measure(
        "component_of_all",
        "Largest component",
        "Share of all nodes",
        "the largest connected piece, as a share of the intact network",
        lambda result: _largest_component(result) / result.network.n_nodes,
        ".1%",
        is_costly=True,
        is_default=False,
        starts_at_zero=True,
    ),
    ALCC_DEG2,
    Measure(
        "efficiency",
        "Efficiency",
        "Efficiency",
        "the mean of 1 / distance over all pairs of nodes; a pair that is cut off counts as 0",
        lambda result: efficiencies(result.problem, result.order),
        is_costly=True,
        is_default=False,
        most_runs=5,
        caveat=lambda result: sampling_note(result.network, len(result.order)),
    ),
    Measure(
        "largest_component",
        "Largest component, of the survivors",
        "Share of nodes left",
        "the largest connected piece, as a share of the nodes left; it can climb as they dwindle",
        _share_of_nodes_left,
        ".1%",
        is_costly=True,
        starts_at_zero=True,
    ),
)

MEASURES = {measure.name: measure for measure in _ENTRIES}


def find_measure(name: object) -> Measure:
    """The measure of this name, or an error that lists the choices."""
    if not isinstance(name, str) or name not in MEASURES:
        raise InputError(f"There is no measure {shown(name)}. Choose from: {', '.join(MEASURES)}.")
    return MEASURES[name]


def default_and(names: Iterable[str] | str | None) -> list[Measure]:
    """The measures that every table has, and then these."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [] if names is None else [names]
    defaults = [measure for measure in _ENTRIES if measure.is_default]
    return list(dict.fromkeys([*defaults, *map(find_measure, names)]))
