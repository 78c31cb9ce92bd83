"""Every table of an analysis in one Excel workbook."""

import io
import re
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
import pyarrow as pa

from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.registry import Asked
from csa_core.analysis.sections import Chart, Table
from csa_core.exports.contents import Contents, contents_of
from csa_core.exports.tables import Columns, all_edges, all_nodes, curves
from csa_core.words import free_name
from csa_core.work.progress import checkpoint
from csa_core.workspace.study import Study

MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT = 1_048_576, 16_384, 32_767
"""Excel's limits. The rows include the header."""


def workbook(study: Study, asked: Asked | None = None, chosen: Outcome | None = None) -> bytes:
    """What ``report_html`` would hold, with every row of every table."""
    from xlsxwriter import Workbook  # only an export needs it

    content, contents = io.BytesIO(), contents_of(study, asked, chosen)
    with (
        TemporaryDirectory() as folder,
        Workbook(content, {"constant_memory": True, "tmpdir": folder}) as book,
    ):
        bold, wrapped = (
            book.add_format({"bold": True}),
            book.add_format({"text_wrap": True, "valign": "top"}),
        )
        first, names, listing = book.add_worksheet("Settings"), {"settings", "history"}, []
        for table in _tables(contents):
            name = _sheet_name(table.title, names)
            cuts = _write(book.add_worksheet(name), table.frame(), bold)
            listing.append(
                (
                    f"Sheet “{name}”",
                    " ".join(filter(None, (f"{table.title}.", *cuts, *table.notes))),
                )
            )
        rows = [
            ("Network", study.name),
            *contents.settings,
            *contents.network,
            *(("Rests on", line) for line in contents.conditions),
            *(
                (one.title, " ".join(filter(None, (one.answer, *one.details, *one.notes))))
                for one in contents.sections
            ),
            ("Methods", contents.methods),
            *(("Reference", line) for line in contents.references),
            *listing,
        ]
        _write(
            first, pd.DataFrame([row for row in rows if row[1]], columns=["Setting", "Value"]), bold
        )
        first.set_column(0, 0, 40)
        first.set_column(1, 1, 110, wrapped)
    return content.getvalue()


def _tables(contents: Contents) -> Iterator[Table]:
    yield from contents.attack.tables if contents.attack else ()
    for section in contents.sections:
        yield from section.tables
        for chart in section.charts:
            if not chart.name.endswith("-decay"):  # those are in the curves, and not thinned there
                yield Table(chart.name, f"Chart, {chart.name}", lambda chart=chart: _points(chart))  # type: ignore[misc]
    if chosen := contents.chosen:
        result, stability = chosen.result, contents.stability
        yield Table(
            "curves", "Curves", lambda: _frame(curves(contents.outcomes, contents.measures))
        )
        yield Table("nodes", "All nodes", lambda: _frame(all_nodes(result, stability)))
        if result.problem.of_edges:
            yield Table("edges", "All edges", lambda: _frame(all_edges(result, stability)))


def _frame(columns: Columns) -> pd.DataFrame:
    return pa.table(columns).to_pandas()


def _points(chart: Chart) -> pd.DataFrame:
    names = chart.x.names
    return pd.DataFrame(
        [
            (one.name, names[int(x)] if names else x, y, text)
            for one in chart.series
            for x, y, text in zip(
                one.points.x,
                one.points.y,
                one.points.texts or one.labels or [""] * len(one.points.x),
                strict=True,
            )
        ],
        columns=["Series", chart.x.title or "Item", chart.y.title, "Label"],
    )


def _sheet_name(title: str, taken: set[str]) -> str:
    """Excel allows 31 characters, not all signs, and no two names that differ only in case."""
    name = re.sub(r"[][:*?/\\']", "", title)[:26].strip()
    name += free_name(name.lower(), taken)[len(name) :]
    taken.add(name.lower())
    return name


def _write(sheet: Any, frame: pd.DataFrame, bold: Any) -> list[str]:
    """Returns a sentence for each way in which the table had to be cut."""
    shown, cuts = frame.iloc[: MOST_ROWS - 1, :MOST_COLUMNS], set()
    if len(shown) < len(frame):
        shown = shown[:-1]
        cuts.add(
            f"Cut at Excel's limit: it has the first {len(shown):,} of "
            f"{len(frame):,} rows. The CSV file has all."
        )

    def put(row: int, column: int, value: Any, *look: Any) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float) and abs(value) < 1e15 + 1e308 * isinstance(
            value, float
        ):
            sheet.write_number(row, column, value)
        elif not pd.isna(value) and (text := str(value).encode(errors="replace").decode()):
            if len(text) > LONGEST_TEXT:
                cuts.add(f"Text is cut at Excel's limit of {LONGEST_TEXT:,} characters.")
            text = text[:LONGEST_TEXT]
            if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML
                sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
            else:
                sheet.write_string(row, column, text, *look)

    for column, (name, values) in enumerate(shown.items()):
        put(0, column, str(name), bold)
        widths = (len(value) for value in values[:100] if isinstance(value, str))
        sheet.set_column(column, column, min(max(len(str(name)), 10, *widths) + 2, 50))
    sheet.freeze_panes(1, 0)
    for row, values in enumerate(zip(*(one.tolist() for _, one in shown.items()), strict=True), 1):
        for column, value in enumerate(values):
            put(row, column, value)
        if not row % 10_000:
            checkpoint(row / len(shown))
    if len(shown) < len(frame):
        put(len(shown) + 1, 0, min(cuts))
    return sorted(cuts)
