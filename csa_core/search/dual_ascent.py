"""Lagrangian relaxation: move the multipliers until the stars agree on what is removed.

The *penalty* λ is the multiplier of the limit of k removals, and each term of a star has a
multiplier of its own. Whatever their values, every set R of at most k removed nodes has

    LCC sum + λ |R|  ≥  Σ stars' minima − Σ events max(0, sum of its multipliers − target)

where an event's target is λ for a node and 0 for an edge. The subgradient ascent only picks good
values. Each bound that it reports is this inequality evaluated afresh, less a margin for rounding.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.network import Network
from csa_core.search.deadline import Deadline
from csa_core.search.stars import ROUNDING, Stars
from csa_core.work.progress import checkpoint, pause

_FIRST_RATE, _LAST_RATE = 0.08, 0.002
"""About how far an event's multipliers move in one step, as a share of the first penalty."""
_BLUR, _PENALTY_RATE = 0.2, 0.5
"""As shares of that rate."""
_MOMENTUM, _MEMORY = 0.8, 0.99


class _Terms(NamedTuple):
    """Every array has the shape (n_terms,)."""

    events: Array
    pace: Array
    multipliers: Array
    choices: Array
    momentum: Array


class _Events(NamedTuple):
    """Every array has the shape (n_nodes + n_edges,)."""

    pace: Array
    totals: Array
    """The sum of the multipliers of the event's terms, as ``pace`` is of their paces."""
    consensus: Array
    """How far the stars choose the event on average."""
    variance: Array
    steps: Array
    corrections: Array


def alcc_bound(constant: float, penalty: float, k: int, n_nodes: int) -> float:
    """The least ALCC after at most k removals, if LCC sum + penalty × removals ≥ ``constant``.

    The ratio only rises or only falls with the number of removals, so 0 and k are the extremes.

    >>> alcc_bound(8.0, 3.0, 2, 10)
    0.25
    """
    if k >= n_nodes:
        return 0.0
    return max(0.0, min(constant / n_nodes, (constant - penalty * k) / (n_nodes - k)))


def ascend(
    network: Network,
    groups: Sequence[Stars],
    k: int,
    penalty: float,
    n_steps: int,
    deadline: Deadline,
) -> float:
    """The highest bound met in ``n_steps`` steps, or in fewer if time is short.

    ``groups`` hold the star of every node that is in a triangle. ``penalty`` is a first guess.
    """
    n_nodes, n_stars, unit = network.n_nodes, int(np.count_nonzero(network.lcc)), penalty
    terms, events = _first_multipliers(network, groups, penalty)
    clock, bound = Deadline(deadline.left), 0.0
    step, done, pressure, pressure_variance = 0, 0.0, 0.0, 0.0
    while done < 1:
        rate = _FIRST_RATE * (_LAST_RATE / _FIRST_RATE) ** done
        with pause(at=done):
            minima = _solve_stars(groups, terms, _BLUR * rate * unit)
        excess, size = _tally(terms, events, penalty, n_nodes)
        constant = minima - excess - ROUNDING * (size + 4 * n_stars)
        bound = max(bound, alcc_bound(constant, penalty, k, n_nodes))
        step += 1

        # The penalty rises while the stars remove more than k nodes. Like all multipliers, it
        # follows Adam's rule: the recent mean of the gradient, divided by its usual size.
        warm_up = 1 - _MEMORY**step
        overshoot = events.consensus[:n_nodes].sum() / k - 1
        pressure += (1 - _MOMENTUM) * (overshoot - pressure)
        pressure_variance += (1 - _MEMORY) * (overshoot**2 - pressure_variance)
        rise = _PENALTY_RATE * rate * pressure / ((pressure_variance / warm_up) ** 0.5 + 1e-3)
        penalty = max(penalty * float(np.exp(rise)), bound)
        _climb(terms, events, penalty, n_nodes, rate * unit, warm_up)
        done = max(step / n_steps, clock.used)
        checkpoint(done)
    return bound


def _first_multipliers(
    network: Network, groups: Sequence[Stars], penalty: float
) -> tuple[_Terms, _Events]:
    """Split each node's penalty among the stars by what its triangles are worth to them."""
    n_events = network.n_nodes + network.n_edges
    events = np.concatenate([stars.events for stars in groups])
    worth = np.concatenate([stars.worth for stars in groups])
    pace = np.concatenate([stars.pace for stars in groups])
    totals = np.bincount(events, worth, n_events)[events]
    multipliers = np.divide(penalty * worth, totals, out=np.zeros(len(worth)), where=totals > 0)
    total_pace = np.maximum(np.bincount(events, pace, n_events), ROUNDING)
    return (
        _Terms(events, pace, multipliers, *np.zeros((2, len(events)))),
        _Events(total_pace, *np.zeros((5, n_events))),
    )


def _solve_stars(groups: Sequence[Stars], terms: _Terms, blur: float) -> float:
    minima, first = 0.0, 0
    for stars in groups:
        own = slice(first, first + len(stars.events))
        minima += stars.solve(terms.multipliers[own], terms.choices[own], blur)
        first = own.stop
    return minima


@kernel
def _tally(terms: _Terms, events: _Events, penalty: float, n_nodes: int) -> tuple[float, float]:
    """Sum the terms by event; return the multipliers' excess over the targets, and their size."""
    excess, size = 0.0, 0.0
    for event in range(len(events.totals)):
        events.totals[event] = events.consensus[event] = 0.0
    for term in range(len(terms.events)):
        events.totals[terms.events[term]] += terms.multipliers[term]
        events.consensus[terms.events[term]] += terms.pace[term] * terms.choices[term]
        size += abs(terms.multipliers[term])
    for event in range(len(events.totals)):
        events.consensus[event] /= events.pace[event]
        excess += max(0.0, events.totals[event] - penalty * (event < n_nodes))
    return excess, size


@kernel
def _climb(
    terms: _Terms, events: _Events, penalty: float, n_nodes: int, rate: float, warm_up: float
) -> None:
    """Raise a multiplier where its star chooses the event more than the others do."""
    for term in range(len(terms.events)):
        event = terms.events[term]
        dissent = terms.choices[term] - events.consensus[event]
        terms.momentum[term] += (1 - _MOMENTUM) * (dissent - terms.momentum[term])
        events.variance[event] += (1 - _MEMORY) * terms.pace[term] * dissent**2
    for event in range(len(events.steps)):
        # An event's terms share one step size, so their multipliers keep their sum.
        events.steps[event] = rate / (np.sqrt(events.variance[event] / warm_up) + 1e-3)
        events.variance[event] *= _MEMORY
        shortfall = penalty * (event < n_nodes) - events.totals[event]
        events.corrections[event] = shortfall / events.pace[event]
    for term in range(len(terms.events)):
        event = terms.events[term]
        move = events.steps[event] * terms.momentum[term] + events.corrections[event]
        terms.multipliers[term] += terms.pace[term] * move
