"""Raise the floor by Lagrangian ascent: charge the stars until they agree on what is removed.

For any charges and any fee, every set R of removed nodes has

    LCC sum + fee × |R|  ≥  Σ stars' minima + Σ events min(0, due − charged)

where ``due`` is the fee for a node and 0 for an edge. The ascent only picks good charges;
each floor it reports is this inequality evaluated afresh, less a margin for rounding.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.network import Network
from csa_core.search.deadline import Deadline
from csa_core.search.star_minima import Minima, new_minima, solve_stars
from csa_core.search.stars import Stars
from csa_core.work.progress import checkpoint, pause, run_in_slices

ROUNDING = 1e-9
"""Bounds the relative error of a sum of millions of doubles."""
_FIRST_RATE, _LAST_RATE = 0.2, 0.003
_MOMENTUM, _MEMORY = 0.9, 0.99
_BLUR, _FEE_RATE = 0.2, 0.2
"""As shares of the rate, which is about how far an event's charges move in one step."""


class Ascent(NamedTuple):
    floor: float
    fee: float
    usage: Array
    """By node: how far the stars chose to remove it, towards the end."""


class _Point(NamedTuple):
    charges: Array
    momentum: Array
    scales: Array
    scale_momentum: Array
    n_views: Array
    """By event, like the rest: how many terms it has, or 1 if none."""
    consensus: Array
    variance: Array
    steps: Array
    charged: Array
    top_ups: Array


def floor_from(constant: float, fee: float, k: int, n_nodes: int) -> float:
    """The least ALCC after at most k removals, if LCC sum + fee × removals ≥ ``constant``.

    The ratio is monotone in the number of removals, so the two ends suffice.

    >>> floor_from(8.0, 3.0, 2, 10)
    0.25
    """
    if k >= n_nodes:
        return 0.0
    return max(0.0, min(constant / n_nodes, (constant - fee * k) / (n_nodes - k)))


def ascend(
    network: Network, stars: Stars, k: int, fee: float, n_steps: int, deadline: Deadline
) -> Ascent:
    """The highest floor met in ``n_steps`` steps, or in fewer and quicker ones if time is short."""
    n_nodes, minima = network.n_nodes, new_minima(stars)
    point = _first_point(network, stars, fee)
    clock, floor, usage = Deadline(deadline.left), 0.0, np.zeros(n_nodes)
    step, done, pressure, pressure_variance = 0, 0.0, 0.0, 0.0
    while done < 1:
        rate = _FIRST_RATE * (_LAST_RATE / _FIRST_RATE) ** done
        with pause(at=done):
            constant = _evaluate(stars, minima, point, fee, n_nodes, rate * _BLUR)
        floor = max(floor, floor_from(constant, fee, k, n_nodes))
        usage += (point.consensus[:n_nodes] - usage) * 0.05
        step += 1

        # Adam's rule, here for the fee and in the kernel for the charges.
        warm_up = 1 - _MEMORY**step
        overspend = point.consensus[:n_nodes].sum() / k - 1
        pressure += (1 - _MOMENTUM) * (overspend - pressure)
        pressure_variance += (1 - _MEMORY) * (overspend**2 - pressure_variance)
        rise = _FEE_RATE * rate * pressure / ((pressure_variance / warm_up) ** 0.5 + 1e-3)
        fee = max(fee * float(np.exp(rise)), floor)
        _climb(stars, minima, point, fee, n_nodes, rate, warm_up)
        done = max(step / n_steps, clock.used)
        checkpoint(done)
    return Ascent(floor, fee, usage)


def _first_point(network: Network, stars: Stars, fee: float) -> _Point:
    """Split each node's fee among its stars by what its triangles are worth to them."""
    n_events = network.n_nodes + network.n_edges
    worth = stars.shared * np.repeat(stars.per_pair[stars.degrees], np.diff(stars.term_ptr))
    totals = np.bincount(stars.events, worth, n_events)[stars.events]
    return _Point(
        np.divide(fee * worth, totals, out=np.zeros(len(worth)), where=totals > 0),
        np.zeros(len(worth)),
        np.ones(len(stars.degrees)),
        np.zeros(len(stars.degrees)),
        np.maximum(np.bincount(stars.events, minlength=n_events), 1.0),
        *np.zeros((5, n_events)),
    )


def _evaluate(
    stars: Stars, minima: Minima, point: _Point, fee: float, n_nodes: int, blur: float
) -> float:
    """The right-hand side of the inequality, rounded down. Also fills in the consensus."""
    run_in_slices(
        lambda star: solve_stars(stars, minima, point.charges, point.scales, blur, star),
        len(point.scales),
    )
    overcharged, size = _tally(stars, minima, point, fee, n_nodes)
    return float(minima.values.sum()) - overcharged - ROUNDING * (size + 4 * len(point.scales))


@kernel
def _tally(
    stars: Stars, minima: Minima, point: _Point, fee: float, n_nodes: int
) -> tuple[float, float]:
    """How far events are charged beyond their due, and the total size of the charges."""
    overcharged, size = 0.0, 0.0
    for event in range(len(point.charged)):
        point.charged[event] = point.consensus[event] = 0.0
    for term in range(len(stars.events)):
        point.charged[stars.events[term]] += point.charges[term]
        point.consensus[stars.events[term]] += minima.choices[term]
        size += abs(point.charges[term])
    for event in range(len(point.charged)):
        point.consensus[event] /= point.n_views[event]
        overcharged += max(0.0, point.charged[event] - fee * (event < n_nodes))
    return overcharged, size


@kernel
def _climb(
    stars: Stars,
    minima: Minima,
    point: _Point,
    fee: float,
    n_nodes: int,
    rate: float,
    warm_up: float,
) -> None:
    """Charge more where a star chooses an event more than the others do, and less elsewhere."""
    for term in range(len(stars.events)):
        event = stars.events[term]
        dissent = minima.choices[term] - point.consensus[event]
        point.momentum[term] += (1 - _MOMENTUM) * (dissent - point.momentum[term])
        point.variance[event] += (1 - _MEMORY) * dissent**2
    for event in range(len(point.steps)):
        # An event's terms share one step size, so their charges keep adding up to its due.
        point.steps[event] = rate / (np.sqrt(point.variance[event] / warm_up) + 1e-3)
        point.variance[event] *= _MEMORY
        shortfall = fee * (event < n_nodes) - point.charged[event]
        point.top_ups[event] = shortfall / point.n_views[event]
    for term in range(len(stars.events)):
        event = stars.events[term]
        point.charges[term] += point.steps[event] * point.momentum[term] + point.top_ups[event]
    for star in range(len(point.scales)):
        drift = minima.estimates[star] - point.scale_momentum[star]
        point.scale_momentum[star] += (1 - _MOMENTUM) * drift
        point.scales[star] = min(max(point.scales[star] + rate * point.scale_momentum[star], 0), 1)
