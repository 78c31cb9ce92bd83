"""Keep a part of the network on show, or split it into networks that open side by side."""

import streamlit as st

from csa_core.errors import InputError
from csa_core.reading.interpretation import Interpretation
from csa_core.workspace.parts import Part, add_part, parts_of
from csa_core.workspace.study import Study
from pages.panels.comparing import compare_only
from pages.shell import jobs, state
from pages.shell.visitor import workspace
from pages.widgets.text import caption, notice, say

_WANTED = "wanted_parts"
_UNITS = {
    ":year": ", by year",
    ":month": ", by month",
    ":month:day_first": ", by month (days come first)",
    ":month:month_first": ", by month (months come first)",
}


def suggest_split(study: Study, reading: Interpretation) -> None:
    for column in reading.choices.get("suggested_split", ()):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(
                "This file may hold several networks, which are now pooled. "
                f"They differ in {_title(column)}."
            )
            st.button("Split it", on_click=_ask, args=(study.id, column, ""))


def show_split(study: Study, reading: Interpretation | None) -> None:
    from csa_core.reading.parts import node_splits  # late, as few pages need the readers

    of_rows = reading.choices.get("split_by", []) if reading else []
    if not (columns := list(dict.fromkeys((*of_rows, *node_splits(study.network))))):
        say("There is nothing to split by. That takes a further column, or a node table.")
        return
    with st.form(f"split-{study.id}", border=False):
        row = st.container(horizontal=True, vertical_alignment="bottom")
        column = row.selectbox(
            "Column or node attribute",
            columns,
            format_func=lambda one: _title(one) + " (of the nodes)" * (one not in of_rows),
        )
        wanted = row.text_input(
            "Values to keep", placeholder="2019, or TX,CA, or 2015..2019"
        ).strip()
        keeps, splits = (
            row.form_submit_button("Keep these values"),
            row.form_submit_button("Split by every value"),
        )
    caption("Each part joins your networks, and this one stays as it is.")
    if keeps and not wanted:
        notice("Type the values to keep, or split by every value.", "warning")
    elif keeps or splits:
        _ask(study.id, column, wanted * keeps)


def make_parts(study: Study) -> None:
    """Call this after the controls that may ask for parts."""
    id, column, wanted = st.session_state.get(_WANTED, ("", "", ""))
    if id != study.id:
        return
    mine = workspace()

    def work() -> list[Part]:
        return parts_of(study, mine.source(study), column, wanted)

    parts = jobs.run(("parts", study.network, column, wanted), work, "Making the networks", keep=1)
    if parts is None and jobs.is_busy():
        return
    added = []
    try:
        for part in parts or ():
            added.append(add_part(mine, study, part))
    except InputError as error:
        state.tell(f"{error} Only the first {len(added)} of {len(parts or ())} were added.")
    del st.session_state[_WANTED]
    jobs.forget("parts")
    if len(added) == 1:
        state.show_study(added[0])
        st.rerun()
    if added:
        compare_only([one.id for one in added])
        st.switch_page("pages/side_by_side.py", query_params=state.current_link())


def _ask(id: str, column: str, wanted: str) -> None:
    st.session_state[_WANTED] = id, column, wanted


def _title(column: str) -> str:
    return next(
        (column.removesuffix(end) + words for end, words in _UNITS.items() if column.endswith(end)),
        column,
    )
