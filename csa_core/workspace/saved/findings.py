"""How each kind of finding is saved. The names here are part of the file format."""

import numpy as np

from csa_core.analysis.compare import Outcome
from csa_core.analysis.confidence.null_model import NullModel
from csa_core.analysis.confidence.stability import Stability
from csa_core.analysis.protection import Protection, Step
from csa_core.experiments.aftermath import Aftermath
from csa_core.influence.shared_neighbours import Crossing
from csa_core.influence.simulate import Estimate
from csa_core.workspace.saved.shapes import (
    ATTACK,
    FLAG,
    IDS,
    NODE_COUNTS,
    POSITIONS,
    REAL,
    TEXT,
    WHOLE,
    Shape,
    group,
    many,
    record,
)

_ARRAY = many(REAL, np.array)
_ESTIMATE = record(Estimate, mean=REAL, interval=group(low=REAL, high=REAL), trials=WHOLE)
_AFTERMATH = record(
    Aftermath, outcome=record(Outcome, result=ATTACK), attacked=_ESTIMATE, by_chance=_ESTIMATE
)

FINDINGS: dict[str, Shape] = {
    "floor": REAL,
    "protection": record(
        Protection,
        protected=IDS,
        recommended=IDS,
        attack=ATTACK,
        baseline=ATTACK,
        guarantee=REAL,
        proved_optimal=FLAG,
        steps=many(record(Step, budget=WHOLE, nodes=POSITIONS, alcc=REAL, proved_optimal=FLAG)),
    ),
    "stability": record(
        Stability, result=ATTACK, missing=REAL, trials=WHOLE, counts=NODE_COUNTS, note=TEXT
    ),
    "null_model": record(
        NullModel,
        result=ATTACK,
        alcc=_ARRAY,
        alcc_after=_ARRAY,
        triangles=REAL,
        edges_kept=REAL,
        lowest=_ARRAY,
        mean=_ARRAY,
        highest=_ARRAY,
        note=TEXT,
    ),
    "spread": group(intact=_ESTIMATE, attacks=many(_AFTERMATH, list)),
    "shared_neighbours": many(
        record(Crossing, shared=WHOLE, n_edges=WHOLE, simulated=_ESTIMATE), list
    ),
}
