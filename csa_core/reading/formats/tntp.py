"""TNTP road networks: lines of <METADATA>, a header after a tilde, and a row for each link."""

import re

from csa_core.errors import InputError
from csa_core.reading.document import Document
from csa_core.reading.draft import Draft, declared_count
from csa_core.reading.tables.counts import add_counted_nodes
from csa_core.reading.tables.edge_table import read_edges
from csa_core.reading.tables.header import Table
from csa_core.reading.tables.layouts import data_rows
from csa_core.reading.tables.scanner import scan
from csa_core.words import counted


def read(document: Document) -> Draft:
    stated = dict(re.findall(r"<NUMBER OF (NODES|LINKS)>\s*(\d+)", document.head))
    if not stated:
        raise InputError(
            "This TNTP file states no nodes or links, so it holds trips, flows or coordinates. "
            "Open the file of links, whose name usually ends in _net.tntp."
        )
    text = re.sub(rb"(?m)^[ \t]*[<~].*|[;:]", b"", document.utf8)
    grid, _ = data_rows(scan(text, " "), document)
    # Names may hold spaces only where tabs divide them.
    header = "".join(re.findall(r"(?m)^[ \t]*~(.*)", document.head)[-1:])
    cells = header.split("\t" if "\t" in header else None)
    names = [name for cell in cells if (name := cell.strip(" ;:"))]
    table = Table(names if len(names) == grid.usual_width else [], grid)
    if len(grid) < (n_links := int(stated.get("LINKS", "0")[:20])):
        document.confirm_cut_short(f"it states {counted(n_links, 'link')}, and has {len(grid):,}")
    draft = read_edges(table, (0, 1), document)
    n_nodes = declared_count(stated.get("NODES", "0"), "The number of nodes")
    add_counted_nodes(draft, n_nodes, document.log)
    draft.directed = True
    return draft
