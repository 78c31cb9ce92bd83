"""What if: choose a node, see its figures, and fail, protect or restore it."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from csa_core.analysis.sentences import effect
from csa_core.analysis.what_if import beside_greedy, fail_nodes, node_facts
from csa_core.attacks import AttackResult, solve
from csa_core.network import Network
from csa_core.network.attributes import attributes_of
from csa_core.network.names import full_name, search, unique_name
from csa_core.snapshot import Snapshot
from csa_core.words import shortened
from csa_core.workspace.study import Study
from pages.shell import jobs
from pages.shell.state import current_link, current_study
from pages.widgets.choices import choose, linked
from pages.widgets.text import caption, facts, notice

_NOBODY, _SEARCH, _MOST_ATTRIBUTES = -1, "centre", 12


def failures(study: Study) -> AttackResult | None:
    key = ("what if", study.network, study.problem.protected, study.failed)
    return jobs.run(key, partial(fail_nodes, study.problem, study.failed), "Removing your nodes")


def fail(nodes: Sequence[int]) -> None:
    study = current_study()
    allowed = (node for node in nodes if study.problem.allowed[node])
    study.change(failed=tuple(dict.fromkeys((*study.failed, *allowed))))


def protect(nodes: Sequence[int]) -> None:
    current_study().discard("failed", nodes)
    current_study().add("protected", nodes)


def restore(nodes: Sequence[int]) -> None:
    """Make these nodes neither failed nor protected."""
    study, these = current_study(), set(nodes)
    for name in ("failed", "protected"):
        if not these.isdisjoint(listed := study.settings[name]):
            study.change(**{name: tuple(node for node in listed if node not in these)})


def show_actions(study: Study, nodes: Sequence[int], what: str) -> None:
    """Buttons to fail, protect or restore some nodes, for a horizontal container."""
    these, failed, protected = set(nodes), set(study.failed), set(study.problem.protected)
    for verb, action, is_done in (
        ("Fail", fail, these <= failed | protected),
        ("Protect", protect, these <= protected),
        ("Restore", restore, not these & (failed | protected)),
    ):
        label = f"{verb} {what}".strip()
        st.button(label, key=f"what-if-{label}", on_click=action, args=(nodes,), disabled=is_done)


def choose_node(node: int) -> None:
    """What a click in a drawing does."""
    text = st.session_state.get(f"{_SEARCH}-search", "").strip()
    choose("node", node, scope=(current_study().network, text))


def pick_node(network: Network, first: Sequence[int] = ()) -> int | None:
    """The chosen node, which a search, this list or a click sets. ``first`` leads the list."""
    matches, text = list(range(network.n_nodes)), ""
    if network.n_nodes > 2000:
        text = st.text_input(f"Search the {network.n_nodes:,} nodes", key=f"{_SEARCH}-search")
        matches = search(network, text := text.strip(), 50)
    if text and not matches:
        caption("No node matches.")
    default = matches[0] if text and matches else _NOBODY
    choice = linked(
        "node", range(network.n_nodes), default, scope=(network, text), nodes_of=network
    )
    node = st.session_state[choice["key"]]
    if text and node != _NOBODY:  # the link does not carry the search, so it must name the node
        st.query_params["node"] = unique_name(network, node)
    node = st.selectbox(
        "Node",
        list(dict.fromkeys([default, *(() if text else first), *matches, node])),
        format_func=lambda one: "Choose, or click one" if one < 0 else full_name(network, one),
        **choice,
    )
    return None if node == _NOBODY else node


def show_node(study: Study, snapshot: Snapshot, node: int | None) -> None:
    """The chosen node, at a snapshot of the user's failures."""
    if node is None:
        caption("Choose a node to see what its failure does, and to fail or protect it.")
        return
    with st.container(horizontal=True, gap="xsmall"):
        show_actions(study, [node], "")
    state = (
        "Protected"
        if not study.problem.allowed[node]
        else ""
        if snapshot.present[node]
        else "Failed"
    )
    attributes = attributes_of(study.network, node)
    facts(
        [("Status", state)] * bool(state)
        + node_facts(snapshot, node)
        + [(name, shortened(text, 200)) for name, text in attributes[:_MOST_ATTRIBUTES]]
    )
    if rest := attributes[_MOST_ATTRIBUTES:]:
        with st.expander(f"{len(rest):,} more"):
            facts((name, shortened(text, 200)) for name, text in rest)


def show_outcome(study: Study, result: AttackResult) -> None:
    """What the user's failures do, beside the greedy."""
    network = study.network
    if not result.k:
        caption(f"You have failed no node yet. The intact network has ALCC {network.alcc:.4f}.")
        return
    greedy = jobs.run(("greedy", network, result.problem), partial(solve, result.problem), "Greedy")
    rival = f"\n{beside_greedy(result, greedy)}" if greedy and network.n_triangles else ""
    notice(effect(network, result.k, result.final_alcc) + rival)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        meaning = (
            "They become “Your list”, in place of any before. If k is smaller, it grows to fit."
        )
        if st.button("Send to Compare", help=meaning):
            k = {"k": str(result.k)} if result.k > study.k else {}
            study.change(own_list=tuple(result.order.tolist()), **k)
            st.switch_page("pages/compare.py", query_params=current_link())
        st.button("Restore all", on_click=lambda: current_study().change(failed=()))
        caption(f"Failed, in order: {network.list_names(result.order, 8)}.")
