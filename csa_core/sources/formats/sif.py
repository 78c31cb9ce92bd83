"""Cytoscape's SIF: a node, a kind of interaction, then one or more nodes."""

from csa_core.sources.document import Document, on_lines
from csa_core.sources.draft import Draft
from csa_core.sources.formats import table
from csa_core.sources.options import separator_name
from csa_core.sources.tables.adjacency_list import neighbour_draft
from csa_core.sources.tables.header import vocabulary_row
from csa_core.sources.tables.layouts import data_rows
from csa_core.sources.tables.scanner import scan
from csa_core.words import counted


def read(document: Document) -> Draft:
    # As in Cytoscape, names may hold spaces if there is a tab anywhere.
    separator = document.options.separator_mark or ("\t" if b"\t" in document.utf8 else " ")
    grid = scan(document.utf8, separator)
    if grid.width < 3 or vocabulary_row(grid) is not None or document.options.columns:
        return table.read(document)  # an edge table, whatever its name
    grid, _ = data_rows(grid, document)
    account = document.account
    account.used["separator"] = separator_name(separator)
    if len(lines := grid.lines[grid.widths == 2]):
        account.notes.append(
            f"Found no target on {counted(len(lines), 'row')} ({on_lines(lines)})."
        )
    account.notes.append("Ignored the kind of each interaction.")
    return neighbour_draft(grid, account, first_neighbour=2)
