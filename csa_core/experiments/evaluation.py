"""The paper's whole evaluation, on its synthetic networks and on any real ones at hand."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from csa_core.datasets.generators import PRESETS
from csa_core.experiments import small_case
from csa_core.experiments.datasets import DATASETS
from csa_core.experiments.experiment import Experiment, run_experiment
from csa_core.experiments.rewiring import CASCADE, THRESHOLD, Sweep, sweep
from csa_core.experiments.small_case import SmallCase, solve_small_case
from csa_core.influence.shared_neighbours import Crossing, crossings
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.work.progress import part, pause, stage

SYNTHETIC = {"er": "Erdős–Rényi", "ws": "Watts–Strogatz", "ba": "Barabási–Albert"}

BUDGETS = (
    "The paper gives k only for the 35-node network. Here it is 10% of the nodes of the other "
    "synthetic networks, and 5% of the node count that the paper states for a real one "
    "(of its own count, for a stand-in)."
)


@dataclass(frozen=True, eq=False)
class Evaluation:
    seed: int
    experiments: Mapping[str, Experiment]
    """By the key of the preset or data set."""
    small: SmallCase
    sweeps: Mapping[str, Sweep]
    """By model."""
    crossings: Sequence[Crossing]
    """The shared-neighbour simulation on the 35-node network."""

    @property
    def is_first_look(self) -> bool:
        return not self.sweeps

    def including(self, key: str, experiment: Experiment) -> Evaluation:
        return replace(self, experiments={**self.experiments, key: experiment})


def first_look(seed: int = 0) -> Evaluation:
    """What takes about a second: all that the paper does on 35 nodes."""
    with stage(0.0, 0.9):
        small = solve_small_case(seed)
    with stage(0.9, 1.0, "Shared neighbours"):
        crossed = crossings(small.experiment.network, seed)
    return Evaluation(seed, {small_case.PRESET: small.experiment}, small, {}, crossed)


def evaluate(seed: int = 0) -> Evaluation:
    """Rerun all that needs no data: the synthetic networks and the spread experiment."""
    experiments = {}
    for done, (key, title) in enumerate(SYNTHETIC.items()):
        with pause(title, at=done / 4):
            network = PRESETS[key].generate(seed)
        with part(done, 4):
            experiments[key] = run_experiment(
                title, Problem(network, network.n_nodes // 10, seed=seed)
            )
    with stage(0.75, 0.85):
        first = first_look(seed)
    with stage(0.85, 0.93):
        cascade = sweep(CASCADE, seed)
    with stage(0.93, 1.0):
        threshold = sweep(THRESHOLD, seed)
    sweeps = {"ic": cascade, "lt": threshold}
    return replace(first, experiments={**experiments, **first.experiments}, sweeps=sweeps)


def evaluate_real(key: str, network: Network, seed: int = 0) -> Experiment:
    """Run the strategies on a network that the user gives for one of ``DATASETS``."""
    dataset = DATASETS[key]
    same = dataset.is_same(network)
    title = dataset.title if same else f"{dataset.title} stand-in"
    k = min(network.n_nodes, max(1, (dataset.n_nodes if same else network.n_nodes) // 20))
    return replace(run_experiment(title, Problem(network, k, seed=seed)), stand_in=not same)
