"""Tell when a network leaves an attack nothing to find."""

from csa_core.analysis.sentences import nothing_to_attack
from csa_core.network import Network


def why_no_attack(network: Network) -> str:
    """Why no node is more critical than another; empty if an attack is worth running.

    >>> why_no_attack(Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)]))
    ''
    """
    return nothing_to_attack(network) if network.n_triangles == 0 else complete_warning(network)


def complete_warning(network: Network) -> str:
    """What to say of a network in which every pair is linked; empty for any other."""
    if not network.is_complete:
        return ""
    return (
        "This network is complete: every pair of nodes is linked, so its ALCC is 1 and tells "
        "nothing. All nodes are alike, and none is more critical than another."
    ) + (" Set a cut-off to keep only the stronger pairs." if network.weights else "")
