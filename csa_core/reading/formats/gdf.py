"""GDF, as Gephi and GUESS write it: a table of nodes and a table of edges in one file."""

import re
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any, NamedTuple

from csa_core.errors import InputError
from csa_core.reading.decoding import refuse_long_line
from csa_core.reading.document import Document, cut_short, on_lines
from csa_core.reading.draft import MAX_ATTRIBUTES, Draft, DraftBuilder, as_value
from csa_core.reading.formats.last_line import RowWidths
from csa_core.reading.xml_walker import typed
from csa_core.words import counted
from csa_core.work.progress import checkpoint

_HEADING = re.compile(r"(node|edge)def ?> *", re.I)
_TYPE = r"varchar|char|text|string|boolean|(?:tiny|small|big)?int|integer|long|float|double|real"
_COLUMN = re.compile(rf"(.*?)(?: ({_TYPE}) ?(?:\(\d*\))?)?(?: default (.*))?", re.I)
_CELL = (
    r' *+(?:"((?:[^"]|""){{0,5000}}+)" *'
    # Writers leave 'O'Brien' unescaped, so such a quote closes only at the end of its cell.
    r"""|(["'])((?:(?!{0} *+\2[^{0}\n]).){{0,5000}}?)\2 *|([^{0}\n]*))({0}|\n|\Z)"""
)


class _Column(NamedTuple):
    name: str
    kind: str
    default: str

    def value(self, cell: str) -> Any:
        cell = cell or self.default
        return typed(cell, self.kind) if self.kind else as_value(cell)


def read(document: Document) -> Draft:
    builder, widths = DraftBuilder(document), RowWidths()
    section, columns = "", list[_Column]()
    above, too_wide, incomplete = [], [], []
    for line, cells in _rows(document):
        if heading := _HEADING.match(cells[0]):
            section = heading[1].lower()
            columns = [_column(cell) for cell in (cells[0][heading.end() :], *cells[1:])]
            continue
        if not section:
            above.append(line)
            continue
        n_ids = 1 if section == "node" else 2
        if section == "edge":
            widths.add(line, len(cells))
        if len(cells) < n_ids or not all(cells[:n_ids]):
            incomplete.append(line)
            continue
        if any(cells[len(columns) :]):
            too_wide.append(line)
        kept = columns[n_ids : 2 * MAX_ATTRIBUTES]
        padded = chain(cells[n_ids:], repeat(""))
        values = {c.name: c.value(cell) for c, cell in zip(kept, padded, strict=False)}
        if section == "node":
            builder.add_node(cells[0], values)
        else:
            builder.directed = str(values.pop("directed", "")).lower() in ("true", "1")
            builder.add_edge(cells[0], cells[1], values, line)
    if not section:
        raise InputError(
            "No line starts with “nodedef>”, so the file is not GDF. Check its format."
        )
    if section == "node" and b"edgedef" not in document.utf8.lower():
        raise cut_short("it has no line “edgedef>” to start the edges")
    widths.check(document)
    for lines, note in (
        (above, "Skipped {} above the nodes ({})."),
        (incomplete, "Dropped {} missing an id ({})."),
        (too_wide, "Ignored the extra cells of {} ({}). A text with a comma needs quotes."),
    ):
        if lines:
            document.log.notes.append(note.format(counted(len(lines), "row"), on_lines(lines)))
    return builder.finish()


def _column(cell: str) -> _Column:
    match = _COLUMN.fullmatch(" ".join(cell[:200].split()))
    assert match
    name, kind, default = match.groups("")
    kind = "int" if kind.lower().endswith("int") else kind.lower()
    return _Column(name.strip("'\""), kind, default.strip("'\""))


def _rows(document: Document) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row that is not blank. Either kind of quote may be used, in one file."""
    refuse_long_line(document.utf8)
    mark = re.search(r"def ?>[^,;\t\n]{0,200}([,;\t])", document.head, re.I)
    pattern = re.compile(_CELL.format(mark[1] if mark else ","))
    text, line, cells = document.utf8.decode(), 1, []
    for count, match in enumerate(pattern.finditer(text)):
        double, quote, loose, plain, end = match.groups("")
        cell = plain or double.replace('""', '"') or loose.replace(f"\\{quote}", quote)
        cells.append(cell.strip())
        line += double.count("\n")
        if end in ("\n", ""):
            if any(cells):
                yield line, cells
            line, cells = line + 1, []
        if count % 50_000 == 0:
            checkpoint(match.start() / len(text))
