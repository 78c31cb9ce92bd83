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
from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from csa_core.reading.formats.registry import FORMATS
from csa_core.reading.interpretation import Interpretation
from csa_core.reading.options import Question
from csa_core.weights import CutOff
from pages.panels.importing_controls import Controls
from pages.shell import jobs, state
from pages.widgets.text import caption, notice, say

Kind = Literal["file", "paste"]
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
    error: InputError | None = None
    offer: Question | None = None
    recipe: Recipe | None = None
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

    def change(self, **arguments: Any) -> None:
        self.read_again(self.as_shown.changed(**arguments))

    def cut(self, cut_off: CutOff) -> None:
        self.read_again(self.request.with_cut_off(cut_off))


def cut_by_reading() -> Callable[[CutOff], None] | None:
    """How to cut the current network if its nodes, a largest component, depend on the cut-off."""
    found: _Import | None = st.session_state.get("import")
    if found and found.is_current and found.request.arguments.get("largest_component"):
        return found.cut
    return None


def upload_panel() -> None:
    def begin() -> None:
        _begin("file", _uploaded("upload"))

    st.file_uploader("Network file", key="upload", on_change=begin, label_visibility="collapsed")
    if not _continue("file"):
        st.caption(_FORMATS)


def paste_panel() -> None:
    def begin() -> None:
        _begin("paste", File("Pasted network", st.session_state.pasted.encode(errors="replace")))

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


def _uploaded(key: str) -> File | None:
    upload = st.session_state[key]
    return upload and File(upload.name, upload.getvalue())


def _begin(kind: Kind, file: File | None) -> None:
    """Only the latest file is kept, so that memory does not grow with each upload."""
    if earlier := st.session_state.pop("import", None):
        jobs.forget(earlier.request)
        # Streamlit keeps the callbacks of old widgets, and through them this object.
        earlier.request = Request(File("", b""))
    if file:
        st.session_state["import"] = _Import(kind, Request(file))


def _continue(kind: Kind) -> bool:
    """Read and show the user's file if it came through this panel."""
    found: _Import | None = st.session_state.get("import")
    if found is None or found.kind != kind:
        return False
    if found.is_due:
        _read(found)
    elif found.error:
        _show_error(found)
    elif found.is_current:
        notice(f"Loaded {found.request.file.name}. {found.summary}", "success")
        if found.offer:
            _ask(found, found.offer)
    else:
        caption(f"{found.request.file.name} is no longer the current network.")
        st.button("Use it again", on_click=found.change)
    if found.interpretation.in_use:
        _show_controls(found)
    return True


def _read(found: _Import) -> None:
    request = found.request

    def attempt() -> tuple[Network | InputError, Interpretation, Question | None]:
        result, interpretation = request.attempt()
        return (
            result,
            interpretation,
            request.offer(interpretation) if isinstance(result, Network) else None,
        )

    outcome = jobs.run(("import", request), attempt, "Reading the file", keep=1)
    if outcome is None:
        return
    result, found.interpretation, found.offer, found.version = *outcome, uuid4()
    found.is_due, found.error = False, result if isinstance(result, InputError) else None
    if isinstance(result, Network):
        found.summary = " ".join(f"{name}: {value}." for name, value in result.origin.facts)
        table = {"node_table": request.node_table.name} if request.node_table else {}
        use = state.replace_network if found.is_current else state.load_network
        found.recipe = Recipe(found.kind, request.file.name, request.arguments | table)
        jobs.forget(request)
        use(result, found.recipe)
    st.rerun()


def _ask(found: _Import, question: Question) -> None:
    notice(question.question, "warning")
    for i, (text, answer) in enumerate(question.answers.items()):
        # The answer stands beside its button, whose own label would be read as Markdown.
        with st.container(horizontal=True, vertical_alignment="center"):
            key = f"answer-{i}-{found.version}"
            st.button("Choose", key=key, on_click=found.change, kwargs=dict(answer))
            say(question.described(text))


def _show_error(found: _Import) -> None:
    if isinstance(found.error, Question):
        _ask(found, found.error)
    else:
        notice(f"{found.request.file.name} was not loaded. {found.error}", "error")
        if found.request.arguments.keys() & {"min_weight", "density"}:
            st.button("Read it without the cut-off", on_click=found.cut, args=(CutOff(),))
    caption(f"The current network is still {state.current_study().network.origin.name}.")


def _show_controls(found: _Import) -> None:
    controls = Controls(found.interpretation, found.request, found.change, str(found.version))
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
            st.button("Remove the node table", on_click=use, args=(None,))
    else:
        st.file_uploader(
            "Node table: a row for each node, with its id, a label and any other columns",
            key="node_table",
            on_change=lambda: use(_uploaded("node_table")),
        )
