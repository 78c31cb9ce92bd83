"""Read a network from a file: unpack, recognise, parse, join a node table, project, cut."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import partial
from typing import Any

import pyarrow as pa

from csa_core.errors import InputError
from csa_core.network import Network, Origin, build_network
from csa_core.network.filters import Filters
from csa_core.reading.conditions import Column
from csa_core.reading.document import Document, File, quoted
from csa_core.reading.draft import Draft, NodeTable
from csa_core.reading.edge_notes import (
    loop_and_repeat_lines,
    twin_names_note,
    two_mode_note,
    unlinked_pairs_note,
)
from csa_core.reading.filtering import apply_cut_off, filtered
from csa_core.reading.formats import parquet
from csa_core.reading.formats.excel import node_sheet
from csa_core.reading.formats.registry import find_format
from csa_core.reading.interpretation import PREVIEW_ROWS, Interpretation
from csa_core.reading.loading import Source, load
from csa_core.reading.log import Log
from csa_core.reading.options import Options, Question
from csa_core.reading.parts import nodes_where, offer_splits, rows_where, split_nodes, split_rows
from csa_core.reading.previews import MOST_BYTES, with_previews
from csa_core.reading.projection import PROJECTION_OFFER, projected
from csa_core.reading.tables.node_table import join_node_table, kind_described, read_node_table
from csa_core.reading.tables.splitting import split
from csa_core.reading.unpacking import unpack
from csa_core.reading.weighing import weigh, zero_weight_question
from csa_core.words import listed
from csa_core.work.progress import part, stage

_NODE_GRIDS = {"excel": node_sheet, "parquet": parquet.grid}
_PARSING_OPTIONS = (
    "member sheet separator header columns layout include_unlinked members max_group_size bipartite"
)
_ORDER_OF_ENDS = "ignored, unless you choose a directed clustering: then from first end to second"


def read_network(
    path: Source,
    *,
    format: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    separator: str | None = None,
    header: bool | int | None = None,
    columns: Sequence[str | int] | None = None,
    layout: str | None = None,
    allow_cut_short: bool = False,
    node_table: Source | None = None,
    include_unlinked: bool | None = None,
    min_weight: float | None = None,
    weight_column: str | int | None = None,
    largest_component: bool = False,
    absolute: bool = False,
    density: float | None = None,
    combine: str = "max",
    project: str | None = None,
    members: str | int | None = None,
    max_group_size: int | None = None,
    bipartite: bool | None = None,
    mutual_only: bool = False,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    drop_isolated: bool = False,
    listed_only: bool = False,
) -> Network:
    """Read a network from a file of any supported format, packed or not.

    Whatever is not given is guessed from the content. Lines, columns and sheets count from 1.

    Parameters
    ----------
    path : str, path or open file
        The file to read. An open file, binary or text, is read from where it stands.
    format : str, optional
        A name from docs/file-formats.md, such as ``"table"`` or ``"pajek"``.
    member : str, optional
        The file to read from an archive that holds several.
    encoding : str, optional
        Such as ``"utf-8"`` or ``"cp1250"``.
    sheet : str or int, optional
        A workbook's sheet, by name or number.
    separator : str, optional
        One character. A space stands for any run of spaces and tabs.
    header : bool or int, optional
        The header's line number, True for the first row of the table, or False for none.
    columns : pair of str or int, optional
        The two columns with an edge's ends, by name or number.
    layout : {"edges", "matrix", "lists"}, optional
        What a table holds. With ``columns``, ``"lists"`` lets the second name several nodes.
    allow_cut_short : bool, default False
        Read what is there of a file that seems cut short, instead of asking.
    node_table : str, path or open file, optional
        A second file, with a row of label and attributes for each node.
    include_unlinked : bool, optional
        Whether that table's nodes without an edge join the network.
    min_weight : float, optional
        Keep only the edges of at least this weight. All nodes stay.
    weight_column : str or int, optional
        The column or edge attribute with the weights.
    largest_component : bool, default False
        Keep only the largest connected part, after the cut-off.
    absolute : bool, default False
        Let the cut-off judge a weight by its size, whatever its sign.
    density : float, optional
        In place of ``min_weight``: keep the strongest pairs, up to this share of all pairs.
    combine : {"max", "sum", "mean", "min", "count"}, default "max"
        How the repeated and reverse rows of a pair merge into one weight, before the cut-off.
    project : {"first", "second"}, optional
        Of two kinds of node, keep this kind, and link those that share a neighbour.
    members : str or int, optional
        The column in which each cell lists a group, all of whose members are linked.
    max_group_size : int, optional
        With ``project`` or ``members``, leave out the groups that have more members.
    bipartite : bool, optional
        Whether an edge table's two columns hold two kinds of node, so that pupil 3 is not club 3.
        If an id stands in both, all ids get the letter L or R.
    mutual_only : bool, default False
        Keep only the pairs that are linked both ways, after the cut-off. All nodes stay.
    where : dict, optional
        By a column's name, the value of the rows to keep: one, a list, or a range such as
        ``"2015..2019"`` or ``"2019-03.."``. The name of a node attribute keeps nodes instead.
    drop_isolated : bool, default False
        Leave out the nodes that have no edge, after the cut-off.
    listed_only : bool, default False
        Keep only the nodes that the node table lists.

    Returns
    -------
    Network
        Its ids are text, as written. ``origin.facts`` says how the file was read, and
        ``origin.notes`` what was merged, dropped or ignored.

    Raises
    ------
    InputError
        If the file cannot be read. The message gives the cause and the remedy.
    Question
        An InputError for a file that can be read in several ways. It lists them in ``answers``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "friends.csv")
    ...     _ = path.write_text("from,to\\nAnn,Bob\\nBob,Cy\\nCy,Ann\\n")
    ...     network = read_network(path)
    >>> network.nodes, network.alcc
    (('Ann', 'Bob', 'Cy'), 1.0)
    """
    options = Options(
        **{n: value for n, value in locals().items() if n not in ("path", "node_table")}
    )
    return read_file(load(path), options, None if node_table is None else load(node_table))


def read_networks(
    path: Source, split_by: str, *, node_table: Source | None = None, **options: Any
) -> dict[str, Network]:
    """Read one network for each value of a column or of a node attribute, in one pass.

    Parameters
    ----------
    path : str, path or open file
    split_by : str
        The column's or attribute's name. For dates, add ``":year"`` or ``":month"``.
    node_table, **options
        As for ``read_network``. They apply to each network.

    Returns
    -------
    dict
        By the value as text, in ascending order. Each network is what ``read_network`` gives
        with that value in ``where``.

    Raises
    ------
    InputError
        As ``read_network`` does, and if there are more than 200 values.

    Examples
    --------
    >>> import io
    >>> read_networks(io.StringIO("from,to,year\\na,b,2020\\nb,c,2019\\nc,a,2020\\n"), "year")
    {'2019': <Network of 2 nodes and 1 edges>, '2020': <Network of 3 nodes and 2 edges>}
    """
    if unknown := options.keys() - {option.name for option in fields(Options)}:
        raise TypeError(f"read_networks() got an unexpected keyword argument {min(unknown)!r}")
    if not split_by:
        raise InputError("Name the column or node attribute to split by, such as year.")
    table = None if node_table is None else load(node_table)
    return read_parts(load(path), Options(split_by=split_by, **options), table, Interpretation())


def read_file(
    file: File,
    options: Options,
    node_table: File | None = None,
    interpretation: Interpretation | None = None,
) -> Network:
    """Read a file that is in memory. ``interpretation`` is filled in, even on an error."""
    try:
        return _read(file, options, node_table, interpretation or Interpretation())
    except Question as error:
        question = error.with_traceback(None)  # which holds the parsed file
    raise previewed(question, file, options, node_table)


def previewed(
    question: Question, file: File, options: Options, node_table: File | None
) -> Question:
    """The question with what each answer would give, unless the file is large."""
    if len(file.data) > MOST_BYTES:
        return question
    return with_previews(
        question, options, lambda new: _read(file, new, node_table, Interpretation())
    )


def _read(
    file: File, options: Options, node_table: File | None, interpretation: Interpretation
) -> Network:
    document = Document(*file, options, interpretation=interpretation)
    cut_off = options.cut_off  # a bad one is refused before the long part
    with _within_memory():
        with stage(0.0, 0.8):
            draft, of_nodes = rows_where(_read_draft(document, node_table), document)
            document.log.notes += offer_splits(draft, document)
        with stage(0.8, 1.0, "Building the network"):
            network = apply_cut_off(_whole(draft, document, of_nodes), cut_off)
            two_modes = PROJECTION_OFFER if interpretation.has_two_modes else None
            interpretation.offer = two_modes or zero_weight_question(network)
            return filtered(network, Filters.of(vars(options)))


def read_parts(
    file: File, options: Options, node_table: File | None, interpretation: Interpretation
) -> dict[str, Network]:
    """The networks of ``split_by``. A value that gives none is noted on the others."""
    document = Document(*file, options, interpretation=interpretation)
    filters, by = Filters.of(vars(options)), options.split_by or ""
    with _within_memory():
        with stage(0.0, 0.5):
            draft, of_nodes = rows_where(_read_draft(document, node_table), document)
        if column := Column.find(by, draft.details):
            drafts = split_rows(draft, column, document)
            makers = {value: partial(_whole, *one, of_nodes) for value, one in drafts.items()}
        else:
            columns = [*draft.details]
            wholes = split_nodes(_whole(draft, document, of_nodes), by, columns)
            makers = {value: partial(wholes.__getitem__, value) for value in wholes}
        with stage(0.5, 1.0, "Building the networks"):
            return finished_parts(makers, filters)


def finished_parts(
    makers: Mapping[str, Callable[[], Network]], filters: Filters
) -> dict[str, Network]:
    """Each whole network under its own name, and through these filters."""
    parts, errors = {}, {}
    for done, (value, make) in enumerate(makers.items()):
        with part(done, len(makers)):
            try:
                name = f"{(whole := make()).origin.name}: {value}"
                parts[value] = filtered(
                    replace(whole, origin=replace(whole.origin, name=name)), filters
                )
            except Question:
                raise
            except InputError as error:
                errors[value] = error
    if errors and not parts:
        raise next(iter(errors.values()))
    for value, network in parts.items() if errors else ():
        note = f"The split gives no network for {listed([*errors])}. {next(iter(errors.values()))}"
        parts[value] = replace(network, origin=network.origin.noting(note))
    return parts


@contextmanager
def _within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise InputError(
            "There is not enough memory to read the file. Use a part of the network, "
            "or export it as CSV with one edge on each line, which needs the least."
        ) from None
    finally:
        pa.default_memory_pool().release_unused()


def _whole(draft: Draft, document: Document, of_nodes: Sequence[str]) -> Network:
    """The network before its cut-off, with the nodes that meet these conditions."""
    options, columns = document.options, [*draft.details]
    draft.details = {}  # they hold the whole table
    draft = _joined_and_projected(draft, document)
    given = [name for name in _PARSING_OPTIONS.split() if getattr(options, name) is not None]
    if unused := [name for name in given if name not in document.interpretation.in_use]:
        document.log.notes.append(
            f"Ignored options that do not apply here: {', '.join(unused).replace('_', ' ')}."
        )
    return nodes_where(_build(draft, document), of_nodes, columns)


def _read_draft(packed: Document, node_table: File | None) -> Draft:
    log = packed.log
    log.facts["Format"] = ""  # holds the first place among the facts until the format is known
    with stage(0.0, 0.1):
        document, packed_table = unpack(packed)
        format = find_format(document)
    document.interpretation.in_use["format"], log.facts["Format"] = format.name, format.title
    with stage(0.1, 0.95):
        draft = format.read(document)
    if not len(draft.edges):
        raise InputError("The file has no edges. Choose a file that links at least two nodes.")
    with stage(0.95, 1.0):
        if node_table:
            draft.node_table = read_node_file(node_table, draft, log)
        elif packed_table:
            try:
                draft.node_table = read_node_file(packed_table, draft, log)
            except InputError as error:
                log.notes.append(f"Ignored {packed_table.name} in the archive. {error}")
    if packed.options.listed_only and not draft.node_table:
        raise InputError(
            "Only a node table can list the nodes to keep. Add one, or keep all nodes."
        )
    return draft


def _joined_and_projected(draft: Draft, document: Document) -> Draft:
    """A node table may name the groups or tell the kinds, unless it is of the kept kind alone."""
    if (table := draft.node_table) is None:
        return projected(draft, document)
    side, letter = kind_described(table, draft, document)
    if side and side == document.options.project:
        return join_node_table(projected(draft, document), table, document, letter)
    return projected(join_node_table(draft, table, document, letter), document)


def read_node_file(file: File, draft: Draft, log: Log) -> NodeTable:
    try:
        document, _ = unpack(Document(*file, Options()))
        read_grid = _NODE_GRIDS.get(find_format(document).name)
        grid = read_grid(document) if read_grid else split(document.utf8, document)
    except InputError as error:
        raise InputError(f"The node table {quoted(file.name)} cannot be read. {error}") from None
    table = read_node_table(grid, document, draft)
    log.facts["Node table"] = document.log.facts["Node table"]
    log.notes += [f"{file.name}: {note}" for note in document.log.notes]
    return table


def _build(draft: Draft, document: Document) -> Network:
    log, interpretation = document.log, document.interpretation
    ways = None if draft.n_first or draft.letters else draft.ways()
    weights = weigh(draft, ways, document)
    network = build_network(
        draft.nodes,
        draft.edges,
        labels=draft.labels,
        attributes=draft.attributes,
        origin=Origin(document.name, tuple(log.facts.items()), tuple(log.notes)),
        ways=ways,
        directed=bool(draft.directed),
        weights=weights,
    )
    if not network.n_edges:
        raise InputError(
            "The file has no edges but self-loops, which do not count. "
            "Choose other columns, or a file that links different nodes."
        )
    if not interpretation.preview:  # the file is not a table, so its first edges are shown
        edges = enumerate(draft.edges[:PREVIEW_ROWS].tolist(), 1)
        interpretation.preview = {i: [network.name_of(u) for u in ends] for i, ends in edges}
        interpretation.preview_unit, interpretation.in_use["columns"] = "Edge", (1, 2)
    if network.is_directed_data:
        interpretation.in_use["mutual_only"] = document.options.mutual_only
    if network.origin.repeats:
        interpretation.in_use["combine"] = document.options.combine
    two_mode = [] if "project" in interpretation.in_use else two_mode_note(draft, network)
    interpretation.has_two_modes = bool(two_mode)
    if "bipartite" in interpretation.in_use and (two_mode or document.options.project):
        interpretation.in_use["bipartite"] = True
    notes = (
        *loop_and_repeat_lines(draft, network),
        *twin_names_note(draft),
        *two_mode,
        *unlinked_pairs_note(network),
    )
    origin = network.origin.noting(*notes)
    if not network.is_directed_data and any(one.uses_direction for one in network.clusterings):
        origin = replace(origin, facts=(*origin.facts, ("Direction", _ORDER_OF_ENDS)))
    return replace(network, origin=origin)
