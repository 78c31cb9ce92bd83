"""The file argument, and the flags that say how to read it, shared by the commands."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import TYPE_CHECKING

from csa_core.cli.saved_input import is_saved, read_saved
from csa_core.errors import InputError
from csa_core.reading.formats.registry import FORMATS
from csa_core.reading.options import (
    COMBINE,
    LAYOUTS,
    PROJECTIONS,
    SEPARATORS,
    Options,
    Question,
    as_flags,
)

if TYPE_CHECKING:
    from csa_core.network import Network


def add_read_flags(parser: argparse.ArgumentParser, *, splits: bool = False) -> None:
    """Add FILE, and one flag for each keyword argument of ``read_network``."""
    parser.add_argument(
        "file", metavar="FILE", help="the network's file, packed or not, or a .csa file"
    )
    add = parser.add_argument_group("reading the file (guessed unless given)").add_argument
    add("--format", metavar="NAME", help=", ".join(FORMATS))
    add(
        "--member",
        metavar="NAME",
        help="the file in an archive, the array in a .npz or .mat, or the network in a .csa",
    )
    add("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1252")
    add("--sheet", metavar="NAME", help="a workbook's sheet, by name or by number from 1")
    add("--separator", metavar="MARK", help=f"one character, or {', '.join(SEPARATORS)}")
    add("--header", metavar="LINE", type=_header, help="the header's line number, yes or no")
    add(
        "--columns",
        nargs=2,
        type=lambda text: int(text) if text.isdecimal() else text,
        metavar=("FROM", "TO"),
        help="the columns with an edge's two ends, by name or by number from 1",
    )
    add("--layout", metavar="NAME", help=f"what a table holds: {', '.join(LAYOUTS)}")
    add("--allow-cut-short", action="store_true", help="read a file even if it seems cut short")
    add = parser.add_argument_group("adding to the network and filtering it").add_argument
    add("--node-table", metavar="FILE", help="a table of node ids, labels and attributes")
    add(
        "--include-unlinked",
        action=argparse.BooleanOptionalAction,
        help="whether the node table's nodes without an edge join the network, lowering ALCC",
    )
    add("--mutual-only", action="store_true", help="keep only the pairs that are linked both ways")
    add(
        "--where",
        action="append",
        metavar="COLUMN=VALUES",
        help="keep the rows, or by an attribute the nodes, with these values: year=2019, "
        "year=2015..2019 or state=TX,CA; may be repeated",
    )
    if splits:
        add(
            "--split-by",
            metavar="COLUMN",
            help="one network for each value; for dates, COLUMN:year or COLUMN:month",
        )
    else:
        parser.set_defaults(split_by=None)
    add("--listed-only", action="store_true", help="keep only the nodes that the node table lists")
    add("--drop-isolated", action="store_true", help="leave out the nodes that have no edge")
    add("--largest-component", action="store_true", help="keep only the largest connected part")
    add = parser.add_argument_group("weights and the cut-off").add_argument
    add("--min-weight", metavar="W", type=float, help="keep only edges of at least this weight")
    add("--density", metavar="SHARE", type=float, help="keep the strongest share of all pairs, 0-1")
    add("--absolute", action="store_true", help="judge weights by size, whatever their sign")
    add("--weight-column", metavar="NAME", help="the column or attribute with the weights")
    add(
        "--combine",
        choices=COMBINE,
        default=Options.combine,
        help="how a pair's repeated and reverse rows merge before the cut-off (default: max)",
    )
    add = parser.add_argument_group("linking those who share a group").add_argument
    add(
        "--bipartite",
        action=argparse.BooleanOptionalAction,
        help="whether the two columns hold two kinds of node, so that pupil 3 is not club 3",
    )
    add("--project", choices=PROJECTIONS, help="which of two kinds of node to keep and link")
    add("--members", metavar="COLUMN", help="the column in which each cell lists a group")
    add("--max-group-size", metavar="N", type=int, help="leave out groups with more members")


def read_from_flags(args: argparse.Namespace) -> Network:
    """Read the network that the parsed arguments describe."""
    return read_with_offer(args)[0]


def read_with_offer(args: argparse.Namespace) -> tuple[Network, Callable[[], Question | None]]:
    """The network, and a call for other readings that may be more useful."""
    from csa_core.reading.corrections import Request
    from csa_core.reading.loading import load

    if is_saved(args.file):
        return read_saved(args), lambda: None
    options = {option.name: getattr(args, option.name) for option in fields(Options)}
    node_table = None if args.node_table is None else load(args.node_table)
    request = Request(load(args.file), options, node_table)
    result, interpretation = request.attempt()
    if isinstance(result, Question):
        raise InputError(result.worded(as_flags))
    if isinstance(result, InputError):
        raise result
    return result, partial(request.offer, interpretation)


def read_split(args: argparse.Namespace) -> dict[str, Network]:
    """The networks of ``--split-by``."""
    from csa_core.reading.pipeline import read_networks

    options = {option.name: getattr(args, option.name) for option in fields(Options)}
    try:
        return read_networks(args.file, node_table=args.node_table, **options)
    except Question as question:
        raise InputError(question.worded(as_flags)) from None


def _header(text: str) -> bool | int:
    words = {"yes": True, "true": True, "no": False, "false": False, "none": False}
    if text.lower() in words:
        return words[text.lower()]
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a line number, yes or no")
    return int(text)
