"""RIS, PubMed and BibTeX, in which Scopus and reference managers export a record for each paper."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from csa_core.errors import InputError
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.layouts import read_grid

_COLUMNS = {
    "Authors": ("FAU", "AU", "A1", "author"),
    "Title": ("TI", "T1", "title"),
    "Keywords": ("KW", "OT", "author_keywords", "keywords"),
    "Year": ("PY", "Y1", "DP", "year", "date"),
}
"""The tags that can fill each column, best first."""
_TAGGED = re.compile(r"([A-Z][A-Z\d]{1,3}) {0,2}-(?: |$)(.*)")
_ENTRY = re.compile(r"@(?!comment|string|preamble)\w+\s*\{", re.I)
_FIELD = re.compile(r'\b(\w++)\s*+=\s*+([{"])')
_MARK = re.compile(r'\\.|[{}"]')
Record = tuple[int, dict[str, list[str]]]
"""A paper's first line, and the values under each of its tags."""


def read(document: Document) -> Draft:
    text = document.utf8.decode()
    is_bibtex = not _TAGGED.match(text.lstrip().partition("\n")[0]) and _ENTRY.search(text)
    rows = [(1, list(_COLUMNS))]
    for line, fields in _entries(text, document) if is_bibtex else _tagged_records(text, document):
        values = (next(filter(None, map(fields.get, tags)), []) for tags in _COLUMNS.values())
        authors, title, keywords, year = (
            [" ".join(v.split()) for v in column] for column in values
        )
        # The last semicolon tells a single "Lee, Ann" from a list with commas.
        cells = ["".join(f"{name}; " for name in authors), " ".join(title), "; ".join(keywords)]
        cells.append("".join(year)[:4])
        rows.append((max(line, rows[-1][0] + 1), [cell.strip() for cell in cells]))
    if len(rows) == 1:
        raise InputError("The file has no record of a paper. Export it as RIS, BibTeX or CSV.")
    options = replace(document.options, members=document.options.members or "Authors")
    return read_grid(Grid.from_rows(rows), replace(document, options=options))


def _tagged_records(text: str, document: Document) -> list[Record]:
    records: list[Record] = []
    tag = ""
    for number, line in enumerate(text.split("\n"), 1):
        if tagged := _TAGGED.match(line):
            tag = tagged[1]
            if tag in ("TY", "PMID"):
                records.append((number, defaultdict(list)))
            if records:
                records[-1][1][tag].append(tagged[2])
        elif records and tag in _COLUMNS["Title"]:
            records[-1][1][tag].append(line)
    if records and "TY" in records[-1][1] and "ER" not in records[-1][1]:
        document.confirm_cut_short("its last record has no end")
    return records


def _entries(text: str, document: Document) -> Iterator[Record]:
    starts = [entry.start() for entry in _ENTRY.finditer(text)]
    line = 1 + text.count("\n", 0, starts[0])
    for start, stop in zip(starts, [*starts[1:], len(text)], strict=True):
        fields, at = {}, start
        while field := _FIELD.search(text, at, stop):
            name, at = field[1].lower(), _value_end(text, field.start(2), stop)
            if at == stop:
                document.confirm_cut_short(f"the {quoted(name)} below line {line} has no end")
            value = re.sub(r"[{}]", "", " ".join(text[field.end() : at].split()))
            names = re.split(" and ", value, flags=re.I) if name == "author" else [value]
            fields[name] = [one for one in names if one != "others"]
        yield line, fields
        line += text.count("\n", start, stop)


def _value_end(text: str, opening: int, stop: int) -> int:
    """The place of the brace or quote that closes the one at ``opening``, or else ``stop``."""
    closing, depth = "}" if text[opening] == "{" else '"', 0
    for mark in _MARK.finditer(text, opening + 1, stop):
        if not depth and mark[0] == closing:
            return mark.start()
        depth += (mark[0] == "{") - (mark[0] == "}")
    return stop
