"""All steps of an attack as changes to its residual picture, which ``timeline.js`` replays."""

from typing import Any
from uuid import uuid4

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.measures.fall import is_stranded
from csa_core.measures.replay import changes_by_step
from csa_core.network.edge_names import find_edges
from csa_core.snapshot import Snapshot
from csa_core.views.attack_drawings import close_up
from csa_core.views.canvas import Geometry, is_drawn_singly
from csa_core.views.edge_marks import among, marked_edges
from csa_core.views.encoding import Encoding
from csa_core.views.marks import MARKS, PROTECTED, REMOVED, STRANDED
from csa_core.views.scene import Scene

MOST_STEPS, MOST_CHANGES = 5000, 150_000


def can_replay(base: Scene | Geometry, result: AttackResult) -> bool:
    """Beyond these limits, each step is drawn by the server."""
    network, order = result.network, result.order
    return (
        (isinstance(base, Scene) or is_drawn_singly(network))
        and 0 < len(order) <= MOST_STEPS
        and network.degrees[result.items.nodes_at(order)].sum() <= MOST_CHANGES
    )


def timeline(base: Scene | Geometry, result: AttackResult, encoding: Encoding) -> dict[str, Any]:
    """Each node that ever changes is also listed at step 0."""
    problem, network, last = result.problem, result.network, Snapshot(result, len(result.order))
    rows = changes_by_step(problem, result.order)
    rows = rows[np.isin(rows[:, 1], base.nodes)]
    first = np.unique(rows[:, 1]).astype(int)
    rows = np.vstack(
        (np.array((0 * first, first, network.degrees[first], problem.lcc[first])).T, rows)
    )
    (steps, nodes, degrees), lcc = rows[:, :3].T.astype(int), rows[:, 3]
    was, ranks = problem.lcc[nodes], last.node_ranks[nodes]
    cases = {
        PROTECTED: np.isin(nodes, () if problem.of_edges else problem.protected),
        REMOVED: (ranks > 0) & (ranks <= steps),
        STRANDED: is_stranded(was, degrees),
    }
    columns = {
        "steps": steps,
        "nodes": np.searchsorted(base.nodes, nodes),
        "marks": np.select(list(cases.values()), [MARKS.index(mark) for mark in cases]),
        "shades": encoding.shades_at(was, lcc) if encoding.shades_at else encoding.shades[nodes],
        "degrees": degrees,
        "lcc": np.rint(1000 * lcc),
        "failed": result.order[: len(result.order) * problem.of_edges],
    }
    found: dict[str, Any] = {name: values.astype(int).tolist() for name, values in columns.items()}
    if isinstance(base, Scene):
        found["edges"] = close_up(base, Snapshot(result, 0), encoding, intact=False)["edges"]
        found["rows"] = find_edges(network, base.nodes[base.edges]).tolist()
        found |= {"palette": encoding.palette, "nFaded": encoding.n_faded}
    return found | {
        "id": uuid4().hex,
        "markStyles": [mark._asdict() for mark in MARKS],
        "lines": among(marked_edges(last, intact=False), base.nodes)[0],
        "alcc": result.curves.alcc.round(4).tolist(),
    }
