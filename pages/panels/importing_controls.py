"""The preview of a user's file, and the controls that correct or filter its reading."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from csa_core.reading.document import Account
from csa_core.reading.formats.registry import FORMATS
from csa_core.reading.options import LAYOUTS, SEPARATORS

_WIDTH = 168
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac_roman": "Old Mac",
    "cp850": "DOS",
}
_FILTERS = ("include_unlinked", "min_weight", "weight_column", "largest_component")


@dataclass(frozen=True)
class Controls:
    account: Account
    given: Mapping[str, Any]
    """The arguments that the user has set."""
    change: Callable[..., None]
    """Reads the file again with these arguments changed; None hands one back to the reader."""
    version: str

    def show_preview(self) -> None:
        preview = self.account.preview
        if not preview:
            return
        roles = dict(zip(self.account.used.get("columns", ()), (" (from)", " (to)"), strict=False))
        cells = pd.DataFrame(list(preview.values()), dtype=object).fillna("")
        cells.columns = [f"Column {i}{roles.get(i, '')}" for i in range(1, cells.shape[1] + 1)]
        cells.insert(0, self.account.preview_unit, [str(number) for number in preview])
        st.dataframe(cells, hide_index=True, row_height=26, width="content", height="content")

    def show_corrections(self) -> None:
        """A control for each guess that applies to this file, set to the value in use."""
        used, choices = self._used, self.account.choices
        table = ("layout", "header", "columns", "weight_column")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for label, name in (("File in the archive", "member"), ("Sheet", "sheet")):
                if len(choices.get(name, ())) > 1:
                    self._choose(label, name, {one: one for one in choices[name]}, *table)
            self._choose("Format", "format", {name: f.title for name, f in FORMATS.items()}, *table)
            if used.get("format") != "excel":
                self._choose("Encoding", "encoding", _ENCODINGS)
            if "separator" in used:
                marks = {name: name.capitalize() for name in SEPARATORS}
                self._choose("Separator", "separator", marks, *table)
            if "layout" in used:
                self._choose("Layout", "layout", LAYOUTS, *table[1:])
                lines = range(1, min(max(self.account.preview, default=0), 200) + 20)
                headers = {0: "None"} | {line: f"Line {line}" for line in lines}
                self._choose("Header", "header", headers, *table[2:])
            if "columns" in choices:
                self._choose_ends(dict(enumerate(choices["columns"], 1)))
            if corrected := [name for name in self.given if name not in _FILTERS]:
                st.button("Guess again", on_click=self.change, kwargs=dict.fromkeys(corrected))

    def show_filters(self) -> None:
        used = self._used
        if "include_unlinked" in used:
            st.checkbox(
                "Include the node table's nodes that have no edge",
                used["include_unlinked"],
                help="Each has an LCC of 0, so they lower ALCC.",
                **self._sets("include_unlinked"),
            )
        weights = self.account.choices.get("weight_column", ())
        if weights or "min_weight" in used:
            with st.container(horizontal=True):
                st.number_input(
                    "Minimum weight",
                    value=used.get("min_weight"),
                    step=1.0,
                    format="%g",
                    placeholder="Keep all",
                    help="Lighter edges are dropped. Their nodes stay.",
                    width=_WIDTH,
                    **self._sets("min_weight"),
                )
                self._choose("Weights in", "weight_column", {name: name for name in weights})
        st.checkbox(
            "Keep only the largest component",
            used.get("largest_component", False),
            help="The largest group of nodes that are all connected, directly or not.",
            **self._sets("largest_component"),
        )

    @property
    def _used(self) -> dict[str, Any]:
        return {**self.account.used, **self.given}

    def _calls(self, name: str, on_change: Callable[[Any], None]) -> dict[str, Any]:
        key = f"{name}-{self.version}"
        return {"key": key, "on_change": lambda: on_change(st.session_state[key])}

    def _sets(self, name: str, *dependants: str) -> dict[str, Any]:
        """Widget arguments that set ``name``, and hand its ``dependants`` back to the reader."""
        return self._calls(name, lambda new: self.change(**dict.fromkeys(dependants) | {name: new}))

    def _choose(self, label: str, name: str, options: Mapping[Any, str], *dependants: str) -> None:
        _select(label, options, self._used.get(name), self._sets(name, *dependants))

    def _choose_ends(self, names: Mapping[int, str]) -> None:
        ends = self._used.get("columns")

        def set_end(side: int, column: int | None) -> None:
            if column is None:
                return
            pair = list(ends or (1, 2))
            if pair[1 - side] == column:
                pair.reverse()
            pair[side] = column
            self.change(columns=pair)

        for side, label in enumerate(("From column", "To column")):
            _select(label, names, ends and ends[side], self._calls(label, partial(set_end, side)))


def _select(label: str, options: Mapping[Any, str], value: Any, wiring: dict[str, Any]) -> None:
    if value is not None and value not in options:
        options = {**options, value: str(value)}
    st.selectbox(
        label,
        list(options),
        None if value is None else list(options).index(value),
        options.__getitem__,
        placeholder="Choose",
        width=_WIDTH,
        **wiring,
    )
