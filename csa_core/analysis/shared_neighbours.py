"""Do shared friends help news reach a friend?"""

from dataclasses import dataclass, replace
from functools import lru_cache, partial

import pandas as pd

from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.results import ResultKey
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series, Table
from csa_core.analysis.spread import INTERVALS, cells, estimates
from csa_core.influence.shared_neighbours import Crossing, bare_crossings, bound, crossings
from csa_core.problem import Problem
from csa_core.words import counted

_bare = lru_cache(16)(bare_crossings)


@dataclass(frozen=True)
class SharedNeighbours(Analysis[list[Crossing]]):
    name, activity, is_stored = "shared_neighbours", "Simulating", True
    needs_triangles = False

    shared: int = 2

    def key(self, scenario: Scenario) -> ResultKey:
        """One simulation serves every number of shared friends."""
        return ResultKey(self.name, Problem(scenario.network, 0, seed=scenario.problem.seed))

    def run(self, scenario: Scenario) -> list[Crossing]:
        _bare(scenario.problem.seed)  # here, where progress is shown
        return crossings(scenario.network, scenario.problem.seed)

    def describe(self, scenario: Scenario, found: list[Crossing]) -> Section:
        bare, name = _bare(scenario.problem.seed), scenario.network.origin.name
        places = {"No other paths": bare, "Your network": found}
        friends = counted(self.shared, "shared friend")
        yours = (
            f"; on {name} it is {c.simulated.mean:.1%}" for c in found if c.shared == self.shared
        )
        shared: list[float] = [one.shared for one in bare]
        line = Points(shared, [bound(one.shared) for one in bare], ["at least"] * len(bare))
        series = [Series("The bound", "chance", line), *map(_markers, "01", places.items())]
        notes = [
            f"With no other paths the bound is exact, so the {bare[0].simulated.trials:,} trials "
            f"scatter on both sides of it. {INTERVALS}",
            *(
                f"Your network: the mean over all such edges, in {one.simulated.trials:,} trials."
                for one in found[:1]
            ),
        ]
        x, y = Axis("Shared neighbours, j"), Axis("Chance of being reached", ".1%")
        formats = dict.fromkeys(["Bound", *cells("Chance", bare[0].simulated)], ".3f")
        return Section(
            "Do shared friends help news reach a friend?",
            f"With {friends} the chance is at least {bound(self.shared):.1%}{''.join(yours)}.",
            ["Whoever hears your news tells each friend with chance ½. Will a given friend hear?"],
            charts=[Chart("bound", "lines", series, x, y, notes=notes, highlight=self.shared)],
            tables=[
                Table(
                    "shared-neighbours",
                    "Chance by shared neighbours",
                    partial(_table, places),
                    formats,
                )
            ],
        )


def _markers(style: str, place: tuple[str, list[Crossing]]) -> Series:
    name, found = place
    series = estimates(f"Simulated: {name.lower()}", style, [one.simulated for one in found])
    points = Points([one.shared for one in found], series.points.y, [name] * len(found))
    return replace(series, points=points, solid_markers=[style == "1"] * len(found))


def _table(places: dict[str, list[Crossing]]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Simulated on": name,
            "Shared neighbours": one.shared,
            "Such edges": one.n_edges,
            "Bound": bound(one.shared),
            **cells("Chance", one.simulated),
        }
        for name, found in reversed(places.items())
        for one in found
    )
