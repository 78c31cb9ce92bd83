"""The ways to give the Network page a file, and what the page asks and says about each."""

from functools import partial

import streamlit as st

from csa_core.reading.document import File
from csa_core.reading.formats.registry import FORMATS
from csa_core.reading.options import Question
from csa_core.workspace.imports import Import, Imports, how_loaded
from csa_core.workspace.study import Study, named
from csa_core.workspace.workspace import Workspace
from pages.panels.importing_controls import Controls
from pages.panels.splitting import make_parts, show_split, suggest_split
from pages.panels.your_networks import queue_saved
from pages.shell import jobs, state
from pages.shell.visitor import workspace
from pages.widgets.popovers import close_popovers
from pages.widgets.text import caption, notice, say
from pages.widgets.uploads import take_files

_QUICK_EDGES = 1_000_000
_FORMATS = (
    "Edge tables, matrices, membership tables and literature exports, packed or not: "
    f"{', '.join(one.title for one in FORMATS.values())}. Up to 5 million nodes and 50 million "
    "edges. A node table joins the edges that it comes with. A saved analysis (.csa) brings its "
    "networks, settings and results."
)


def imports() -> Imports:
    return st.session_state.setdefault("imports", Imports())


def upload_panel() -> None:
    def begin(files: list[File]) -> None:
        saved = [file for file in files if file.name.lower().endswith(".csa")]
        queue_saved(saved)
        imports().add(file for file in files if file not in saved)

    take_files("Network files, or a saved analysis", "upload", begin, help=_FORMATS)


def paste_panel() -> None:
    def begin() -> None:
        text = st.session_state.pasted.encode(errors="replace")
        imports().add([File("Pasted network", text)], "paste")
        close_popovers()

    with st.form("paste", border=False, width=420):
        st.text_area(
            "Paste edges, one to a line, or cells from a spreadsheet, or a whole file",
            key="pasted",
            persist_state="session",
            height=180,
            placeholder="Ann, Bob\nBob, Cy\nCy, Ann\nCy, Dee",
        )
        st.form_submit_button("Load these edges", type="primary", on_click=begin)


def read_files(study: Study) -> None:
    """Read what is due, hand the networks to the workspace, and show the files that wait."""
    mine = imports()
    mine.follow(study)
    if batch := mine.batch(study):
        key = ("import", *batch.key)
        done = None if jobs.is_cancelled(key) else jobs.run(key, batch.read, "Reading", keep=1)
        if done:
            mine.note(batch, done)
        elif not jobs.is_busy():
            mine.stop(batch)
    if ready := mine.ready:
        jobs.forget("import")
        for one in ready:
            _hand_over(one)
        st.rerun()
    if not mine.batch(study):
        jobs.forget("import")
    for one in mine.waiting:
        with st.container(border=True, gap="xsmall"):
            _show_waiting(one, study)


def show_reading(study: Study) -> None:
    """One line on how the network was read, which unfolds into the controls that correct it."""
    mine, is_file = imports(), not study.recipe.is_self_contained
    if not (is_file or study.network.attributes):
        return
    with st.container(key="reading", horizontal=True, vertical_alignment="center"):
        caption(how_loaded(study) * is_file)
        is_open = is_file and st.toggle(
            "Correct, or add a node table", key=f"correcting-{study.id}"
        )
        is_splitting = st.toggle("Filter or split", key=f"splitting-{study.id}")
    # A network without a triangle may have two kinds of node, which only its file can tell.
    may_offer = not study.network.n_triangles and study.network.n_edges <= _QUICK_EDGES
    if (
        is_file
        and not mine.loaded
        and (is_open or is_splitting or may_offer)
        and not _recall(study)
    ):
        return
    reading = mine.loaded.interpretation if mine.loaded else None
    if is_splitting:
        with st.container(border=True, gap="xsmall"):
            show_split(study, reading)
    elif reading:
        suggest_split(study, reading)
    make_parts(study)
    one = mine.find(study.id)
    if one and one.error:  # it waits above, with its own controls
        return
    if one and one.offer:
        with st.container(border=True, gap="xsmall"):
            notice(one.offer.question, "warning")
            _show_answers(one, one.offer)
    if is_open:
        with st.container(border=True, key="corrections"):
            if mine.loaded:
                _controls(mine.loaded).show()
            else:
                caption("Its original file is not here, so the reading cannot be changed.")
            _show_node_table(study)


