"""One user's analysis: a network, the settings, and the outcomes found so far."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from csa_core.analysis.compare import Outcome, by_budget, repeated
from csa_core.attacks import AttackResult, attack, estimate_seconds, resolve_k
from csa_core.datasets.recipe import Recipe
from csa_core.network import Network
from csa_core.strategies.registry import OWN_LIST, PAPER_STRATEGIES, STRATEGIES, Strategy

MOST_OUTCOMES = 32


@dataclass(frozen=True)
class Settings:
    k: str = "5"
    """A count, or a share such as "5%"."""
    strategies: tuple[str, ...] = PAPER_STRATEGIES
    seed: int = 0
    time_limit: float = 10.0
    """Seconds for the exact search."""
    protected: tuple[int, ...] = ()
    """Positions of the nodes that cannot fail."""
    own_list: tuple[int, ...] = ()
    """Positions of the nodes that the user would remove, in order."""


def default_k(n_nodes: int) -> str:
    """A budget that shows something on a network of this size.

    >>> default_k(6), default_k(77), default_k(15_233)
    ('2', '5', '5%')
    """
    return "5%" if n_nodes >= 200 else str(min(5, max(1, n_nodes // 3)))


class Run(NamedTuple):
    """Everything that decides an outcome on a given network."""

    strategy: str
    k: int
    seed: int
    time_limit: float | None
    protected: tuple[int, ...]
    own_list: tuple[int, ...]

    @property
    def style(self) -> Strategy:
        return STRATEGIES.get(self.strategy, OWN_LIST)


@dataclass(eq=False)
class Study:
    network: Network
    recipe: Recipe
    settings: Settings = Settings()
    outcomes: dict[Run, Outcome] = field(default_factory=dict)
    """The latest outcomes, oldest first. Replaced whole, as threads read it without a lock."""

    @property
    def k(self) -> int:
        return resolve_k(self.settings.k, self.network.n_nodes)

    @property
    def strategies(self) -> tuple[str, ...]:
        """The chosen strategies, and the user's own list if there is one."""
        return self.settings.strategies + ((OWN_LIST.name,) if self.settings.own_list else ())

    @property
    def protected_ids(self) -> list[Hashable]:
        return self.ids(self.settings.protected)

    def ids(self, positions: Iterable[int]) -> list[Hashable]:
        return [self.network.nodes[node] for node in positions]

    def change(self, **settings: object) -> None:
        self.settings = replace(self.settings, **settings)  # type: ignore[arg-type]

    def run_of(self, strategy: str) -> Run:
        """The run that the current settings ask of a strategy."""
        settings = self.settings
        return Run(
            strategy,
            self.k,
            settings.seed,
            settings.time_limit if strategy == "optimal" else None,
            settings.protected,
            settings.own_list if strategy == OWN_LIST.name else (),
        )

    def find(self, run: Run) -> Outcome | None:
        """The outcome of a run if it is known, or is the start of a known longer one."""
        outcomes = self.outcomes
        if run in outcomes or not run.style.nested:
            return outcomes.get(run)
        for known, outcome in outcomes.items():
            if known.k > run.k and known._replace(k=run.k) == run:
                return outcome.up_to(run.k)
        return None

    def outcome(self, run: Run) -> Outcome:
        """The outcome of a run, computed and kept if it is not known."""
        if found := self.find(run):
            return found
        if run.style.ranks_once and run.k < self.network.n_nodes:
            return self.outcome(run._replace(k=self.network.n_nodes)).up_to(run.k)
        outcome = self._compute(run)
        kept = [
            (known, earlier)
            for known, earlier in self.outcomes.items()
            if not (run.style.nested and known._replace(k=run.k) == run)
        ]
        self.outcomes = dict([*kept, (run, outcome)][-MOST_OUTCOMES:])
        return outcome

    def known_outcomes(self) -> list[Outcome]:
        """The outcomes for the current settings that need no more work."""
        return [found for name in self.strategies if (found := self.find(self.run_of(name)))]

    def is_cut_from_longer_run(self, strategy: str) -> bool:
        """Whether the known outcome's running time is that of a larger k."""
        run = self.run_of(strategy)
        return run not in self.outcomes and not run.style.ranks_once

    def estimate_seconds(self, run: Run) -> float:
        if not run.style.can_be_slow:
            return 0.0
        seconds = estimate_seconds(self.network, run.k, run.strategy)
        return seconds if run.time_limit is None else 2 * min(seconds, run.time_limit)

    def _compute(self, run: Run) -> Outcome:
        strategy = self.ids(run.own_list) or run.strategy
        protected = self.ids(run.protected)

        def attacker(k: int, seed: int, time_limit: float | None) -> AttackResult:
            return attack(self.network, k, strategy, seed, protected, time_limit)

        if run.strategy == "random_fail":
            return repeated(attacker, run.k, run.seed, self.network.n_edges)
        if run.time_limit is not None:
            return by_budget(attacker, run.k, run.seed, run.time_limit)
        return Outcome(attacker(run.k, run.seed, None))
