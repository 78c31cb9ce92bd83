"""Text tables: CSV, TSV and spaces, as edges, a matrix or an adjacency list."""

from csa_core.runtime.progress import stage
from csa_core.sources.document import Document
from csa_core.sources.draft import Draft
from csa_core.sources.tables.layouts import read_grid
from csa_core.sources.tables.splitting import split


def read(document: Document) -> Draft:
    with stage(0.0, 0.25):
        grid = split(document.utf8, document)
    with stage(0.25, 1.0):
        return read_grid(grid, document)
