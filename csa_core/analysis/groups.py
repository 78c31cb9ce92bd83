"""Groups of nodes, by an attribute or by community, and how an attack hits each."""

import numpy as np
import pandas as pd

from csa_core.analysis.communities import find_communities
from csa_core.network import Network
from csa_core.network.attributes import Grouping, grouping_by
from csa_core.snapshot import Snapshot


def communities_of(network: Network) -> Grouping:
    community = find_communities(network)
    return Grouping("Community", tuple(map(str, range(1, community.max() + 2))), community)


def useful_groupings(network: Network) -> list[Grouping]:
    """The attributes whose values nodes share. First comes the one with nearest √N groups."""
    groupings = (grouping_by(network, name) for name in network.attributes)
    useful = [one for one in groupings if 1 < len(one.names) <= 0.8 * network.n_nodes]
    return sorted(useful, key=lambda one: abs(np.log(len(one.names) ** 2 / network.n_nodes)))


def group_table(snapshot: Snapshot, grouping: Grouping, removed: str) -> pd.DataFrame:
    """Who is hit: a row for each group, indexed by its place, with the most removals first.

    ``removed`` heads the column that counts them. The mean LCC before is over all the nodes of
    a group, and the mean after is over its survivors, as with ALCC.
    """

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(grouping.group_of, values, len(grouping.names))

    n_left = total(snapshot.present).astype(int)
    n_removed = grouping.sizes - n_left
    if snapshot.problem.of_edges:  # an edge counts for the group of each end
        ends = grouping.group_of[snapshot.network.edge_ends[snapshot.result.order[: snapshot.step]]]
        hit = np.concatenate((ends[:, 0], ends[ends[:, 0] != ends[:, 1], 1]))
        n_removed = np.bincount(hit, minlength=len(n_left))
    table = pd.DataFrame(
        {
            "Group": grouping.names,
            "Nodes": grouping.sizes,
            removed: n_removed,
            "Stranded": total(snapshot.stranded).astype(int),
            "Mean LCC before": total(snapshot.problem.lcc) / grouping.sizes,
            "Mean LCC after": total(snapshot.lcc) / np.where(n_left, n_left, np.nan),
        }
    )
    return table.sort_values(removed, ascending=False, kind="stable")
