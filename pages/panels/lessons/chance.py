"""Lesson 2: every single failure of the sidebar's network, and their mean."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from csa_core.analysis.sentences import before_and_after
from csa_core.lessons.chance import SingleFailures, change_text, single_failures
from csa_core.lessons.exact import fraction_text
from csa_core.network import Network
from csa_core.views.lesson_charts import failures_chart
from csa_core.words import counted, shortened
from csa_core.workspace.study import Study
from pages.panels.lessons.pieces import explanation, table, verdict
from pages.shell import jobs, results
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, headline, say

TITLE = "Random failure"
MANY = 1000


@dataclass
class Experiment:
    """A user's random failures, each of one node in the whole network."""

    failures: SingleFailures
    generator: np.random.Generator
    n_draws: int = 0
    total: float = 0.0
    latest: int | None = None

    def draw(self, count: int) -> None:
        nodes = self.generator.integers(len(self.failures.changes), size=count)
        self.n_draws += count
        self.total += float(self.failures.changes[nodes].sum())
        self.latest = int(nodes[-1])

    def reset(self) -> None:
        self.n_draws, self.total, self.latest = 0, 0.0, None


def show(study: Study) -> None:
    headline("If one node fails at random, should we expect clustering to rise?")
    network = study.network
    if not results.has_triangles(study):
        return
    work = partial(_new_experiment, network)
    if not (experiment := jobs.run(("failures", network), work, "Failing each node", keep=1)):
        return
    with st.container(horizontal=True):
        st.button("Fail a random node", type="primary", on_click=experiment.draw, args=(1,))
        st.button(f"Repeat {MANY:,} times", on_click=experiment.draw, args=(MANY,))
        st.button("Reset", on_click=experiment.reset)
    say(
        f"The chart counts all {network.n_nodes:,} single failures in {network.origin.name}. "
        "Try others in the sidebar: can you find one whose mean is above zero?"
    )
    failures, latest = experiment.failures, experiment.latest
    left, right = st.columns([1.4, 1], gap="medium")
    with left:
        drawn = None if latest is None else float(failures.changes[latest])
        show_chart(failures_chart(failures, drawn), "chance-chart")
    with right.container(gap="xsmall"):
        _show_draws(network, experiment)
        _show_all(network, failures)
    _explain(network, failures)


def _new_experiment(network: Network) -> Experiment:
    # Unseeded, so that each student draws other nodes.
    return Experiment(single_failures(network), np.random.default_rng())


def _show_draws(network: Network, experiment: Experiment) -> None:
    if experiment.latest is None:
        verdict("Guess first: up or down? Then fail a node.")
        say("The node is put back after each failure.")
        return
    change = float(experiment.failures.changes[experiment.latest])
    effect = f"changes by {change_text(change)}" if change else "stays the same"
    name = shortened(network.name_of(experiment.latest), 30)
    verdict(f"Node {name} fails: ALCC {effect}.", "rise" if change > 0 else "info")
    mean = change_text(experiment.total / experiment.n_draws)
    say(f"Mean of your {counted(experiment.n_draws, 'failure')}: {mean}")


def _show_all(network: Network, failures: SingleFailures) -> None:
    def row(title: str, change: float) -> tuple[str, str, str]:
        return title, f"{network.alcc + change:.{decimals}f}", change_text(change)

    def named(title: str, node: int) -> tuple[str, str, str]:
        return row(f"{title}: node {shortened(network.name_of(node), 16)}", failures.changes[node])

    mean = float(failures.mean_change)
    intact, _ = before_and_after(network.alcc, network.alcc + (mean or failures.changes.min()))
    decimals = len(intact.partition(".")[2])
    table(
        ("", "ALCC", "Change"),
        [
            ("No failure", intact, ""),
            row("Mean of all failures", mean),
            named("Highest", failures.best),
            named("Lowest", failures.worst),
        ],
    )
    rest = f" That change nothing: {failures.n_unchanged:,}." if failures.n_unchanged else ""
    say(
        f"Failures that raise ALCC: {failures.n_rises:,}. "
        f"That lower it: {failures.n_falls:,}.{rest}"
    )
    caption(
        "ALCC is the average, over all nodes, of the share of linked pairs of neighbours (LCC)."
    )


def _explain(network: Network, failures: SingleFailures) -> None:
    n_nodes, n_fragile = network.n_nodes, failures.n_fragile
    explanation(
        "No. In no network does one random failure raise ALCC on average. Take a node with "
        "three neighbours or more, and fail each neighbour in turn. Every pair of them survives "
        "equally often, linked or not, so the node's LCC averages just what it was.",
        "A node with only two neighbours has no such luck. If they are linked, its LCC is 1, and "
        "either one's failure takes it to 0. Nothing makes up for that.",
        f"This network has {counted(n_fragile, 'such node')} among {n_nodes:,}, so the mean "
        f"change is exactly −2 × {n_fragile:,} ÷ ({n_nodes:,} × {n_nodes - 1:,}) = "
        f"{fraction_text(failures.mean_change)}. As the mean is never above zero, there is "
        "always a node whose removal does not raise ALCC. A greedy attack relies on that.",
    )
