"""The Network page's panels for uploaded, pasted and downloaded networks."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal
from uuid import UUID, uuid4

import streamlit as st

from csa_core.datasets.downloads import DATA_SETS, download, is_cached
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.network.weights import CutOff
from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from csa_core.reading.formats.registry import FORMATS
from csa_core.reading.interpretation import Interpretation
from csa_core.reading.options import Question
from csa_core.workspace.sources import recipe_of
from csa_core.workspace.study import Study, named, new_id
from csa_core.workspace.workspace import Workspace
from pages.panels.importing_controls import Controls
from pages.panels.your_networks import queue_saved
from pages.shell import jobs, state
from pages.shell.visitor import workspace
from pages.widgets.text import caption, notice, say
from pages.widgets.uploads import take_files

Kind = Literal["file", "paste"]
_Attempt = tuple[Network | InputError, Interpretation, Question | None]
_ASK_ABOVE_EDGES = 1_000_000
_FORMATS = (
    "Edge tables, matrices, membership tables and literature exports, in any of these formats: "
    f"{', '.join(one.title for one in FORMATS.values())}. Packed files open too. "
    "Up to 5 million nodes and 50 million edges."
)


@dataclass
class _Import:
    """A user's file, and how the latest reading of it ended."""

    kind: Kind
    request: Request
    is_due: bool = True
    interpretation: Interpretation = field(default_factory=Interpretation)
    summary: str = ""
    name: str = ""
    """What the reader calls the network, which the user may have renamed since."""
    error: InputError | None = None
    offer: Question | None = None
    recipe: Recipe | None = None
    """That of the network that it gave, once it has given one."""
    study_id: str = field(default_factory=new_id)
    """Where a new file's network goes, so that adding it twice leaves one."""
    version: UUID = field(default_factory=uuid4)
    """Keys the controls. Reused keys would replay the browser's choices for an earlier file."""

    def read_again(self, request: Request) -> None:
        jobs.forget(self.request)
        self.request, self.is_due, self.version = request, True, uuid4()

    @property
    def is_current(self) -> bool:
        return self.recipe is state.current_study().recipe

    @property
    def as_shown(self) -> Request:
        """The request with the cut-off that the user has set since the file was read."""
        if self.error or self.is_due or not self.is_current:
            return self.request
        return self.request.with_cut_off(state.current_study().network.cut_off)

    def note(self, attempt: _Attempt) -> None:
        result, self.interpretation, self.offer = attempt
        self.is_due, self.version = False, uuid4()
        self.error = result if isinstance(result, InputError) else None
        if isinstance(result, Network):
            self.name = result.origin.name
            self.summary = " ".join(f"{name}: {value}." for name, value in result.origin.facts)

    def change(self, **arguments: Any) -> None:
        self.read_again(self.as_shown.changed(**arguments))

    def cut(self, cut_off: CutOff) -> None:
        self.read_again(self.request.with_cut_off(cut_off))


def cut_by_reading() -> Callable[[CutOff], None] | None:
    """How to cut the current network if its nodes, a largest component, depend on the cut-off."""
    found: _Import | None = st.session_state.get("reading")
    if found and found.is_current and found.request.arguments.get("largest_component"):
        return found.cut
    return None


def upload_panel() -> None:
    def begin(files: list[File]) -> None:
        saved = [file for file in files if file.name.lower().endswith(".csa")]
        queue_saved(saved)
        _begin("file", [file for file in files if file not in saved])

    take_files("Network files, one or several", "upload", begin)
    if not _continue("file"):
        st.caption(_FORMATS)


def paste_panel() -> None:
    def begin() -> None:
        _begin("paste", [File("Pasted network", st.session_state.pasted.encode(errors="replace"))])

    with st.form("paste", border=False):
        st.text_area(
            "Paste edges, one to a line, or cells from a spreadsheet, or a whole file",
            key="pasted",
            persist_state="session",
            height=130,
            placeholder="Ann, Bob\nBob, Cy\nCy, Ann\nCy, Dee",
        )
        st.form_submit_button("Load these edges", type="primary", on_click=begin)
    _continue("paste")


def download_panel() -> None:
    def begin(name: str) -> None:
        jobs.forget("download")
        if known := workspace().id_of(Recipe("download", name)):
            state.request_network(known)
        else:
            st.session_state.download = name

    current = state.current_study().recipe
    for column, data_set in zip(st.columns(len(DATA_SETS)), DATA_SETS.values(), strict=True):
        with column:
            st.button(
                data_set.name,
                type="primary" if current == Recipe("download", data_set.name) else "secondary",
                icon=":material/check:" if is_cached(data_set.name) else ":material/download:",
                on_click=begin,
                args=(data_set.name,),
            )
            st.caption(
                f"{data_set.summary}: {data_set.n_nodes:,} nodes, {data_set.n_edges:,} edges."
            )
    if name := st.session_state.get("download"):
        network = jobs.run(("download", name), partial(download, name), "Fetching data", keep=1)
        if network is not None:
            del st.session_state.download
            jobs.forget("download")
            state.load_network(network, Recipe("download", name))
            st.rerun()
    st.caption(
        "From the Stanford Large Network Dataset Collection (SNAP). "
        "A click downloads the file once; a tick means that it is here, and works offline."
    )


def _new_files() -> list[_Import]:
    """The files that wait to be read, or that gave no network."""
    return st.session_state.setdefault("new_files", [])


def _begin(kind: Kind, files: list[File]) -> None:
    for failed in [one for one in _new_files() if one.error and one.kind == kind]:
        _dismiss(failed)
    _new_files().extend(_Import(kind, Request(file)) for file in files)


