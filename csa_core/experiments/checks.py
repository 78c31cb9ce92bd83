"""Measurements that test the paper's claims. Each says whether one holds, and what was seen."""

from collections.abc import Callable, Sequence

import numpy as np

from csa_core.analysis.outcomes import steps_to_reach
from csa_core.datasets.generators import generate
from csa_core.experiments.evaluation import Evaluation
from csa_core.experiments.experiment import Experiment
from csa_core.experiments.printed_formula import counterexample, printed_drop
from csa_core.influence.shared_neighbours import bound
from csa_core.measures.highest import TIE
from csa_core.strategies.registry import PAPER_STRATEGIES

Finding = tuple[bool | None, str]
"""None in place of true or false if the measurement cannot decide."""

FAGA, SIMPLE, LCC = "fast_greedy", "simple_greedy", "lcc_greedy"
DEGREE, BETWEENNESS, RANDOM = "max_degree", "betweenness", "random_fail"
RIVALS = tuple(name for name in PAPER_STRATEGIES if name != FAGA)
CLOSE = 0.05
"""Falls within five percentage points of each other count as alike."""


def faga_leads(run: Experiment, margin: float = -TIE) -> Finding:
    second = max(RIVALS, key=run.fall)
    return run.fall(FAGA) >= run.fall(second) + margin, _falls(run, FAGA, second)


def faga_never_rises(run: Experiment) -> Finding:
    steps = np.diff(run.outcomes[FAGA].measure("alcc"))
    rises = int((steps > TIE).sum())
    return rises == 0, f"{rises:,} rises in {len(steps):,} removals"


def destroyed_early(run: Experiment) -> Finding:
    allowed = {FAGA: 0.02, LCC: 0.02, SIMPLE: 0.05}
    needed = {name: _share_to_reach(run, name, "alcc", 0.05 * run.network.alcc) for name in allowed}
    holds = all(needed[name] <= share for name, share in allowed.items())
    return holds, _each(run, list(allowed), lambda name: _of_nodes(needed[name]))


def centrality_is_like_chance(run: Experiment) -> Finding:
    middle = (run.fall(FAGA) + run.fall(RANDOM)) / 2
    holds = max(run.fall(DEGREE), run.fall(BETWEENNESS)) < middle
    return holds, _falls(run, FAGA, DEGREE, BETWEENNESS, RANDOM)


def greedy_far_ahead(run: Experiment) -> Finding:
    weakest = min((FAGA, SIMPLE, LCC), key=run.fall)
    strongest = max((DEGREE, BETWEENNESS, RANDOM), key=run.fall)
    holds = run.fall(weakest) > 2 * max(run.fall(strongest), 0)
    return holds, _falls(run, weakest, strongest)


def hubs_beat_lcc(run: Experiment) -> Finding:
    names = (FAGA, DEGREE, BETWEENNESS, LCC)
    needed = {name: _share_to_reach(run, name, "alcc", run.network.alcc / 2) for name in names}
    hubs = needed[DEGREE], needed[BETWEENNESS]
    holds = needed[FAGA] <= min(hubs) and max(hubs) < needed[LCC]
    return holds, _each(run, names, lambda name: _of_nodes(needed[name]))


def withstands_chance(run: Experiment) -> Finding:
    share = run.k / run.network.n_nodes
    return run.fall(RANDOM) < share, f"ALCC {_change(run, RANDOM)} with {share:.0%} of nodes gone"


def chance_is_last(run: Experiment) -> Finding:
    weakest = min((name for name in PAPER_STRATEGIES if name != RANDOM), key=run.fall)
    return run.fall(RANDOM) <= run.fall(weakest), _falls(run, RANDOM, weakest)


def centralities_alike(run: Experiment) -> Finding:
    return abs(run.fall(DEGREE) - run.fall(BETWEENNESS)) <= CLOSE, _falls(run, DEGREE, BETWEENNESS)


def falls_by(run: Experiment, stated: float) -> Finding:
    return abs(run.fall(FAGA) - stated) <= CLOSE, f"ALCC {_change(run, FAGA)} at k = {run.k:,}"


def has_nodes(run: Experiment, stated: int) -> Finding:
    return run.network.n_nodes == stated, f"{run.network.n_nodes:,} nodes"


def maximum_gone_by(run: Experiment, share: float) -> Finding:
    needed = _share_to_reach(run, FAGA, "max_lcc", 0.0)
    return needed <= share, _of_nodes(needed)


