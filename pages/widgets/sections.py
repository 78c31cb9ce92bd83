"""Put the parts of a section on a page."""

import streamlit as st

from csa_core.analysis.sections import Chart, Section, Table
from csa_core.views.charts import PageFigure, figure_of
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, headline, say, section

_ROWS_IN_SIGHT, _ROW_HEIGHT = 9, 35


def show_answer(answer: Section) -> None:
    with st.container(gap="xsmall"):
        headline(answer.answer)
        say(*answer.details)
        caption(*answer.notes)


def plot(chart: Chart, height: int = 400) -> None:
    with st.container(gap="xsmall"):
        show_chart(figure_of(chart, height, PageFigure), chart.name)
        caption(*chart.notes)


def show_table(table: Table, *, titled: bool = True) -> None:
    frame, notes = table.shown()
    numbers, formats = frame.select_dtypes("number"), table.formats
    columns = {
        name: st.column_config.NumberColumn(
            help=table.meanings.get(name),
            format=f"%{formats[name]}" if name in formats else "localized",
        )
        if name in numbers
        else st.column_config.Column(help=table.meanings.get(name))
        for name in frame
    }
    height = (min(len(frame), _ROWS_IN_SIGHT) + 1) * _ROW_HEIGHT + 3
    with st.container(gap="xsmall"):
        if titled:
            section(table.title)
        st.dataframe(
            frame, hide_index=True, height=height, placeholder=table.missing, column_config=columns
        )
        caption(*notes)
