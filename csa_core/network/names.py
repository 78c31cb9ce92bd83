"""Find nodes by what users call them. A name that the product shows selects its node."""

import csv
import re
from collections.abc import Hashable, Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.attributes import named_group
from csa_core.network.graph import Network
from csa_core.words import listed

ID_PREFIX = "id:"
"""With an id after it, it means that node, whatever other nodes are called."""
_PLAIN_NAME = re.compile(r"\w(?:[\w.'/-]| (?=\w))*")
_UNSAFE_IN_ID = re.compile(r"[^\w .'/()#@&+=:-]| $")
_ESCAPE = re.compile(r"\\(?:[nrt]|x[0-9a-f]{2}|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")

_columns: WeakKeyDictionary[Network, list[pa.Array]] = WeakKeyDictionary()


class Resolved(NamedTuple):
    nodes: list[int]
    """The positions of the nodes found, in the order given."""
    errors: list[str]
    """Sentences on the names that select no node."""
    notes: list[str]
    """Sentences on the names that could also have meant another node."""


def _name_columns(network: Network) -> list[pa.Array]:
    """Each way to name the nodes, the most visible first. Arrow searches without the GIL."""
    if network not in _columns:
        ids = _as_text(map(str, network.nodes))
        if network.labels:
            labels = _as_text(map(network.label_of, range(network.n_nodes)))
            marks = _as_text([" (", ")", ""])
            with_ids = pc.binary_join_element_wise(labels, marks[0], ids, marks[1], marks[2])
        _columns[network] = [labels, with_ids, ids] if network.labels else [ids]
    return _columns[network]


def full_name(network: Network, node: int) -> str:
    """A node's label with its id, unless that is the label again, or has only a kind's letter."""
    label, node_id = network.label_of(node), str(network.nodes[node])
    is_same = node_id in (label, f"L{label}", f"R{label}")
    return network.name_of(node) if is_same else f"{label} ({node_id})"


def by_id(node_id: Hashable) -> str:
    """The name that selects the node of this id in any network, also in a list between commas.

    >>> print(by_id(7), by_id("Smith, J."))
    id:7 id:Smith\\x2c J.
    """
    return ID_PREFIX + _UNSAFE_IN_ID.sub(_escaped, str(node_id))


def unique_name(network: Network, node: int) -> str:
    """For a link: the node's name where that cannot be mistaken, and otherwise ``by_id``."""
    name = network.name_of(node)
    return name if _PLAIN_NAME.fullmatch(name) else by_id(network.nodes[node])


def containing(network: Network, text: str) -> Array:
    """True for each node whose id or label contains ``text``, in any letter case."""
    found = [pc.match_substring(names, text, ignore_case=True) for names in _name_columns(network)]
    return np.any([np.asarray(mask) for mask in found], axis=0)


def search(network: Network, text: str, most: int) -> list[int]:
    """The nodes that best match ``text``: exact matches, then those of highest degree."""
    exact = [node for nodes in meanings_of(network, [text]).get(text, ()) for node in nodes]
    partial = np.flatnonzero(containing(network, text)) if text else np.arange(network.n_nodes)
    busiest = partial[np.argsort(-network.degrees[partial], kind="stable")[:most]]
    return list(dict.fromkeys([*exact, *busiest.tolist()]))[:most]


def resolve_names(network: Network, texts: Iterable[str]) -> Resolved:
    """The nodes that typed or pasted texts name. A label wins over another node's plain id.

    A text such as ``state=TX`` that is no node's name stands for every node with that value.

    >>> from csa_core.network.graph import build_network
    >>> net = build_network(["1", "2"], np.array([0, 1]), labels=["0", "1"])
    >>> resolve_names(net, ["1"]).nodes, resolve_names(net, ["id:1"]).nodes
    ([1], [0])
    """
    texts = list(texts)
    pieces = [one for text in texts for one in text.split(",") if one.startswith(ID_PREFIX)]
    known = meanings_of(network, texts + pieces)

    def names_in(text: str) -> list[str]:
        if all(one.startswith(ID_PREFIX) and one in known for one in text.split(",")):
            return text.split(",")
        return [text] if text in known or _is_group(network, text) else split_names(network, text)

    names = list(dict.fromkeys(name for text in texts for name in names_in(text)))
    meanings, resolved = meanings_of(network, names), Resolved([], [], [])
    groups: dict[str, list[int]] = {}
    for name in names:
        try:
            if name not in meanings and (members := named_group(network, name)):
                groups[name] = members
        except InputError as error:
            groups[name] = []
            resolved.errors.append(str(error))
    if unknown := [repr(name) for name in names if name not in meanings and name not in groups]:
        resolved.errors.append(
            f"The network has no node {listed(unknown, 20)}. "
            f"Use names or ids as they are in the network, such as {network.name_of(0)!r}."
            + (_attributes_hint(network) if "=" in "".join(unknown) else "")
        )
    for name in names:
        resolved.nodes.extend(groups.get(name, ()))
        if name not in meanings:
            continue
        first, *others = meanings[name]
        rivals = [node for nodes in others for node in nodes if node not in first]
        if len(first) > 1:
            choices = listed([f"“{full_name(network, node)}”" for node in first[:20]])
            resolved.errors.append(f"Several nodes are called “{name}”. Give one of {choices}.")
            continue
        resolved.nodes.append(first[0])
        if rivals:
            resolved.notes.append(
                f"“{name}” fits two nodes. It is taken as the one with id "
                f"{network.nodes[first[0]]}; for the other, give "
                f"“{by_id(network.nodes[rivals[0]])}”."
            )
    return Resolved(list(dict.fromkeys(resolved.nodes)), resolved.errors[:5], resolved.notes[:5])


