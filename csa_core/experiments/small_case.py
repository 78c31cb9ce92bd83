"""The paper's 35-node network, where the optimum can be proved."""

from dataclasses import dataclass, replace

from csa_core.analysis.outcomes import outcome_of
from csa_core.attacks import AttackResult, attack
from csa_core.datasets.generators import PRESETS
from csa_core.experiments.experiment import Experiment, run_experiment
from csa_core.measures.highest import TIE
from csa_core.problem import Problem
from csa_core.strategies.registry import OPTIMAL
from csa_core.work.progress import pause

PRESET, K = "er35", 7
FEWEST_DRAWS, MOST_DRAWS = 40, 400
_PROOF_SECONDS = 30.0


@dataclass(frozen=True, eq=False)
class SmallCase:
    """The optimum for successive seeds, and every strategy on the network where it is lowest."""

    seeds: range
    n_triangle_free: int
    n_greedy_beaten: int
    seed: int
    experiment: Experiment

    @property
    def optimum(self) -> AttackResult:
        return self.experiment.outcomes[OPTIMAL.name].result

    @property
    def answer(self) -> str:
        before, after = self.optimum.curves.triangles[[0, -1]]
        return (
            f"On the 35-node network of seed {self.seed}, removing the best "
            f"{len(self.optimum.order)} nodes leaves {after or 'none'} of its {before} triangles."
        )

    @property
    def how_chosen(self) -> str:
        return (
            f"That network was picked from seeds {self.seeds[0]} to {self.seeds[-1]}: {K} nodes "
            f"can break every triangle on {self.n_triangle_free} of those {len(self.seeds)}."
        )


def solve_small_case(first_seed: int = 0) -> SmallCase:
    """Solve ``FEWEST_DRAWS`` networks, and more while no optimum is free of triangles.

    The paper shows one that is, and gives no seed.
    """
    preset = PRESETS[PRESET]
    optima: list[float] = []
    n_greedy_beaten = 0
    while len(optima) < (FEWEST_DRAWS if 0 in optima else MOST_DRAWS):
        done = min(len(optima) / FEWEST_DRAWS, 1.0)
        with pause("Proving optima on 35 nodes", at=done):
            network = preset.generate(first_seed + len(optima))
            optima.append(attack(network, K, OPTIMAL.name).final_alcc)
            n_greedy_beaten += optima[-1] < attack(network, K).final_alcc - TIE
    seed = first_seed + optima.index(min(optima))
    with pause(at=1.0):
        problem = Problem(preset.generate(seed), K, seed=seed)
        experiment = run_experiment(preset.title, problem)
        exact = outcome_of(replace(problem, time_limit=_PROOF_SECONDS), OPTIMAL)
    return SmallCase(
        range(first_seed, first_seed + len(optima)),
        optima.count(0),
        n_greedy_beaten,
        seed,
        replace(experiment, outcomes={**experiment.outcomes, OPTIMAL.name: exact}),
    )
