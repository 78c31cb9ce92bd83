"""Web of Science's plain text: a record for each paper, with a two-letter tag on each field."""

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.layouts import read_grid

_FIELDS = ("AU", "TI", "AF", "DE", "ID", "C3", "CR", "WC", "SC")
"""Authors and title, and the other fields that list something: keywords, references and so on."""
_ONE_TO_A_LINE = ("AU", "AF", "CR")


def read(document: Document) -> Draft:
    rows = [(1, list(_FIELDS))]
    record: dict[str, list[str]] = {}
    tag, first_line = "", 0
    for number, line in enumerate(document.utf8.decode().split("\n"), 1):
        if line[:2].strip():
            tag, first_line = line[:2], first_line or number
        if tag in _FIELDS and line[3:].strip():
            record.setdefault(tag, []).append(line[3:].strip())
        if line.rstrip() == "ER":
            cells = [
                ("; " if f in _ONE_TO_A_LINE else " ").join(record.get(f, ())) for f in _FIELDS
            ]
            rows.append((max(first_line, rows[-1][0] + 1), cells))
            record, first_line = {}, 0
    if record:
        document.confirm_cut_short("its last record has no end")
    return read_grid(Grid.from_rows(rows), document)
