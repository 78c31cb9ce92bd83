"""What repair and reinforcement share: the user's candidates, and how new edges are told."""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
import pandas as pd

from csa_core.analysis.record import Analysis, Found, Scenario
from csa_core.analysis.sentences import percent
from csa_core.clusterings import UNWEIGHTED
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.replay import Left
from csa_core.network import Network, Origin, build_network
from csa_core.network.edge_names import pair_name, pair_positions, resolve_pairs, unknown_pairs
from csa_core.network.names import by_id
from csa_core.network.places import kilometres, on_the_globe
from csa_core.words import counted, listed

NewEdges = Annotated[Array, "pairs"]
"""An (M, 2) array of positions. A saved analysis checks them against its network."""
FORMATS = {"ALCC after": ".4f", "Gain": "+.5f", "Length (km)": ".0f"}


@dataclass(frozen=True)
class Remedy(Analysis[Found]):
    """A question of which edges to add."""

    is_stored = True

    budget: int
    candidates: str
    """Pairs as the user typed them; empty if any pair will do."""
    max_km: float
    """0 for no limit."""

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return super().applies(scenario) and scenario.problem.coefficient is UNWEIGHTED

    def limits(self, network: Network) -> tuple[Array | None, float | None]:
        pairs, unknown = resolve_pairs(network, [self.candidates])
        if unknown:
            raise InputError(f"Among the candidates: {unknown_pairs(network, unknown)}")
        return pairs if self.candidates.strip() else None, self.max_km or None

    @property
    def limits_note(self) -> str:
        limits = ["are among your candidates"] * bool(self.candidates.strip())
        limits += [f"are at most {self.max_km:,g} km long"] * bool(self.max_km)
        return f"New edges {' and '.join(limits)}. " * bool(limits) + "Clustering is unweighted."


def given_candidates(network: Network, candidates: Any) -> Array | None:
    """A program's pairs of ids, or the first two columns of its table."""
    if candidates is None:
        return None
    pairs = (
        candidates.iloc[:, :2]
        if hasattr(candidates, "iloc") and candidates.ndim == 2
        else candidates
    )
    return pair_positions(network, pairs, "candidates")


def candidates_text(listed_in: Network) -> str:
    """The edges of a table of candidates, as ``Remedy`` takes them."""
    names = [
        by_id(node) if re.search(r"[\t\n\r~\"]", str(node)) else str(node)
        for node in listed_in.nodes
    ]
    return "\n".join(f"{names[u]}\t{names[v]}" for u, v in listed_in.edge_array().tolist())


def ids_of(network: Network, pairs: Array) -> list[tuple[Hashable, ...]]:
    return [tuple(network.ids(pair)) for pair in pairs.tolist()]


def names_of(network: Network, pairs: Array, most: int = 5) -> str:
    first = [pair_name(network, pair) for pair in pairs[:most]]
    return listed(first + [""] * (len(pairs) - len(first)), most)


def edge_table(network: Network, pairs: Array, **figures: Any) -> pd.DataFrame:
    ends = {
        name: [*map(str, network.ids(one))]
        for name, one in zip(("End", "Other end"), pairs.T.tolist(), strict=True)
    }
    points = on_the_globe(network)
    return pd.DataFrame(
        {
            "Rank": np.arange(1, len(pairs) + 1),
            "New edge": [pair_name(network, pair) for pair in pairs],
            **({} if points is None else {"Length (km)": kilometres(points, pairs)}),
            **figures,
            **ends,
        }
    )


def changed(network: Network, pairs: Array, how: str, gone: Array, failed: Array) -> Network:
    """The network with the pairs, less the ``gone`` nodes and the ``failed`` edges."""
    name, notes = network.origin.name, [f"Made from {network.origin.name}: {how}."]
    if network.weights or network.is_directed_data:
        notes.append("Weights and direction are left out, as the new edges have none.")
    edges = np.concatenate((np.delete(network.edge_ends, failed, axis=0), pairs))
    whole = build_network(
        network.nodes, edges, labels=network.labels, attributes=network.attributes
    )
    origin = Origin(
        f"{name} + {counted(len(pairs), 'edge')}", (), tuple(notes), network.origin.credit
    )
    return replace(whole.drop_positions(gone), origin=origin)


def sparse_share(before: Left, after: Left) -> str:
    """How much of a gain is had by the nodes that were left with one or two neighbours."""
    gains = (after.lcc - before.lcc)[before.present]
    if gains.sum() <= TIE:
        return ""
    is_sparse = np.isin(before.degrees[before.present], (1, 2))
    share, count = gains[is_sparse].sum() / gains.sum(), int(np.sum(gains[is_sparse] > TIE))
    if share <= TIE:
        return "None of the gain comes from nodes with one or two neighbours."
    part = "The whole gain" if share >= 1 - TIE else f"{percent(share).capitalize()} of the gain"
    return f"{part} comes from {counted(count, 'node')} with one or two neighbours."