def maximum_second_to_lcc(run: Experiment) -> Finding:
    third = min((name for name in RIVALS if name != LCC), key=lambda name: _maximum(run, name))
    holds = _maximum(run, LCC) <= _maximum(run, FAGA) <= _maximum(run, third)
    return holds, _each(run, (LCC, FAGA, third), lambda name: f"{_maximum(run, name):.3f}")


def maximum_stays(run: Experiment) -> Finding:
    lowest = min(_maximum(run, name) for name in PAPER_STRATEGIES)
    return lowest >= 1 - TIE, f"the lowest final maximum is {lowest:.3f}"


def maximum_halves(run: Experiment) -> Finding:
    return abs(_maximum(run, FAGA) - 0.5) <= 0.1, f"it ends at {_maximum(run, FAGA):.3f}"


def time_ratio(run: Experiment, slow: str, quick: str, low: float, high: float = np.inf) -> Finding:
    seconds = {name: run.outcomes[name].result.seconds for name in (slow, quick)}
    holds = low * seconds[quick] <= seconds[slow] <= high * max(seconds[quick], 1e-9)
    return holds, _each(run, (slow, quick), lambda name: f"{1000 * seconds[name]:,.1f} ms")


def optimum_beats_faga(evaluation: Evaluation) -> Finding:
    small = evaluation.small
    text = f"It is lower on {small.n_greedy_beaten} of {len(small.seeds)} seeds."
    return small.n_greedy_beaten > 0, text


def optimum_is_triangle_free(evaluation: Evaluation) -> Finding:
    small = evaluation.small
    return small.optimum.final_alcc == 0, f"{small.answer} {small.how_chosen}"


def spread_follows_clustering(evaluation: Evaluation, model: str) -> Finding:
    sweep = evaluation.sweeps[model]
    return sweep.trend < 0, f"While {sweep.clustering}, spread {sweep.finding}."


def bound_holds(evaluation: Evaluation) -> Finding:
    crossings = evaluation.crossings
    tightest = min(crossings, key=lambda found: found.simulated.mean - bound(found.shared))
    return all(found.respects_bound for found in crossings), (
        f"On the 35-node network the closest case is j = {tightest.shared}: simulated "
        f"{tightest.simulated.mean:.3f}, bound {bound(tightest.shared):.3f}."
    )


def formula_is_exact(_: Evaluation) -> Finding:
    network = counterexample()
    favoured = max(range(network.n_nodes), key=lambda node: printed_drop(network, node))
    predicted = -float(printed_drop(network, favoured))
    actual = network.drop_positions([favoured]).alcc - network.alcc
    text = (
        f"On a network of {network.n_nodes} nodes it predicts a change of {predicted:+.4f} for "
        f"the node that it favours; the true change is {actual:+.4f}."
    )
    return abs(predicted - actual) <= TIE, text.replace("-", "−")


def torus_has_stated_edges(_: Evaluation) -> Finding:
    three, four = (generate("torus", side=100, hops=hops, p=0.3).n_edges for hops in (3, 4))
    return three == 200_000, f"3 hops give {three:,} edges; 4 hops, used here, give {four:,}."


def _each(run: Experiment, names: Sequence[str], describe: Callable[[str], str]) -> str:
    return ", ".join(f"{_title(run, name)} {describe(name)}" for name in names)


def _title(run: Experiment, name: str) -> str:
    outcome = run.outcomes[name]
    title = "FAGA" if name == FAGA else outcome.title[0].lower() + outcome.title[1:]
    return f"{title} (sampled)" if outcome.result.note else title


def _change(run: Experiment, name: str) -> str:
    return f"{round(-run.fall(name), 3) + 0:+.1%}".replace("-", "−")


def _falls(run: Experiment, *names: str) -> str:
    return _each(run, names, lambda name: _change(run, name))


def _maximum(run: Experiment, name: str) -> float:
    return float(run.outcomes[name].measure("max_lcc")[-1])


def _share_to_reach(run: Experiment, name: str, measure: str, target: float) -> float:
    steps = steps_to_reach(run.outcomes[name].measure(measure), target)
    return np.inf if steps is None else steps / run.network.n_nodes


def _of_nodes(share: float) -> str:
    return "not within k" if share == np.inf else f"after {share:.2%} of nodes"