def _dismiss(found: _Import) -> None:
    """Let go of a file, so that memory does not grow with each upload."""
    st.session_state.new_files = [one for one in _new_files() if one is not found]
    if st.session_state.get("reading") is found:
        del st.session_state.reading
    jobs.forget(found.request)
    # Streamlit keeps the callbacks of old widgets, and through them this object.
    found.request = Request(File("", b""))


def _continue(kind: Kind) -> bool:
    """Read and show this panel's new files, then the current network's. False if there is none."""
    new = [one for one in _new_files() if one.kind == kind]
    if due := next((one for one in new if one.is_due), None):
        _read(due)
    for found in new:
        if found.error:
            with st.container(border=True):
                _show_error(found)
                _show_controls(found)
    if due or not (current := _current_reading(kind)):
        return bool(new)
    if current.is_due:
        _read(current)
    elif current.error:
        _show_error(current)
    else:
        notice(f"Loaded {current.request.file.name}. {current.summary}", "success")
        if current.offer:
            _ask(current, current.offer)
    _show_controls(current)
    return True


def _current_reading(kind: Kind) -> _Import | None:
    """How the current network was read. After a switch or a reload, its file is read again."""
    study, found = state.current_study(), st.session_state.get("reading")
    if found and not found.is_current:
        _dismiss(found)
    if study.recipe.kind != kind:
        return None
    if "reading" not in st.session_state:
        is_slow = study.network.n_edges > _ASK_ABOVE_EDGES
        ask = is_slow and not study.recipe.arguments.get("largest_component")
        key, work = ("reading", study.network), partial(_read_source, workspace(), study, kind)
        button = "Show how it was read" if ask else ""
        if restored := jobs.run(key, work, "Reading the file", ask=button, keep=1):
            jobs.forget("reading")
            st.session_state.reading = restored
    return st.session_state.get("reading")


def _read_source(workspace: Workspace, study: Study, kind: Kind) -> _Import | None:
    """None for a network out of a saved analysis, which does not hold the original file."""
    if (request := workspace.source(study)) is None:
        return None
    found = _Import(kind, request, recipe=study.recipe)
    found.note(_attempt(request))
    return found


def _attempt(request: Request) -> _Attempt:
    result, interpretation = request.attempt()
    offer = request.offer(interpretation) if isinstance(result, Network) else None
    return result, interpretation, offer


def _read(found: _Import) -> None:
    request = found.request
    attempt = jobs.run(("import", request), partial(_attempt, request), "Reading the file", keep=1)
    if attempt is None:
        if not jobs.is_busy():  # it was cancelled, or it failed, and must not hold up the others
            st.button(
                "Leave this file out", f"skip-{found.version}", on_click=_dismiss, args=(found,)
            )
        return
    if isinstance(attempt[0], Network):
        _hand_over(found, attempt[0])
    found.note(attempt)
    jobs.forget(request)
    st.rerun()


def _hand_over(found: _Import, network: Network) -> None:
    """Make the network current. A click can stop this anywhere, so it is safe to repeat."""
    study, recipe = state.current_study(), recipe_of(found.request, found.kind)
    if found.is_current:
        network = network if study.name == found.name else named(network, study.name)
        state.replace_network(network, recipe, found.request)
    else:
        state.load_network(network, recipe, found.request, found.study_id)
    found.recipe = recipe
    if (earlier := st.session_state.get("reading")) and earlier is not found:
        _dismiss(earlier)
    st.session_state.reading = found
    st.session_state.new_files = [one for one in _new_files() if one is not found]


def _ask(found: _Import, question: Question) -> None:
    notice(question.question, "warning")
    for i, (text, answer) in enumerate(question.answers.items()):
        # The answer stands beside its button, whose own label would be read as Markdown.
        with st.container(horizontal=True, vertical_alignment="center"):
            key = f"answer-{i}-{found.version}"
            st.button("Choose", key=key, on_click=found.change, kwargs=dict(answer))
            say(question.described(text))


def _show_error(found: _Import) -> None:
    name = found.request.file.name
    if isinstance(found.error, Question):
        caption(f"{name} needs an answer before it can be loaded.")
        _ask(found, found.error)
    else:
        notice(f"{name} was not loaded. {found.error}", "error")
    with st.container(horizontal=True, vertical_alignment="center"):
        back = "Go back to the reading that worked" if found.is_current else "Leave this file out"
        st.button(back, f"dismiss-{found.version}", on_click=_dismiss, args=(found,))
        if found.request.arguments.keys() & {"min_weight", "density"}:
            key = f"uncut-{found.version}"
            st.button("Read it without the cut-off", key, on_click=found.cut, args=(CutOff(),))
        caption(f"The current network is still {state.current_study().name}.")


def _show_controls(found: _Import) -> None:
    if not found.interpretation.in_use:
        return
    arguments, corrected = found.request.arguments, found.request.corrected
    controls = Controls(
        found.interpretation, arguments, corrected, found.change, str(found.version)
    )
    with st.expander("Preview, and correct how it is read", expanded=True):
        controls.show_preview()
        controls.show_corrections()
    if found.recipe or "weight_column" in found.interpretation.in_use:
        with st.expander("Add a node table, or filter"):
            _show_node_table(found)
            controls.show_filters()


def _show_node_table(found: _Import) -> None:
    def use(table: File | None) -> None:
        found.read_again(found.as_shown.with_node_table(table))

    if table := found.request.node_table:
        with st.container(horizontal=True, vertical_alignment="center"):
            caption(f"Node table: {table.name}")
            st.button(
                "Remove the node table", f"no-table-{found.version}", on_click=use, args=(None,)
            )
    else:
        label = "Node table: a row for each node, with its id, a label and any other columns"
        take_files(label, f"node_table-{id(found)}", lambda files: use(files[0]), several=False)
