"""What a workspace knows of a network without opening it."""

from __future__ import annotations

from typing import NamedTuple

from csa_core.datasets.recipe import Recipe
from csa_core.workspace.study import Study


class Entry(NamedTuple):
    id: str
    name: str
    recipe: Recipe
    n_nodes: int = 0
    n_edges: int = 0
    damage: str = ""
    """Why it cannot be opened, if it cannot."""

    @classmethod
    def of(cls, study: Study) -> Entry:
        return cls(study.id, study.name, study.recipe, study.network.n_nodes, study.network.n_edges)
