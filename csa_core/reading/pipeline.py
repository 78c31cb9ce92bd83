"""Read a network from a file: unpack, recognise, parse, join a node table, filter."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from csa_core.errors import InputError
from csa_core.network import Network, Origin, build_network
from csa_core.reading.document import PREVIEW_ROWS, Account, Document, File, quoted
from csa_core.reading.draft import Draft, NodeTable
from csa_core.reading.filtering import apply_weights, largest_component
from csa_core.reading.formats.excel import node_sheet
from csa_core.reading.formats.registry import find_format
from csa_core.reading.options import Options
from csa_core.reading.remarks import loop_and_repeat_lines, two_mode_note, unlinked_pairs_note
from csa_core.reading.tables.node_table import join_node_table, read_node_table
from csa_core.reading.tables.splitting import split
from csa_core.reading.unpacking import MAX_BYTES, refuse_oversize, unpack
from csa_core.work.progress import stage

_PARSING_OPTIONS = (
    "member",
    "sheet",
    "separator",
    "header",
    "columns",
    "layout",
    "include_unlinked",
)


def read_network(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    separator: str | None = None,
    header: bool | int | None = None,
    columns: Sequence[str | int] | None = None,
    layout: str | None = None,
    node_table: str | os.PathLike[str] | None = None,
    include_unlinked: bool | None = None,
    min_weight: float | None = None,
    weight_column: str | int | None = None,
    largest_component: bool = False,
) -> Network:
    """Read a network from a file of any supported format, packed or not.

    Whatever is not given is guessed from the content. ``origin.facts`` of the result says how
    the file was read, and ``origin.notes`` what was merged, dropped or ignored. Ids are text,
    as written. Lines, columns and sheets are numbered from 1.

    Args:
        format: A name from docs/file-formats.md, such as ``"table"`` or ``"pajek"``.
        member: The file to read from an archive that holds several.
        encoding: Such as ``"utf-8"`` or ``"cp1250"``.
        sheet: A workbook's sheet, by name or number.
        separator: One character; a space stands for any run of spaces and tabs.
        header: The header's line number, True for the first row of the table, False for none.
        columns: The two columns with an edge's ends, by name or number.
        layout: What a table holds: ``"edges"``, ``"matrix"`` or ``"lists"``. With ``columns``,
            ``"lists"`` lets a cell of the second column name several nodes.
        node_table: A second file, with a row of label and attributes for each node.
        include_unlinked: Whether that table's nodes without an edge join the network.
        min_weight: Keep only the edges of at least this weight. All nodes stay.
        weight_column: The column or edge attribute with the weights.
        largest_component: Keep only the largest connected part.

    Raises:
        InputError: The file cannot be read, or a guess would be a coin toss.
    """
    options = Options(
        format=format,
        member=member,
        encoding=encoding,
        sheet=sheet,
        separator=separator,
        header=header,
        columns=columns,
        layout=layout,
        include_unlinked=include_unlinked,
        min_weight=min_weight,
        weight_column=weight_column,
        largest_component=largest_component,
    )
    return read_file(_load(path), options, None if node_table is None else _load(node_table))


def read_file(
    file: File, options: Options, node_table: File | None = None, account: Account | None = None
) -> Network:
    """Read a file that is in memory. ``account`` receives the guesses, even on an error."""
    account = account or Account()
    try:
        with stage(0.0, 0.8):
            draft = _read_draft(file, options, node_table, account)
        with stage(0.8, 1.0, "Building the network"):
            network = _build(draft, file.name, account)
            return largest_component(network) if options.largest_component else network
    finally:
        pa.default_memory_pool().release_unused()


def _load(path: object) -> File:
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"Expected a file's path, not {type(path).__name__}. "
            "For data in memory use Network.from_edges or Network.from_networkx."
        )
    try:
        file = Path(path).expanduser()
        if file.is_dir():
            raise InputError(f"{path} is a folder. Give the path of a file inside it.")
        refuse_oversize(file.stat().st_size)
        with file.open("rb") as stream:  # a pipe has no size to check beforehand
            return File(file.name, stream.read(-1 if file.is_file() else MAX_BYTES + 1))
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot open {quoted(path)}: {cause}. Check the path.") from None


def _read_draft(file: File, options: Options, node_table: File | None, account: Account) -> Draft:
    account.facts["Format"] = ""  # to come first
    with stage(0.0, 0.1):
        file, packed_table = unpack(file, options.member, account)
        document = Document(*file, options, account)
        format = find_format(document)
    account.used["format"], account.facts["Format"] = format.name, format.title
    with stage(0.1, 0.95):
        draft = format.read(document)
    if not len(draft.edges):
        raise InputError("The file has no edges. Choose a file that links at least two nodes.")
    with stage(0.95, 1.0):
        if node_table:
            draft.node_table = _read_node_file(node_table, draft, account)
        elif packed_table:
            try:
                draft.node_table = _read_node_file(packed_table, draft, account)
            except InputError as error:
                account.notes.append(f"Ignored {packed_table.name} in the archive. {error}")
        if draft.node_table:
            join_node_table(draft, draft.node_table, options.include_unlinked, account)
        apply_weights(draft, options, account)
    given = [name for name in _PARSING_OPTIONS if getattr(options, name) is not None]
    if unused := [name for name in given if name not in account.used]:
        account.notes.append(f"Ignored options that do not apply here: {', '.join(unused)}.")
    return draft


def _read_node_file(file: File, draft: Draft, account: Account) -> NodeTable:
    own = Account()
    try:
        document = Document(*unpack(file, None, own)[0], Options(), own)
        is_workbook = find_format(document).name == "excel"
        grid = node_sheet(document) if is_workbook else split(document.utf8, document)
    except InputError as error:
        raise InputError(f"The node table {quoted(file.name)} cannot be read. {error}") from None
    table = read_node_table(grid, document, draft.nodes)
    account.facts["Node table"] = own.facts["Node table"]
    account.notes += [f"{file.name}: {note}" for note in own.notes]
    return table


def _build(draft: Draft, name: str, account: Account) -> Network:
    network = build_network(
        draft.nodes,
        draft.edges,
        labels=draft.labels,
        attributes=draft.attributes,
        origin=Origin(name, tuple(account.facts.items()), tuple(account.notes)),
        directed=draft.directed,
    )
    if not network.n_edges:
        raise InputError(
            "The file has no edges but self-loops, which do not count. "
            "Choose other columns, or a file that links different nodes."
        )
    if not account.preview:
        shown, account.preview_unit = draft.edges[:PREVIEW_ROWS].tolist(), "Edge"
        account.used["columns"] = (1, 2)
        account.preview = {i: [network.name_of(u) for u in ends] for i, ends in enumerate(shown, 1)}
    remarks = (
        *loop_and_repeat_lines(draft, network),
        *two_mode_note(draft, network),
        *unlinked_pairs_note(network),
    )
    return replace(network, origin=replace(network.origin, notes=network.origin.notes + remarks))
