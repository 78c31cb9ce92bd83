"""Read the few edges that a student types or pastes, and say what was read."""

import re

from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.words import counted, listed, shortened

MOST_NODES = 30
_MOST_CHARACTERS = 10_000
_DASH = re.compile(r" ?(?:<?--?>?|[‐‑–—−→↔]) ?")
_HEADER_OR_COMMENT = re.compile(r"\W*(source|from|node ?1)\W+(target|to|node ?2)\W*|[#%] .*", re.I)
# Brackets set edges apart, unless they hold one word, as in "Smith (4)".
_BRACKETS = re.compile(r"(\([\w.]+\))|[()\[\]{}]")
_PUNCTUATION = " .,!?'\"‘’“”`"


def typed_network(text: str) -> Network:
    """A network from edges such as ``A-B B-C`` or ``(1, 2), (2, 3)``, or two names a line.

    >>> typed_network("A-B, B - C; ('C', 'A').").nodes
    ('A', 'B', 'C')
    """
    if len(text) > _MOST_CHARACTERS:
        raise InputError(
            "That is too much text for this lesson. Type a few edges, "
            "or load a large network on the Network page."
        )
    pairs = [
        pair
        for number, line in enumerate(text.splitlines(), 1)
        if not _HEADER_OR_COMMENT.fullmatch(line)
        for entry in _BRACKETS.sub(lambda found: found[1] or ";", line).split(";")
        for pair in _pairs_in(" ".join(entry.split()).strip(_PUNCTUATION), number)
    ]
    if all(u == v for u, v in pairs):
        raise InputError("There are no edges yet. Type some, such as A-B B-C C-A.")
    network = Network.from_edges(pairs)
    if network.n_nodes > MOST_NODES:
        raise InputError(
            f"These edges join {network.n_nodes:,} nodes, and this lesson draws at most "
            f"{MOST_NODES}. Type fewer, or load them on the Network page."
        )
    return network


def what_was_read(network: Network) -> str:
    """The counts and the names, by which a student can spot a slip.

    >>> what_was_read(typed_network("a-b B-c"))
    'Read 2 edges among 4 nodes: a, b, B, c. Capitals count, so b and B are two nodes.'
    """
    names = [shortened(str(node), 16) for node in network.nodes]
    text = f"Read {counted(network.n_edges, 'edge')} among {len(names)} nodes: {listed(names, 12)}."
    first: dict[str, str] = {}
    for name in names:
        if (twin := first.setdefault(name.casefold(), name)) != name:
            return f"{text} Capitals count, so {twin} and {name} are two nodes."
    return text


def _pairs_in(entry: str, line_number: int) -> list[tuple[str, str]]:
    if entry in ("", "and"):
        return []
    # With a dash in it, "A-B C" is more likely a slip than a node called "A-B".
    if _DASH.search(entry):
        words = _DASH.sub("-", entry).replace(",", " ").split()
        pairs = [word.split("-") for word in words if word.strip(_PUNCTUATION) not in ("", "and")]
    elif re.fullmatch(r"((\w|\d+) (\w|\d+)(, ?|$))+", entry):
        pairs = [part.split() for part in entry.split(",")]
    else:
        pairs = [entry.split("," if "," in entry else " ")]
    pairs = [[name.strip(_PUNCTUATION) for name in pair] for pair in pairs]
    if all(len(pair) == 2 and all(map(_is_name, pair)) for pair in pairs):
        return [(u, v) for u, v in pairs]
    raise InputError(
        f"Line {line_number} has “{shortened(entry, 40)}”, which cannot be read as edges. "
        "Join each two names with a dash, as in A-B B-C, or give two names a line."
    )


def _is_name(text: str) -> bool:
    """False for a stray sign, and for the "A: B" that begins a list of neighbours."""
    return not re.search(r"^[!-/:-@\\^_|~]*$|:( |$)|^\w+[:=]\w+$", text)
