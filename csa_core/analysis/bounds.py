"""A proved lower bound on the ALCC that any attack can reach."""

from collections.abc import Hashable, Iterable

from csa_core.checks import real_number
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.proofs import prove_lower_bound


def lower_bound(
    net: Network, k: int | str, time_limit: float = 10, protected: Iterable[Hashable] = ()
) -> float:
    """A proved lower bound: no removal of at most ``k`` unprotected nodes takes ALCC below it.

    Parameters
    ----------
    net : Network
    k : int or str
        A count of nodes, or a share such as ``"5%"``.
    time_limit : float
        Seconds to spend. More time lets the bound come closer to the best attack.
    protected : iterable of ids
        Nodes that cannot fail.

    Returns
    -------
    float

    Notes
    -----
    The bound is valid whenever the search stops, and the search returns early once it stops
    improving. Where a moment of exact search succeeds, the bound is the optimum itself.

    Examples
    --------
    >>> clique = Network.from_edges([(u, v) for u in range(5) for v in range(u)])
    >>> round(lower_bound(clique, 2), 6), lower_bound(clique, 3)
    (1.0, 0.0)
    """
    time_limit = real_number(time_limit, "The time limit")
    return prove_lower_bound(Problem.checked(net, k, protected, time_limit=time_limit))
