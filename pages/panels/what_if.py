"""What if: choose a node, see its figures, and fail, protect or restore it."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import streamlit as st

from csa_core.analysis.what_if import fail_nodes, node_facts
from csa_core.attacks import AttackResult
from csa_core.network import Network
from csa_core.network.attributes import attributes_of
from csa_core.network.names import full_name, search
from csa_core.snapshot import Snapshot
from csa_core.words import counted, shortened
from csa_core.workspace.study import Study
from pages.shell import jobs
from pages.shell.state import current_link, current_study
from pages.widgets.choices import choose, linked
from pages.widgets.listing import Row, show_listing
from pages.widgets.text import caption, facts

_NOBODY, _MOST_ATTRIBUTES = -1, 8
_MOST_ROWS, _MOST_MATCHES = 2000, 100


def failures(study: Study) -> AttackResult | None:
    key = ("failures", study.network, study.problem.protected, study.failed)
    return jobs.run(key, partial(fail_nodes, study.problem, study.failed), "Removing your nodes")


def show_actions(study: Study, nodes: Sequence[int], what: str = "") -> None:
    """For a horizontal container: the buttons that would change something about these nodes."""
    these, failed, protected = set(nodes), set(study.failed), set(study.problem.protected)

    def protect() -> None:
        study.discard("failed", nodes)
        study.add("protected", nodes)

    unprotected = [node for node in nodes if node not in protected]
    for verb, action, has_effect in (
        ("Fail", partial(study.add, "failed", unprotected), these - failed - protected),
        ("Restore", partial(study.discard, "failed", nodes), these & failed),
        ("Protect", protect, unprotected),
        ("Unprotect", partial(study.discard, "protected", nodes), these & protected),
    ):
        if has_effect:
            label = f"{verb} {what}".strip()
            st.button(label, key=f"what-if-{label}", on_click=action)


def choose_node(node: int) -> None:
    """What a click on a row or in a drawing does."""
    choose("node", node, scope=current_study().network)


def chosen_node(network: Network) -> int | None:
    choice = linked("node", range(network.n_nodes), _NOBODY, scope=network, nodes_of=network)
    return None if (node := st.session_state[choice["key"]]) == _NOBODY else node


def list_nodes(snapshot: Snapshot, chosen: int | None) -> None:
    """The removed nodes in order, or else the best linked; or those that a search finds."""
    network, result = snapshot.network, snapshot.result
    text = st.text_input(
        "Search the nodes",
        key="node-search",
        type="search",
        live=True,
        placeholder=f"Search {counted(network.n_nodes, 'node')}",
        label_visibility="collapsed",
    ).strip()
    nodes = search(network, text, _MOST_MATCHES) if text else result.order[:_MOST_ROWS].tolist()
    if not (nodes or text):
        nodes = np.argsort(-network.degrees, kind="stable")[:_MOST_MATCHES].tolist()
    changes = np.diff(result.curves.alcc)
    largest = np.abs(changes).max(initial=0) or 1

    def row(node: int) -> Row:
        name = shortened(full_name(network, node), 120)
        if not (rank := int(snapshot.ranks[node])):
            return Row(node, name, note=counted(int(network.degrees[node]), "link"))
        change = float(changes[rank - 1])
        note = f"{change:+.4f}".replace("-", "−")
        return Row(node, name, f"{rank:,}", note, -change / largest, rank > snapshot.step)

    is_replay = 0 < snapshot.step < len(result.order)
    current = int(result.order[snapshot.step - 1]) if is_replay else None
    rows = [*map(row, nodes)]
    show_listing(rows, "Nodes", "node-list", chosen=chosen, current=current, on_choose=choose_node)
    if not nodes:
        caption("No node matches.")
    elif len(result.order) and not text:
        rest = " Search to find the later ones." * (len(result.order) > _MOST_ROWS)
        caption(f"In order of removal, with the change in ALCC.{rest}")


def show_node(study: Study, snapshot: Snapshot, node: int | None) -> None:
    """The chosen node, at a snapshot of the user's failures."""
    if node is None:
        caption("Click a node to see what its failure does, and to fail or protect it.")
        return
    with st.container(horizontal=True, gap="xsmall"):
        show_actions(study, [node])
    state = (
        "Protected"
        if not study.problem.allowed[node]
        else ""
        if snapshot.present[node]
        else "Failed"
    )
    attributes = attributes_of(study.network, node)
    facts(
        [("Node", shortened(full_name(study.network, node), 200))]
        + [("Status", state)] * bool(state)
        + node_facts(snapshot, node)
        + [(name, shortened(text, 200)) for name, text in attributes[:_MOST_ATTRIBUTES]]
    )
    if rest := attributes[_MOST_ATTRIBUTES:]:
        with st.expander(f"{len(rest):,} more"):
            facts((name, shortened(text, 200)) for name, text in rest)


def show_next_steps(study: Study, own: AttackResult) -> None:
    """What can be done with the user's failures."""
    meaning = "They become “Your list”, in place of any before. If k is smaller, it grows to fit."
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Send to Compare", help=meaning):
            k = {"k": str(own.k)} if own.k > study.k else {}
            study.change(own_list=tuple(own.order.tolist()), **k)
            st.switch_page("pages/compare.py", query_params=current_link())
        st.button("Restore all", on_click=partial(study.discard, "failed", study.failed))
