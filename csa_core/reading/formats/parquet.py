"""Parquet: a table in any of the layouts that a text table may have."""

from dataclasses import replace

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.formats.isolation import converted
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.layouts import read_grid
from csa_core.reading.tables.scanner import scan
from csa_core.work.progress import stage


def read(document: Document) -> Draft:
    with stage(0.0, 0.4):
        cells = grid(document)
    if document.options.header is None:
        document = replace(document, options=replace(document.options, header=1))
    with stage(0.4, 1.0):
        return read_grid(cells, document)


def grid(document: Document) -> Grid:
    """The table's cells, with the names of its columns as line 1."""
    return replace(scan(converted(document.data, "Parquet"), ","), separator="")
