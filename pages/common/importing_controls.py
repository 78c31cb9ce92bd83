"""The preview of a user's file, and the controls that correct or filter its reading."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from csa_core.sources.document import Account
from csa_core.sources.formats.registry import FORMATS
from csa_core.sources.options import LAYOUTS, SEPARATORS
from pages.common.widgets import bound

Change = Callable[..., None]
"""Reads the file again with these arguments changed; None hands one back to the reader."""

_WIDTH = 190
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


def show_preview(account: Account) -> None:
    if not account.preview:
        return
    cells = pd.DataFrame(list(account.preview.values()), dtype=object).fillna("")
    ends = account.used.get("columns") or ()
    cells.columns = [
        f"Column {i}" + (f" ({('from', 'to')[ends.index(i)]})" if i in ends else "")
        for i in range(1, cells.shape[1] + 1)
    ]
    cells.insert(0, account.preview_unit, [str(number) for number in account.preview])
    st.dataframe(cells, hide_index=True, row_height=26, width="content", height="content")


def show_corrections(account: Account, given: Mapping[str, Any], change: Change) -> None:
    """A control for each guess that applies to this file, set to the value in use."""
    used = {**account.used, **given}

    def choose(label: str, name: str, options: Mapping[Any, str], *resets: str) -> None:
        """Changing ``name`` hands ``resets``, which depend on it, back to the reader."""
        value = used.get(name)
        _select(
            label, name, options, value, lambda new: change(**dict.fromkeys(resets), **{name: new})
        )

    table = ("layout", "header", "columns", "weight_column")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for label, name in (("File in the archive", "member"), ("Sheet", "sheet")):
            if len(names := account.choices.get(name, ())) > 1:
                choose(label, name, {name: name for name in names}, *table)
        choose("Format", "format", {name: f.title for name, f in FORMATS.items()}, *table)
        if used.get("format") != "excel":
            choose("Encoding", "encoding", _ENCODINGS)
        if "separator" in used:
            choose("Separator", "separator", {s: s.capitalize() for s in SEPARATORS}, *table)
        if "layout" in used:
            choose("Holds", "layout", LAYOUTS, *table[1:])
            lines = {0: "None"} | {
                line: f"Line {line}" for line in range(1, _last_header_line(account) + 1)
            }
            used["header"] = int(used["header"]) if used.get("header") is not None else None
            choose("Header", "header", lines, *table[2:])
        if columns := account.choices.get("columns"):
            _choose_ends(columns, used.get("columns"), change)
        if corrected := [name for name in given if name not in _FILTERS]:
            st.button("Guess again", on_click=change, kwargs=dict.fromkeys(corrected))


def show_filters(account: Account, given: Mapping[str, Any], change: Change) -> None:
    def control(name: str, value: Any) -> dict[str, Any]:
        return bound(f"import-{name}", value, lambda new: change(**{name: new}))

    if "include_unlinked" in account.used:
        st.checkbox(
            "Include the node table's nodes that have no edge",
            help="Each has an LCC of 0, so they lower ALCC.",
            **control("include_unlinked", account.used["include_unlinked"]),
        )
    if weights := account.choices.get("weight_column"):
        with st.container(horizontal=True):
            st.number_input(
                "Minimum weight",
                value=None,
                format="%g",
                placeholder="Keep all edges",
                help="Lighter edges are dropped. Their nodes stay.",
                width=_WIDTH,
                **control("min_weight", given.get("min_weight")),
            )
            _select(
                "Weights in",
                "weight_column",
                {name: name for name in weights},
                given.get("weight_column", account.used.get("weight_column")),
                lambda name: change(weight_column=name),
            )
    st.checkbox(
        "Keep only the largest component",
        help="The largest group of nodes that are all connected, directly or not.",
        **control("largest_component", given.get("largest_component", False)),
    )


def _last_header_line(account: Account) -> int:
    return min(max(account.preview, default=0), 200) + 20


def _choose_ends(names: list[str], ends: tuple[int, int] | None, change: Change) -> None:
    def set_end(side: int, column: int) -> None:
        pair = list(ends or (1, 2))
        if pair[1 - side] == column:
            pair.reverse()
        pair[side] = column
        change(columns=pair)

    for side, label in enumerate(("From column", "To column")):
        value = ends[side] if ends else None
        _select(label, f"end{side}", dict(enumerate(names, 1)), value, partial(set_end, side))


def _select(
    label: str, name: str, options: Mapping[Any, str], value: Any, on_change: Callable[[Any], None]
) -> None:
    if value is not None and value not in options:
        options = {**options, value: str(value)}
    st.selectbox(
        label,
        list(options),
        format_func=options.__getitem__,
        placeholder="Choose",
        width=_WIDTH,
        **bound(f"import-{name}", value, on_change),
    )
