"""Lesson 2, random failure: what each possible single removal does to ALCC."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.loss import intact_losses
from csa_core.network import Network

_N_BINS = 40


class Bars(NamedTuple):
    """A histogram of changes in ALCC. No bar mixes rises with falls."""

    centres: Array
    counts: Array
    width: float


class SingleFailures(NamedTuple):
    changes: Array
    """For each node, ALCC without it minus ALCC with it."""
    n_rises: int
    n_falls: int
    bars: Bars
    """Without the nodes that change nothing."""
    worst: int
    best: int
    n_fragile: int
    """Nodes with exactly two neighbours, which are linked."""

    @property
    def n_unchanged(self) -> int:
        return len(self.changes) - self.n_rises - self.n_falls

    @property
    def mean_change(self) -> Fraction:
        """The mean of ``changes``, free of rounding.

        Over the failures of its neighbours, a node's LCC averages what it was, unless it
        has just two: then either failure takes its LCC to 0.
        """
        n_nodes = len(self.changes)
        return Fraction(-2 * self.n_fragile, max(n_nodes * (n_nodes - 1), 1))


def single_failures(network: Network) -> SingleFailures:
    """Every single removal, at about the cost of one pass over the edges.

    >>> kite = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    >>> failures = single_failures(kite)
    >>> failures.n_rises, failures.n_falls, str(failures.mean_change)
    (1, 3, '-1/3')
    """
    losses = intact_losses(network)
    excess = network.alcc - losses
    changes = np.where(np.abs(excess) > TIE, excess, 0.0) / max(network.n_nodes - 1, 1)
    return SingleFailures(
        changes,
        int(np.count_nonzero(changes > 0)),
        int(np.count_nonzero(changes < 0)),
        _bars(changes[changes != 0]),
        int(changes.argmin()),
        int(changes.argmax()),
        int(np.count_nonzero((network.degrees == 2) & (network.lcc > 0))),
    )


def _bars(changes: Array) -> Bars:
    width = float(np.ptp(np.append(changes, 0.0))) / _N_BINS or 1 / _N_BINS
    bins, counts = np.unique(np.floor(changes / width).astype(np.int8), return_counts=True)
    return Bars((bins + 0.5) * width, counts, width)


def change_text(change: float) -> str:
    """A change to three significant digits, never as a power of ten.

    >>> change_text(-0.0000012345), change_text(0.25), change_text(0)
    ('−0.00000123', '+0.25', '0')
    """
    digits = np.format_float_positional(abs(change), 3, fractional=False, trim="-")
    return ("+" if change > 0 else "−" if change < 0 else "") + digits
