"""Flags, input and output that several commands share."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from csa_core.cli.read_flags import read_from_flags
from csa_core.errors import InputError
from csa_core.words import listed
from csa_core.work.progress import watch

if TYPE_CHECKING:
    from csa_core.attacks import AttackResult
    from csa_core.kernels.jit import Array
    from csa_core.network import Network

K_HELP = "how many nodes fail: a count such as 10, or a share such as 5%%"
_NAMES_SHOWN = 20


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def add_seed_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, help="seed of random choices (default 0)")


def add_nodes_flag(parser: argparse.ArgumentParser, flag: str, meaning: str) -> None:
    """A flag that takes nodes, which ``ids_from`` looks up."""
    parser.add_argument(
        flag,
        action="append",
        default=[],
        metavar="NODES",
        help=f"{meaning}: ids or labels between commas; may be repeated",
    )


def read(args: argparse.Namespace) -> Network:
    with progress_line("Reading"):
        return read_from_flags(args)


def ids_from(network: Network, texts: Sequence[str], flag: str) -> list[Hashable]:
    """The ids of the nodes named after a flag."""
    # Exact ids stand as they are, even those with a line break inside.
    if all(text in network.position_of for text in texts):
        return list(dict.fromkeys(texts))
    from csa_core.names import resolve_names, split_names

    found, unknown, ambiguous = resolve_names(network, split_names(network, "\n".join(texts)))
    if unknown or not (found or ambiguous):
        raise InputError(
            f"{flag}: the network has no node {listed([repr(name) for name in unknown or texts])}. "
            f"Use ids or labels as they are in the file, such as {network.name_of(0)!r}."
        )
    if ambiguous:
        raise InputError(f"{flag}: several nodes are labelled {listed(ambiguous)}. Use their ids.")
    return [network.nodes[node] for node in found]


def network_as_json(network: Network) -> dict[str, Any]:
    return {
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        "alcc": network.alcc,
        "notes": network.origin.notes,
    }


def result_as_json(result: AttackResult) -> dict[str, Any]:
    from csa_core.attacks import MEASURES

    return {
        "strategy": result.strategy,
        "removed": result.removed,
        **{name: result.measure(name).tolist() for name in MEASURES},
        "seconds": result.seconds,
        "proved_optimal": result.proved_optimal,
        "note": result.note,
    }


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def show(*lines: str) -> None:
    """Print the lines that are not empty."""
    for line in filter(None, lines):
        print(printable(line))


def printable(text: str) -> str:
    """One line, in which control characters from a user's file cannot steer the terminal."""
    return "".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else ascii(c)[1:-1] for c in text)


def first_names(network: Network, nodes: Array) -> str:
    rest = " (--json lists all)" if len(nodes) > _NAMES_SHOWN else ""
    return network.list_names(nodes, _NAMES_SHOWN) + rest


@contextmanager
def progress_line(label: str) -> Iterator[None]:
    """Show the progress of the block on standard error, if a person is watching it."""
    if not sys.stderr.isatty():
        yield
        return

    def draw(fraction: float, text: str) -> None:
        print(f"\r\033[K{label}: {fraction:.0%} {text}", end="", file=sys.stderr, flush=True)

    try:
        with watch(draw):
            yield
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)
