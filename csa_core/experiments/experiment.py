"""The paper's six strategies on one network."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from csa_core.analysis.outcomes import Outcome, outcome_of, ranked
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.registry import PAPER_STRATEGIES, STRATEGIES
from csa_core.work.progress import part


@dataclass(frozen=True, eq=False)
class Experiment:
    title: str
    network: Network
    k: int
    outcomes: Mapping[str, Outcome]
    stand_in: bool = False
    """The network is not the one of this name in the paper."""

    @property
    def summary(self) -> str:
        network = self.network
        return (
            f"{network.n_nodes:,} nodes, {network.n_edges:,} edges, ALCC {network.alcc:.4f}, "
            f"k = {self.k:,}."
        )

    def fall(self, strategy: str) -> float:
        """The share of ALCC that a strategy takes away."""
        before = self.network.alcc
        return 1 - self.outcomes[strategy].final_alcc / before if before else 0.0

    def to_frame(self) -> pd.DataFrame:
        """One row per strategy, the most damaging first."""
        return pd.DataFrame(
            {
                "Strategy": outcome.title,
                "Removed": len(outcome.result.order),
                "Final ALCC": outcome.final_alcc,
                "Fall (%)": 100 * self.fall(outcome.result.strategy),
                "Final maximum LCC": outcome.measure("max_lcc")[-1],
                "Time (s)": outcome.result.seconds,
            }
            for outcome in ranked(list(self.outcomes.values()))
        )


def run_experiment(title: str, problem: Problem) -> Experiment:
    outcomes = {}
    for done, name in enumerate(PAPER_STRATEGIES):
        with part(done, len(PAPER_STRATEGIES), f"{title}: {STRATEGIES[name].title}"):
            outcomes[name] = outcome_of(problem, STRATEGIES[name])
    return Experiment(title, problem.network, problem.k, outcomes)
