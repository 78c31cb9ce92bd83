"""Cytoscape's SIF: a node, a kind of interaction, then one or more nodes."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from csa_core.reading.document import Document, on_lines
from csa_core.reading.draft import Draft
from csa_core.reading.formats import table
from csa_core.reading.formats.last_line import confirm_if_unfinished
from csa_core.reading.options import separator_name
from csa_core.reading.tables.adjacency_list import neighbour_draft
from csa_core.reading.tables.grid import Grid, mask
from csa_core.reading.tables.header import vocabulary_row
from csa_core.reading.tables.layouts import data_rows, read_grid
from csa_core.reading.tables.scanner import scan
from csa_core.reading.tables.values import is_number, mostly
from csa_core.words import counted

_KIND_HEADING = re.compile(r"(interaction|relation(ship)?|edge)?[ _.]?(type)?", re.I)


def read(document: Document) -> Draft:
    # As in Cytoscape, names may hold spaces if there is a tab anywhere.
    separator = document.options.separator_mark or ("\t" if b"\t" in document.utf8 else " ")
    whole = scan(document.utf8, separator)
    if whole.width < 3 or document.options.columns:
        return table.read(document)  # an edge table, whatever its name
    rows, _ = data_rows(whole, document.for_trial())
    is_headed = _is_headed(rows)
    if not is_headed and (vocabulary_row(whole) is not None or _has_no_kinds(rows)):
        return table.read(document)
    document.interpretation.in_use["separator"] = separator_name(separator)
    if is_headed or _has_details(rows):
        header = is_headed if document.options.header is None else document.options.header
        options = replace(document.options, columns=(1, 3), header=header)
        return read_grid(_without_node_list(whole, document), replace(document, options=options))
    grid, _ = data_rows(whole, document)
    if grid.widths[-1] == 2 or (len(grid) >= 10 and grid.widths[-1] < 3 <= grid.widths[:-1].min()):
        confirm_if_unfinished(document, int(grid.lines[-1]))
    if len(lines := grid.lines[grid.widths == 2]):
        document.log.notes.append(
            f"Found no target on {counted(len(lines), 'row')} ({on_lines(lines)})."
        )
    document.log.notes.append("Ignored the kind of each interaction.")
    return neighbour_draft(grid, document.log, first_neighbour=2)


def _has_no_kinds(grid: Grid) -> bool:
    """Whether the second column holds nodes, as in rows of two ends and a weight."""
    if grid.width < 3:
        return True
    sources, kinds, targets = grid[grid.widths > 2].sample_columns()[:3]
    if _are_weights(targets, sources) and _are_weights(targets, kinds) and len(set(kinds)) > 9:
        return True
    return len({*sources} & {*kinds}) > max(1, len({*sources} & {*targets}))


def _is_headed(grid: Grid) -> bool:
    """Whether the first row heads the second column with a word such as "interaction"."""
    if len(grid) < 2 or grid.widths[0] < 3:
        return False
    source, kind, target = grid.row(0, 3)
    return bool(kind and _KIND_HEADING.fullmatch(kind)) and not any(
        pc.any(pc.equal(grid[1:].column(i), name)).as_py()
        for i, name in enumerate((source, kind, target))
    )


def _has_details(grid: Grid) -> bool:
    """Whether the fourth column holds a weight or a reference, and not a second target."""
    if grid.width < 4:
        return False
    sources, kinds, targets, fourths = grid[grid.widths > 3].sample_columns()[:4]
    if {*fourths} & {*sources, *targets} - {""}:
        return False
    # A file that lists several targets to a row needs no second row for a node and a kind.
    return _are_weights(fourths, targets) or len({*zip(sources, kinds, strict=True)}) < len(kinds)


def _are_weights(cells: list[str], names: list[str]) -> bool:
    """Whether these are numbers beside names, or fractions beside numbered nodes."""
    are_fractions = mostly(lambda cell: "." in cell, cells, 0.5)
    return mostly(is_number, cells) and (are_fractions or not mostly(is_number, names))


def _without_node_list(grid: Grid, document: Document) -> Grid:
    """Pathway Commons puts a table of the nodes below the edges."""
    below = np.flatnonzero(mask(pc.equal(grid.column(1), "PARTICIPANT_TYPE")))
    if not len(below):
        return grid
    document.log.notes.append(f"Ignored the list of nodes from line {grid.lines[below[0]]}.")
    return grid[: below[0]]