def _is_group(network: Network, text: str) -> bool:
    """A value may hold commas, as in ``city=Little Rock, AR``."""
    try:
        return "\n" not in text.strip() and bool(named_group(network, text))
    except InputError:
        return False


def _attributes_hint(network: Network) -> str:
    if not network.attributes:
        return " It has no attributes to choose a group by."
    return f" For a group, its attributes are {listed(list(network.attributes), 10)}."


def split_names(network: Network, text: str) -> list[str]:
    """The names in pasted text: one a line, or several between commas, semicolons or spaces.

    Text that is itself the name of a node is never split.

    >>> net = Network.from_edges([("Smith, J.", "Ann Lee"), ("a", "b")])
    >>> split_names(net, "Smith, J.\\nAnn Lee; nobody here\\na b")
    ['Smith, J.', 'Ann Lee', 'nobody here', 'a', 'b']
    """
    names = [line.strip() for line in text.splitlines()]
    for split in (lambda name: re.split(r"[;\t]", name), _split_at_commas):
        known = meanings_of(network, names)
        names = [
            part.strip() for name in names for part in ([name] if name in known else split(name))
        ]
    known = meanings_of(network, [*names, *" ".join(names).split()])
    return [
        word
        for name in filter(None, names)
        for word in (
            name.split() if name not in known and set(name.split()) <= known.keys() else [name]
        )
    ]


def _split_at_commas(text: str) -> list[str]:
    try:
        return next(csv.reader([text], skipinitialspace=True))
    except csv.Error:
        return [text]


def meanings_of(network: Network, names: list[str]) -> dict[str, list[list[int]]]:
    """For each name that fits a node: the nodes that it fits by each way of naming, in turn."""
    columns = _name_columns(network)
    meanings: dict[str, list[list[int]]] = {}

    def look_up(column: pa.Array, keys: dict[str, str]) -> None:
        if not keys:
            return
        nodes = np.flatnonzero(np.asarray(pc.is_in(column, _as_text(keys.values()))))
        by_key: dict[str, list[int]] = {}
        for node, key in zip(nodes.tolist(), column.take(nodes).to_pylist(), strict=True):
            by_key.setdefault(key, []).append(node)
        for name, key in keys.items():
            if key in by_key:
                meanings.setdefault(name, []).append(by_key[key])

    ids = {name: name.removeprefix(ID_PREFIX) for name in names if name.startswith(ID_PREFIX)}
    look_up(columns[-1], {name: _ESCAPE.sub(_unescaped, one) for name, one in ids.items()})
    look_up(columns[-1], {name: one for name, one in ids.items() if name not in meanings})
    for column in columns:
        look_up(column, {name: name for name in names if name})
    # A page shows any white space as one space, and a terminal shows odd characters as escapes.
    for column in columns:
        if missing := [name for name in names if name.strip() and name not in meanings]:
            typed = _as_text(_ESCAPE.sub(_unescaped, name) for name in missing)
            look_up(
                _respaced(column), dict(zip(missing, _respaced(typed).to_pylist(), strict=True))
            )
    return meanings


def _as_text(texts: Iterable[str]) -> pa.Array:
    # A command line can hold bytes that are not text, which Arrow would refuse.
    return pa.array([text.encode(errors="replace") for text in texts], pa.large_string())


def _respaced(texts: pa.Array) -> pa.Array:
    return pc.utf8_trim(pc.replace_substring_regex(texts, r"[\s\p{Z}]+", " "), " ")


def _escaped(character: re.Match[str]) -> str:
    code = ord(character[0])
    return f"\\x{code:02x}" if code < 128 else ascii(character[0])[1:-1]


def _unescaped(escape: re.Match[str]) -> str:
    return escape[0].encode().decode("unicode_escape")
