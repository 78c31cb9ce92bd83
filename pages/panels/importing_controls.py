"""The preview of a user's file, and the controls that correct or filter its reading."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from csa_core.reading.code_pages import ENCODINGS
from csa_core.reading.corrections import DEPENDANTS, with_end
from csa_core.reading.formats.registry import FORMATS
from csa_core.reading.interpretation import Interpretation
from csa_core.reading.options import COMBINE, LAYOUTS, SEPARATORS

_WIDTH = 168


@dataclass(frozen=True)
class Controls:
    """It must not hold the file: Streamlit keeps the callbacks of old widgets for good."""

    interpretation: Interpretation
    arguments: Mapping[str, Any]
    corrected: list[str]
    change: Callable[..., None]
    """Reads the file again with these arguments changed; None hands one back to the reader."""
    version: str

    def show(self) -> None:
        """The preview, how the file is understood, and which parts of it are kept."""
        self._show_preview()
        self._show_corrections()
        with st.container(horizontal=True):
            self._show_filters()

    def _show_preview(self) -> None:
        if self.interpretation.preview:
            cells = self.interpretation.preview_columns()
            st.dataframe(cells, hide_index=True, row_height=26, width="content", height="content")

    def _show_corrections(self) -> None:
        """A control for each guess that applies to this file, set to the value in use."""
        used, choices = self._used, self.interpretation.choices
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for label, name in (("File in the archive", "member"), ("Sheet", "sheet")):
                if len(choices.get(name, ())) > 1:
                    self._choose(label, name, {one: one for one in choices[name]})
            self._choose("Format", "format", {name: f.title for name, f in FORMATS.items()})
            if used.get("format") != "excel":
                self._choose("Encoding", "encoding", ENCODINGS)
            if "separator" in used:
                marks = {name: name.capitalize() for name in SEPARATORS}
                self._choose("Separator", "separator", marks)
            if "layout" in used:
                self._choose("Layout", "layout", LAYOUTS)
                lines = range(1, min(max(self.interpretation.preview, default=0), 200) + 20)
                headers = {0: "None"} | {line: f"Line {line}" for line in lines}
                self._choose("Header", "header", headers)
            if "columns" in choices:
                self._choose_ends(dict(enumerate(choices["columns"], 1)))
            self._choose_groups()
            self._choose_weights()
            if self.corrected:
                st.button(
                    "Guess again",
                    f"guess-{self.version}",
                    on_click=self.change,
                    kwargs=dict.fromkeys(self.corrected),
                )

    def show_unlinked(self) -> None:
        used = self._used
        if "include_unlinked" in used:
            st.checkbox(
                "Include the node table's nodes that have no edge",
                used["include_unlinked"],
                help="Each has an LCC of 0, so they lower ALCC.",
                **self._sets("include_unlinked"),
            )
            st.checkbox(
                "Keep only the nodes that it lists",
                used.get("listed_only", False),
                **self._sets("listed_only"),
            )

    def _show_filters(self) -> None:
        if "mutual_only" in self._used:
            st.checkbox(
                "Keep only the pairs that are linked both ways",
                self._used["mutual_only"],
                help="Such as those who name each other as friends. All nodes stay.",
                **self._sets("mutual_only"),
            )
        st.checkbox(
            "Drop isolated nodes",
            self._used.get("drop_isolated", False),
            help="Nodes without an edge count as 0, so they lower ALCC.",
            **self._sets("drop_isolated"),
        )
        st.checkbox(
            "Keep only the largest component",
            self._used.get("largest_component", False),
            help="The largest group of nodes that are all connected, directly or not.",
            **self._sets("largest_component"),
        )

    @property
    def _used(self) -> dict[str, Any]:
        return {**self.interpretation.in_use, **self.arguments}

    def _calls(self, name: str, on_change: Callable[[Any], None]) -> dict[str, Any]:
        key = f"{name}-{self.version}"
        return {"key": key, "on_change": lambda: on_change(st.session_state[key])}

    def _sets(self, name: str) -> dict[str, Any]:
        """Widget arguments that set ``name``, and have the options that depend on it guessed."""
        reset = dict.fromkeys(DEPENDANTS.get(name, ()))
        return self._calls(name, lambda new: self.change(**reset | {name: new}))

    def _choose(
        self,
        label: str,
        name: str,
        options: Mapping[Any, str],
        unset: str = "",
        meaning: str | None = None,
    ) -> None:
        """A select box for an option. ``unset`` names the choice of leaving it out."""
        wiring = self._sets(name) | {"help": meaning}
        if unset:
            options = {None: unset, **options}
        _select(label, options, self._used.get(name), wiring)

    def _choose_groups(self) -> None:
        used, choices = self._used, self.interpretation.choices
        if columns := choices.get("members") or choices.get("columns"):
            names = dict(enumerate(columns, 1))
            meaning = "A column in which each cell lists a group. All those in a cell are linked."
            self._choose("Members listed in", "members", names, "No column", meaning)
        if "bipartite" in used:
            ways = {False: "One kind of node", True: "Two kinds of node"}
            meaning = "With two kinds, such as pupils and clubs, pupil 3 is not club 3."
            self._choose("The columns hold", "bipartite", ways, meaning=meaning)
        if "project" in used or used.get("bipartite") or self.interpretation.has_two_modes:
            kinds = {"first": "The first kind", "second": "The second kind"}
            meaning = "Keep one of two kinds of node, and link those that share a neighbour."
            self._choose("Nodes to keep", "project", kinds, "Both kinds", meaning)
        if used.get("project") or used.get("members") or "max_group_size" in used:
            st.number_input(
                "Largest group",
                min_value=2,
                value=used.get("max_group_size"),
                placeholder="No limit",
                help="Groups with more members are left out. A large one links very many pairs.",
                width=_WIDTH,
                **self._sets("max_group_size"),
            )

    def _choose_weights(self) -> None:
        weights = self.interpretation.choices.get("weight_column", ())
        if len(weights) > 1 or (weights and not self._used.get("weight_column")):
            self._choose("Weights in", "weight_column", {name: name for name in weights})
        if "combine" in self._used:
            ways = {name: name.capitalize() for name in COMBINE}
            meaning = "How the rows of one pair, in either direction, merge before the cut-off."
            self._choose("Repeated pairs", "combine", ways, meaning=meaning)

    def _choose_ends(self, names: Mapping[int, str]) -> None:
        ends = self._used.get("columns")

        def set_end(side: int, column: int | None) -> None:
            if column is not None:
                self.change(columns=with_end(ends, side, column))

        for side, label in enumerate(("From column", "To column")):
            _select(label, names, ends and ends[side], self._calls(label, partial(set_end, side)))


def _select(label: str, options: Mapping[Any, str], value: Any, wiring: dict[str, Any]) -> None:
    if value is not None and value not in options:
        options = {**options, value: str(value)}
    st.selectbox(
        label,
        list(options),
        list(options).index(value) if value in options else None,
        options.__getitem__,
        placeholder="Choose",
        width=_WIDTH,
        **wiring,
    )