def _hand_over(one: Import) -> None:
    """Make the network current. A click can stop this anywhere, so it is safe to repeat."""
    assert one.network
    study, loaded, source = state.current_study(), imports().loaded, one.request
    if one.id != study.id:
        state.load_network(one.network, one.recipe, source, one.id)
    else:
        is_renamed = one.is_correction and (not loaded or study.name != loaded.name)
        network = named(one.network, study.name) if is_renamed else one.network
        state.replace_network(network, one.recipe, None if one.base else source)
    imports().finish(one)


def _recall(study: Study) -> bool:
    """Read the network's file again, as after a switch or a reload. False while that runs."""
    key = ("reading", study.network)
    found = jobs.run(key, partial(_read_source, workspace(), study), "Reading the file", keep=1)
    for one in found or ():
        imports().remember(one, study.recipe)
        imports().follow(study)
        jobs.forget("reading")
    return found is not None


def _read_source(workspace: Workspace, study: Study) -> list[Import]:
    """Empty for a network out of a saved analysis, which does not hold the original file."""
    request = workspace.source(study)
    return [Import(request, study.recipe.kind, study.id).read()] if request else []


def _show_waiting(one: Import, study: Study) -> None:
    mine, question = imports(), one.error if isinstance(one.error, Question) else None
    notice(one.problem, "warning" if question or one.is_node_table else "error")
    if question and not one.is_node_table:
        _show_answers(one, question)
    with st.container(horizontal=True, vertical_alignment="center"):
        if one.is_node_table:
            key = f"join-{one.version}"
            st.button("Add it to this network", key, on_click=_join, args=(one.id,))
        back = "Keep the network as it is" if one.is_correction else "Leave this file out"
        st.button(back, f"dismiss-{one.version}", on_click=mine.dismiss, args=(one.id,))
        if one.request.arguments.keys() & {"min_weight", "density"} and not one.adds_table:
            uncut = partial(mine.change, one.id, min_weight=None, density=None)
            st.button("Read it without the cut-off", f"uncut-{one.version}", on_click=uncut)
        can_correct = one.interpretation.in_use and not one.adds_table
        is_open = can_correct and st.toggle(
            "Read it in another way", one.is_correction, f"another-way-{one.id}"
        )
    if is_open:
        if question and one.is_node_table:
            say(question.question)
            _show_answers(one, question)
        _controls(one).show()


def _show_answers(one: Import, question: Question) -> None:
    for i, (text, answer) in enumerate(question.answers.items()):
        # The answer stands beside its button, whose own label would be read as Markdown.
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            choose = partial(imports().change, one.id, **answer)
            st.button("Choose", f"answer-{i}-{one.version}", on_click=choose)
            say(question.described(text))


def _controls(one: Import) -> Controls:
    request, change = one.request, partial(imports().change, one.id)
    return Controls(one.interpretation, request.arguments, request.corrected, change, one.version)


def _show_node_table(study: Study) -> None:
    if (loaded := imports().loaded) and loaded.request.node_table:
        with st.container(horizontal=True, vertical_alignment="center"):
            _controls(loaded).show_unlinked()
            st.button("Remove the node table", on_click=_set_node_table, args=(None,))
    else:
        label = "Node table: a row for each node, with its id, a label and any other columns"
        take_files(label, "node_table", lambda files: _set_node_table(files[0]), several=False)
        if loaded:  # a file can hold a list of its nodes
            _controls(loaded).show_unlinked()


def _join(id: str) -> None:
    if one := imports().find(id):
        _set_node_table(one.request.file)


def _set_node_table(table: File | None) -> None:
    study = state.current_study()
    imports().set_node_table(study, workspace().source(study), table)
