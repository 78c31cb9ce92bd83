"""What a strategy returns."""

from dataclasses import dataclass

from csa_core.kernels.jit import Array


@dataclass(frozen=True)
class Plan:
    order: Array
    """The positions of the nodes to remove."""
    proved_alcc: float | None = None
    """The lowest ALCC that any attack can reach, if that was proved. ``order`` must reach it."""
    note: str = ""
    """A sentence for the user if anything was sampled or cut short."""
