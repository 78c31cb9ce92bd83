"""What a strategy is given and what it returns."""

from dataclasses import dataclass

from csa_core.kernels.jit import Array
from csa_core.network import Network


@dataclass(frozen=True)
class Request:
    """A checked request: ``k`` is at least 1 and at most the number of allowed nodes."""

    network: Network
    k: int
    allowed: Array
    """True for each node that may be removed."""
    seed: int = 0
    time_limit: float | None = None


@dataclass(frozen=True)
class Plan:
    """The positions of the nodes to remove, in order."""

    order: Array
    proved_optimal: bool = False
    note: str = ""
    """A sentence for the user if anything was sampled or cut short."""
