"""Raise the floor by moving the stars' charges until the stars agree on what is removed.

For any charges and any fee, every set R of at most k removed nodes has

    LCC sum + fee × |R|  ≥  Σ stars' minima − Σ events max(0, charged − due)

where an event's ``due`` is the fee for a node and 0 for an edge. The ascent only picks good
charges. Each floor that it reports is this inequality evaluated afresh, less a margin for rounding.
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
"""About how far an event's charges move in one step, as a share of the first fee."""
_BLUR, _FEE_RATE = 0.2, 0.5
"""As shares of that rate."""
_MOMENTUM, _MEMORY = 0.8, 0.99


class _Terms(NamedTuple):
    events: Array
    pace: Array
    charges: Array
    choices: Array
    momentum: Array


class _Events(NamedTuple):
    pace: Array
    """The sum over the event's terms, like ``charged``."""
    charged: Array
    consensus: Array
    """How far the stars choose the event on average."""
    variance: Array
    steps: Array
    top_ups: Array


def floor_from(constant: float, fee: float, k: int, n_nodes: int) -> float:
    """The least ALCC after at most k removals, if LCC sum + fee × removals ≥ ``constant``.

    The ratio only rises or only falls with the number of removals, so 0 and k are the extremes.

    >>> floor_from(8.0, 3.0, 2, 10)
    0.25
    """
    if k >= n_nodes:
        return 0.0
    return max(0.0, min(constant / n_nodes, (constant - fee * k) / (n_nodes - k)))


def ascend(
    network: Network, groups: Sequence[Stars], k: int, fee: float, n_steps: int, deadline: Deadline
) -> float:
    """The highest floor met in ``n_steps`` steps, or in fewer if time is short.

    ``groups`` hold the star of every node that is in a triangle. ``fee`` is a first guess.
    """
    n_nodes, n_stars, unit = network.n_nodes, int(np.count_nonzero(network.lcc)), fee
    terms, events = _first_charges(network, groups, fee)
    clock, floor = Deadline(deadline.left), 0.0
    step, done, pressure, pressure_variance = 0, 0.0, 0.0, 0.0
    while done < 1:
        rate = _FIRST_RATE * (_LAST_RATE / _FIRST_RATE) ** done
        with pause(at=done):
            minima = _solve_stars(groups, terms, _BLUR * rate * unit)
        overcharged, size = _tally(terms, events, fee, n_nodes)
        constant = minima - overcharged - ROUNDING * (size + 4 * n_stars)
        floor = max(floor, floor_from(constant, fee, k, n_nodes))
        step += 1

        # The fee rises while the stars remove more than k nodes. Like the charges, it follows
        # Adam's rule: the recent mean of the gradient, divided by the gradient's usual size.
        warm_up = 1 - _MEMORY**step
        overspend = events.consensus[:n_nodes].sum() / k - 1
        pressure += (1 - _MOMENTUM) * (overspend - pressure)
        pressure_variance += (1 - _MEMORY) * (overspend**2 - pressure_variance)
        rise = _FEE_RATE * rate * pressure / ((pressure_variance / warm_up) ** 0.5 + 1e-3)
        fee = max(fee * float(np.exp(rise)), floor)
        _climb(terms, events, fee, n_nodes, rate * unit, warm_up)
        done = max(step / n_steps, clock.used)
        checkpoint(done)
    return floor


def _first_charges(network: Network, groups: Sequence[Stars], fee: float) -> tuple[_Terms, _Events]:
    """Split each node's fee among the stars by what its triangles are worth to them."""
    n_events = network.n_nodes + network.n_edges
    events = np.concatenate([stars.events for stars in groups])
    worth = np.concatenate([stars.worth for stars in groups])
    pace = np.concatenate([stars.pace for stars in groups])
    totals = np.bincount(events, worth, n_events)[events]
    charges = np.divide(fee * worth, totals, out=np.zeros(len(worth)), where=totals > 0)
    total_pace = np.maximum(np.bincount(events, pace, n_events), ROUNDING)
    return (
        _Terms(events, pace, charges, *np.zeros((2, len(events)))),
        _Events(total_pace, *np.zeros((5, n_events))),
    )


def _solve_stars(groups: Sequence[Stars], terms: _Terms, blur: float) -> float:
    minima, first = 0.0, 0
    for stars in groups:
        own = slice(first, first + len(stars.events))
        minima += stars.solve(terms.charges[own], terms.choices[own], blur)
        first = own.stop
    return minima


@kernel
def _tally(terms: _Terms, events: _Events, fee: float, n_nodes: int) -> tuple[float, float]:
    """Sum the terms by event; return the charges beyond what is due, and the size of all."""
    overcharged, size = 0.0, 0.0
    for event in range(len(events.charged)):
        events.charged[event] = events.consensus[event] = 0.0
    for term in range(len(terms.events)):
        events.charged[terms.events[term]] += terms.charges[term]
        events.consensus[terms.events[term]] += terms.pace[term] * terms.choices[term]
        size += abs(terms.charges[term])
    for event in range(len(events.charged)):
        events.consensus[event] /= events.pace[event]
        overcharged += max(0.0, events.charged[event] - fee * (event < n_nodes))
    return overcharged, size


@kernel
def _climb(
    terms: _Terms, events: _Events, fee: float, n_nodes: int, rate: float, warm_up: float
) -> None:
    """Charge more where a star chooses an event more than the others do, and less elsewhere."""
    for term in range(len(terms.events)):
        event = terms.events[term]
        dissent = terms.choices[term] - events.consensus[event]
        terms.momentum[term] += (1 - _MOMENTUM) * (dissent - terms.momentum[term])
        events.variance[event] += (1 - _MEMORY) * terms.pace[term] * dissent**2
    for event in range(len(events.steps)):
        # An event's terms share one step size, so their charges keep adding up to its due.
        events.steps[event] = rate / (np.sqrt(events.variance[event] / warm_up) + 1e-3)
        events.variance[event] *= _MEMORY
        shortfall = fee * (event < n_nodes) - events.charged[event]
        events.top_ups[event] = shortfall / events.pace[event]
    for term in range(len(terms.events)):
        event = terms.events[term]
        move = events.steps[event] * terms.momentum[term] + events.top_ups[event]
        terms.charges[term] += terms.pace[term] * move
