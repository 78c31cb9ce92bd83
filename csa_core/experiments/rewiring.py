"""The paper's spread experiment: rewire the torus, and watch clustering and spread."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd

from csa_core.analysis.sections import Table
from csa_core.analysis.sentences import before_and_after
from csa_core.analysis.spread import cells
from csa_core.datasets.generators import generate
from csa_core.influence.models import Contagion
from csa_core.influence.simulate import Estimate, simulate
from csa_core.work.progress import part, pause

SIDE, HOPS = 100, 3
LEVELS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8)

CASCADE = Contagion("ic", probability=0.06)
THRESHOLD = Contagion("lt")
COMPLEX = Contagion("complex", r=6, with_neighbours=True)

# Threshold trials are cheap and vary widely; those of a complex contagion are the reverse.
_TRIALS = {"ic": 1000, "lt": 20_000, "complex": 200}
_VERBS = {1: "grows", -1: "shrinks", 0: "shows no clear change"}


@dataclass(frozen=True)
class Sweep:
    """One model's spread at each of the rewiring ``LEVELS``."""

    contagion: Contagion
    alcc: tuple[float, ...]
    reached: tuple[Estimate, ...]

    @property
    def trend(self) -> int:
        """1 if spread is clearly higher on the most rewired torus, -1 if clearly lower, else 0."""
        return self.reached[-1].compared_with(self.reached[0])

    @property
    def finding(self) -> str:
        first, last = self.reached[0].rounded, self.reached[-1].rounded
        return f"{_VERBS[self.trend]}, from {first} to {last} nodes"

    @property
    def clustering(self) -> str:
        return "ALCC falls from {} to {}".format(*before_and_after(self.alcc[0], self.alcc[-1]))


def answer(sweeps: Sequence[Sweep]) -> str:
    """What happens to each model's spread as clustering falls."""
    clauses = [
        f"{verb} for {' and '.join(names)}"
        for trend, verb in _VERBS.items()
        if (names := [one.contagion.title.lower() for one in sweeps if one.trend == trend])
    ]
    return f"As {sweeps[0].clustering}, spread {', and '.join(clauses)}."


def sweep_table(sweeps: Sequence[Sweep]) -> Table:
    rows = [
        {
            "Model": one.contagion.title,
            "Share rewired": level,
            "ALCC": alcc,
            **cells("Reached", reached),
        }
        for one in sweeps
        for level, alcc, reached in zip(LEVELS, one.alcc, one.reached, strict=True)
    ]
    formats = dict.fromkeys(rows[0], ".1f") | {"ALCC": ".3f"}
    notes = [
        f"{one.contagion.title}: {one.reached[0].trials:,} trials, each from {one.contagion.start}."
        for one in sweeps
    ]
    frame = partial(pd.DataFrame, rows)
    return Table("spread-rewiring", "Nodes reached on each grid", frame, formats, notes=notes)


def sweep(contagion: Contagion, seed: int = 0, side: int = SIDE) -> Sweep:
    """Simulate a model on one torus per level, each with the same number of edges."""
    alcc, reached = [], []
    for done, level in enumerate(LEVELS):
        text = f"{contagion.title}, {level:.0%} of edges rewired"
        with part(done, len(LEVELS), text):
            with pause():
                torus = generate("torus", seed, side=side, hops=HOPS, p=level)
                alcc.append(torus.alcc)
            reached.append(simulate(torus, contagion, _TRIALS[contagion.model], seed))
    return Sweep(contagion, tuple(alcc), tuple(reached))
