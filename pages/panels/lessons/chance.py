"""The lesson on every single failure of the sidebar's network, and their mean."""

from functools import partial

import numpy as np
import streamlit as st

from csa_core.analysis.sentences import before_and_after
from csa_core.kernels.jit import Array
from csa_core.lessons import chance
from csa_core.lessons.chance import Draws, SingleFailures, change_text
from csa_core.lessons.exact import fraction_text
from csa_core.network import Network
from csa_core.views.lesson_charts import failures_chart
from csa_core.views.lesson_drawings import network_drawing
from csa_core.words import counted, shortened
from csa_core.workspace.study import Study
from pages.panels.lessons.memory import remember
from pages.panels.lessons.predict import PAST, quiz
from pages.panels.lessons.widgets import HEIGHT, button_row, explanation, halves, table, verdict
from pages.shell import jobs, results
from pages.widgets.figures import show_chart, show_drawing
from pages.widgets.text import caption, headline, say

TITLE = "Random failure"
MANY = 1000


def show(study: Study) -> None:
    headline("If one node fails at random, should we expect clustering to rise?")
    network = study.network
    if not results.has_triangles(study):
        return
    work = partial(chance.single_failures, network)
    if not (failures := jobs.run(("failures", network), work, "Failing each node", keep=1)):
        return
    top = button_row()
    left, right = halves()
    with right:
        guess = quiz("chance-guess", chance.mean_quiz(failures))
    if not guess.value:
        with top:
            say(
                f"{network.origin.name} has {network.n_nodes:,} nodes and ALCC "
                f"{network.alcc:.3g}. One of them, picked at random, is about to fail."
            )
        with left:
            _show_network(network)
        return
    draws = remember(
        "chance-draws", "random failures", Draws(), chance.read_draws, scope=str(network.digest)
    )

    def draw(count: int) -> None:
        draws.set(draws.value.more(count))
        guess.set(PAST)

    def reset() -> None:
        draws.reset()
        guess.reset()

    with top:
        st.button("Fail a random node", type="primary", on_click=draw, args=(1,))
        st.button(f"Repeat {MANY:,} times", on_click=draw, args=(MANY,))
        st.button("Reset", on_click=reset)
    nodes = draws.value.nodes(network.n_nodes)
    with left:
        show_chart(failures_chart(failures, failures.changes[nodes]), "chance-chart")
    with right:
        _show_draws(network, failures, nodes)
        _show_all(network, failures)
    _explain(network, failures)


def _show_network(network: Network) -> None:
    if not (scene := results.scene_of(network, np.empty(0, int))):
        return
    work = partial(network_drawing, scene)
    if drawing := jobs.run(("lesson drawing", network), work, "Laying out the drawing", keep=1):
        show_drawing(drawing, "chance-network", height=HEIGHT)
        caption(scene.extent())


def _show_draws(network: Network, failures: SingleFailures, nodes: Array) -> None:
    if not len(nodes):
        say("Test it: press Fail a random node, above the chart. The node is put back each time.")
        return
    node = int(nodes[-1])
    change = float(failures.changes[node])
    effect = f"changes by {change_text(change)}" if change else "stays the same"
    name = shortened(network.name_of(node), 30)
    if len(nodes) == 1:
        verdict(f"Node {name} fails: ALCC {effect}.", "rise" if change > 0 else "info")
        say(chance.arithmetic(network, failures, node))
        return
    mean = float(failures.changes[nodes].mean())
    text = f"Mean of your {len(nodes):,} failures: {change_text(mean)}"
    verdict(text, "rise" if mean > 0 else "info")
    say(f"The latest was node {name}: ALCC {effect}. {chance.arithmetic(network, failures, node)}")


def _show_all(network: Network, failures: SingleFailures) -> None:
    def row(title: str, change: float) -> tuple[str, str, str]:
        return title, f"{network.alcc + change:.{decimals}f}", change_text(change)

    def named(title: str, node: int) -> tuple[str, str, str]:
        return row(f"{title}: node {shortened(network.name_of(node), 16)}", failures.changes[node])

    mean = float(failures.mean_change)
    intact, _ = before_and_after(network.alcc, network.alcc + (mean or failures.changes.min()))
    decimals = len(intact.partition(".")[2])
    table(
        ("Case", "ALCC", "Change"),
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
        f"The chart counts all {network.n_nodes:,} single failures in {network.origin.name}. "
        "Try others in the sidebar: can you find one whose mean is above zero?"
    )


def _explain(network: Network, failures: SingleFailures) -> None:
    n_nodes, n_fragile = network.n_nodes, failures.n_fragile
    explanation(
        "In no network does one random failure raise ALCC on average. Take a node with "
        "three neighbours or more, and fail each neighbour in turn. Every pair of them survives "
        "equally often, linked or not, so the node's LCC averages just what it was.",
        "A node with only two neighbours has no such luck. If they are linked, its LCC is 1, and "
        "either one's failure takes it to 0. Nothing makes up for that.",
        f"This network has {counted(n_fragile, 'such node')} among {n_nodes:,}, so the mean "
        f"change is exactly −2 × {n_fragile:,} ÷ ({n_nodes:,} × {n_nodes - 1:,}) = "
        f"{fraction_text(failures.mean_change)}. As the mean is never above zero, there is "
        "always a node whose removal does not raise ALCC. A greedy attack relies on that.",
    )
