"""Name pairs of nodes, and find the pairs that users name. Either order of the ends is the same."""

import csv
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from csa_core.checks import shown
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.graph import Network
from csa_core.network.ids import index_pairs
from csa_core.network.names import Resolved, containing, meanings_of
from csa_core.words import listed

DASH, TIE = " – ", "~"
"""Between a pair's ends: on screen, and in a link or a command, where no name can hold it."""
_BETWEEN = re.compile(r"\s*(?:<?--?>|--|[–—→↔~\t,;|:-])\s*|\s+")
_SHORT_ID = re.compile(r"[^\W\d_]\w{1,7}")


def short_name(network: Network, node: int) -> str:
    """A code such as DFW serves better in a pair than the long label that goes with it."""
    name, code = network.name_of(node), str(network.nodes[node])
    return code if len(name) > len(code) and code.isupper() and _is_code(code) else name


def _is_code(text: str) -> bool:
    return bool(_SHORT_ID.fullmatch(text)) and sum(map(str.isalpha, text)) > 1


def pair_name(network: Network, ends: Iterable[int]) -> str:
    return DASH.join(short_name(network, int(node)) for node in ends)


def find_edges(network: Network, pairs: Array) -> Array:
    """The row in ``edge_array`` of each pair of positions, or −1."""
    if not network.n_edges or not len(pairs):
        return np.full(len(pairs), -1)
    keys = pairs.min(axis=1).astype(np.int64) << 32 | pairs.max(axis=1)
    rows = np.searchsorted(network.edge_keys, keys).clip(max=network.n_edges - 1)
    return np.where(network.edge_keys[rows] == keys, rows, -1)


def pair_positions(network: Network, pairs: Any, what: str) -> Array:
    """A program's pairs of ids as an (M, 2) array of positions. ``what`` names them in an error."""
    if isinstance(pairs, tuple | list) and not pairs:
        return np.empty((0, 2), np.int32)
    try:
        ids, codes = index_pairs(pairs)
    except InputError:
        example = tuple(network.nodes[:2])
        raise InputError(
            f"The {what} are {shown(pairs)}. Give a list of pairs of ids, such as [{example!r}]."
        ) from None
    return network.positions(ids, f"ends of the {what}")[codes].reshape(-1, 2)


def edge_positions(network: Network, pairs: Any, what: str) -> Array:
    """The rows in ``edge_array`` of a program's pairs of ids, which must be distinct edges."""
    ends = pair_positions(network, pairs, what)
    rows = find_edges(network, ends)
    is_repeat = np.ones(len(rows), bool)
    is_repeat[np.unique(rows, return_index=True)[1]] = False
    for is_bad, fault in (
        (rows < 0, "the network has no edge {}. Give pairs of nodes that are linked"),
        (is_repeat, "{} is repeated. Give each edge once; either order of its ends is the same"),
    ):
        if is_bad.any():
            named = listed([shown(tuple(network.ids(pair))) for pair in ends[is_bad].tolist()])
            raise InputError(f"Among the {what}, {fault.format(named)}.")
    return rows.astype(np.int32)


def resolve_pairs(network: Network, texts: Iterable[str]) -> tuple[Array, list[str]]:
    """The pairs of nodes that typed text names, and the entries that name none.

    A line holds one pair, or several between semicolons or commas. A third cell, such as a
    weight, is ignored, so that rows of a table can be pasted.

    >>> net = Network.from_edges([("Ann Lee", "Jo-Jo"), ("a", "b")])
    >>> pairs, unknown = resolve_pairs(net, ["Ann Lee - Jo-Jo\\nb,a,7\\na~b, Jo-Jo a; a c"])
    >>> pairs.tolist(), unknown
    ([[0, 1], [3, 2], [2, 3], [1, 2]], ['a c'])
    """
    entries = [line.strip() for text in texts for line in text.splitlines() if line.strip()]
    found: dict[str, list[int]] = {}
    for marks in ("", ";", ","):
        entries = [
            part.strip()
            for entry in entries
            for part in (entry.split(marks) if marks and entry not in found else [entry])
            if part.strip()
        ]
        found |= _pairs_named(network, {entry for entry in entries if entry not in found})
    pairs = np.array([found[entry] for entry in entries if entry in found], np.int32)
    return pairs.reshape(-1, 2), [entry for entry in entries if entry not in found]


def _pairs_named(network: Network, entries: set[str]) -> dict[str, list[int]]:
    """Those entries that can be cut into two nodes' names in one way only."""
    cuts = {entry: _cuts(entry) for entry in entries}
    meanings = meanings_of(network, [*{name for c in cuts.values() for cut in c for name in cut}])
    node_of = {name: nodes[0] for name, (nodes, *_) in meanings.items() if len(nodes) == 1}
    ways = {
        entry: {(node_of[u], node_of[v]) for u, v in found if u in node_of and v in node_of}
        for entry, found in cuts.items()
    }
    return {entry: [*pairs.pop()] for entry, pairs in ways.items() if len(pairs) == 1}


def _cuts(entry: str) -> list[tuple[str, str]]:
    if entry.count(TIE) == 1 and "," not in entry:
        return [(entry.partition(TIE)[0].strip(), entry.partition(TIE)[2].strip())]
    marks = list(_BETWEEN.finditer(entry[:500]))
    cuts = [(entry[: mark.start()], entry[mark.end() :]) for mark in marks]
    for separator in "\t,;":
        cells = next(csv.reader([entry[:10_000].replace("\0", "")], delimiter=separator))
        cuts += [(cells[0].strip(), cells[1].strip())] if 2 <= len(cells) <= 3 else []
    return cuts


def unknown_pairs(network: Network, entries: list[str]) -> str:
    example = pair_name(network, range(min(2, network.n_nodes)))
    return (
        f"These do not name two nodes of the network: {listed([*map(shown, entries)], 10)}. "
        f"Give one pair to a line, such as {example}."
    )


def resolve_edges(network: Network, texts: Iterable[str]) -> Resolved:
    pairs, unknown = resolve_pairs(network, texts)
    rows, errors = find_edges(network, pairs), [unknown_pairs(network, unknown)] * bool(unknown)
    if len(unlinked := pairs[rows < 0]):
        named = listed([pair_name(network, pair) for pair in unlinked], 10)
        errors.append(f"The network has no edge {named}. Give pairs of nodes that are linked.")
    edges, counts = np.unique(rows[rows >= 0], return_counts=True)
    twice = listed([pair_name(network, ends) for ends in network.edge_ends[edges[counts > 1]]])
    notes = [f"Given more than once, and taken once: {twice}."] * bool(twice)
    return Resolved(list(dict.fromkeys(rows[rows >= 0].tolist())), errors, notes)


def search_edges(network: Network, text: str, most: int) -> list[int]:
    """The edges that ``text`` names, then those whose ends hold it, by their ends' degrees."""
    ends, (first, *second) = network.edge_ends, re.split(r"\s+-\s+|\s*[–~]\s*", text, maxsplit=1)
    fits = containing(network, first)[ends] & containing(network, "".join(second))[ends[:, ::-1]]
    rows = np.flatnonzero(fits.any(axis=1))
    rows = rows[np.argsort(-network.degrees[ends[rows]].min(axis=1), kind="stable")[:most]]
    return list(dict.fromkeys([*resolve_edges(network, [text]).nodes, *rows.tolist()]))[:most]
