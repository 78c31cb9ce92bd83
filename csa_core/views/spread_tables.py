"""The results of spread as plain numbers, for a spreadsheet."""

from collections.abc import Sequence

import pandas as pd

from csa_core.experiments.aftermath import Aftermath
from csa_core.experiments.rewiring import LEVELS, Sweep
from csa_core.influence.shared_neighbours import Crossing, bound
from csa_core.influence.simulate import Estimate


def sweep_table(sweeps: Sequence[Sweep]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Model": sweep.contagion.title,
            "Share rewired": level,
            "ALCC": alcc,
            **_cells("Reached", reached),
        }
        for sweep in sweeps
        for level, alcc, reached in zip(LEVELS, sweep.alcc, sweep.reached, strict=True)
    )


def aftermath_table(intact: Estimate, rows: Sequence[Aftermath]) -> pd.DataFrame:
    alcc = rows[0].outcome.result.network.alcc
    before = {"Strategy": "No attack", "Removed": 0, "ALCC": alcc, **_cells("Reached", intact)}
    after = (
        {
            "Strategy": row.outcome.title,
            "Removed": row.n_removed,
            "ALCC": row.outcome.final_alcc,
            **_cells("Reached", row.attacked),
            **_cells("If removed at random", row.by_chance),
        }
        for row in rows
    )
    return pd.DataFrame([before, *after])


def crossing_table(bare: Sequence[Crossing], on_network: Sequence[Crossing]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Simulated on": where,
            "Shared neighbours": crossing.shared,
            "Bound": bound(crossing.shared),
            **_cells("Chance", crossing.simulated),
        }
        for where, crossings in (("No other paths", bare), ("Your network", on_network))
        for crossing in crossings
    )


def _cells(name: str, estimate: Estimate) -> dict[str, float]:
    low, high = estimate.interval
    return {name: estimate.mean, f"{name}, 95% low": low, f"{name}, 95% high": high}
