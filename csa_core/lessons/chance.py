"""The lesson on random failure: what each possible single removal does to ALCC."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.lessons.quiz import Quiz
from csa_core.measures.highest import TIE
from csa_core.measures.loss import intact_losses
from csa_core.network import Network

MOST_DRAWS = 100_000
_N_BINS = 40


class Histogram(NamedTuple):
    """A histogram of changes in ALCC. No bar mixes rises with falls."""

    centres: Array
    counts: Array
    width: float


class SingleFailures(NamedTuple):
    changes: Array
    """For each node, ALCC without it minus ALCC with it."""
    n_rises: int
    n_falls: int
    bars: Histogram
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


class Draws(NamedTuple):
    """A run of random failures, each of one node in the whole network."""

    seed: int = 0
    n_draws: int = 0

    def more(self, count: int) -> "Draws":
        """A new run takes a fresh seed, so that each student draws other nodes."""
        seed = self.seed if self.n_draws else int(np.random.default_rng().integers(10**6))
        return Draws(seed, min(self.n_draws + count, MOST_DRAWS))

    def nodes(self, n_nodes: int) -> Array:
        return np.random.default_rng(self.seed).integers(n_nodes, size=self.n_draws)

    def __str__(self) -> str:
        return f"{self.seed}.{self.n_draws}"


def read_draws(text: str) -> Draws:
    """The draws whose ``str`` this is."""
    seed, n_draws = map(int, text.split("."))
    if seed < 0 or not 0 <= n_draws <= MOST_DRAWS:
        raise ValueError(text)
    return Draws(seed, n_draws)


def mean_quiz(failures: SingleFailures) -> Quiz:
    falls = failures.mean_change < 0
    return Quiz(
        "On average, what does that do to ALCC?",
        ("It rises", "It stays the same", "It falls"),
        ["It falls" if falls else "It stays the same"],
        f"On average ALCC {'falls' if falls else 'stays the same'}.",
    )


def arithmetic(network: Network, failures: SingleFailures, node: int) -> str:
    """How one failure changes the sum of all LCCs, of which ALCC is the average.

    >>> kite = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    >>> arithmetic(kite, single_failures(kite), 3)
    "Its own LCC, 0, leaves the average, and its neighbours' LCCs change by +0.667 in all."
    """
    own = float(network.lcc[node])
    others = failures.changes[node] * (network.n_nodes - 1) - network.alcc + own
    return (
        f"Its own LCC, {change_text(own).lstrip('+')}, leaves the average, and its neighbours' "
        f"LCCs change by {change_text(round(others, 10))} in all."
    )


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


def _bars(changes: Array) -> Histogram:
    width = float(np.ptp(np.append(changes, 0.0))) / _N_BINS or 1 / _N_BINS
    bins, counts = np.unique(np.floor(changes / width).astype(np.int8), return_counts=True)
    return Histogram((bins + 0.5) * width, counts, width)


def change_text(change: float) -> str:
    """A change to three significant digits, never as a power of ten.

    >>> change_text(-0.0000012345), change_text(0.25), change_text(0)
    ('−0.00000123', '+0.25', '0')
    """
    digits = np.format_float_positional(abs(change), 3, fractional=False, trim="-")
    return ("+" if change > 0 else "−" if change < 0 else "") + digits
