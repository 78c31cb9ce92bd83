"""Small, well-known networks that ship with NetworkX."""

from dataclasses import dataclass, replace
from functools import cache

from csa_core.errors import InputError
from csa_core.network import Network, Origin


@dataclass(frozen=True)
class Example:
    title: str
    summary: str
    credit: str
    networkx_function: str


EXAMPLES = {
    "les_miserables": Example(
        "Les Misérables",
        "77 characters of the novel, linked when they appear in a chapter together.",
        "D. E. Knuth, The Stanford GraphBase, 1993",
        "les_miserables_graph",
    ),
    "karate": Example(
        "Karate club",
        "34 members of a university club, linked when they also met outside it.",
        "W. W. Zachary, Journal of Anthropological Research 33, 1977",
        "karate_club_graph",
    ),
    "florentine": Example(
        "Florentine families",
        "15 leading families of Renaissance Florence, linked by marriage.",
        "J. F. Padgett's data, in R. L. Breiger and P. E. Pattison, Social Networks 8, 1986",
        "florentine_families_graph",
    ),
}


@cache
def load_example(name: str) -> Network:
    """The example of this name.

    >>> load_example("karate")
    <Network of 34 nodes and 78 edges>
    """
    import networkx as nx

    if name not in EXAMPLES:
        raise InputError(f"There is no example {name!r}. Choose from: {', '.join(EXAMPLES)}.")
    example = EXAMPLES[name]
    network = Network.from_networkx(getattr(nx, example.networkx_function)())
    facts = (("Example", example.summary),)
    return replace(network, origin=Origin(example.title, facts, credit=example.credit))
