"""Well-known networks that need no download."""

import csv
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from csa_core.errors import InputError
from csa_core.network import Network, Origin, build_network
from csa_core.network.arcs import ways_of_rows
from csa_core.network.weights import merge_weights


@dataclass(frozen=True)
class Example:
    title: str
    summary: str
    credit: str
    make: Callable[[], Network]


def _from_networkx(function: str) -> Network:
    import networkx as nx

    return Network.from_networkx(getattr(nx, function)())


def _flights() -> Network:
    """The files hold each direction of a route on a row of its own, with its count of flights."""
    routes, airports = _flight_table("routes"), _flight_table("airports")
    ends = [route[end] for route in routes for end in ("origin", "destination")]
    position = {code: i for i, code in enumerate(dict.fromkeys(ends))}
    airports.sort(key=lambda airport: position[airport["iata"]])
    edges = np.array([position[code] for code in ends]).reshape(-1, 2)
    counts = np.array([float(route["count"]) for route in routes])
    kinds = {"city": str, "state": str, "latitude": float, "longitude": float}
    return build_network(
        list(position),
        edges,
        labels=[airport["name"] for airport in airports],
        attributes={
            name: [None if one[name] == "NA" else kind(one[name]) for one in airports]
            for name, kind in kinds.items()
        },
        weights=merge_weights(edges, counts, "count", ways=ways_of_rows(edges)),
        ways=ways_of_rows(edges),
        directed=True,
    )


def _flight_table(name: str) -> list[dict[str, str]]:
    text = Path(__file__).with_name("flights").joinpath(f"{name}.csv").read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))


EXAMPLES = {
    "les_miserables": Example(
        "Les Misérables",
        "77 characters of the novel, linked when they appear in a chapter together.",
        "D. E. Knuth, The Stanford GraphBase, 1993",
        partial(_from_networkx, "les_miserables_graph"),
    ),
    "karate": Example(
        "Karate club",
        "34 members of a university club, linked when they also met outside it.",
        "W. W. Zachary, Journal of Anthropological Research 33, 1977",
        partial(_from_networkx, "karate_club_graph"),
    ),
    "florentine": Example(
        "Florentine families",
        "15 leading families of Renaissance Florence, linked by marriage.",
        "J. F. Padgett's data, in R. L. Breiger and P. E. Pattison, Social Networks 8, 1986",
        partial(_from_networkx, "florentine_families_graph"),
    ),
    "flights": Example(
        "US flights",
        "305 airports on a map, linked by a flight in 2008. "
        "A route's weight is the number of flights in its busier direction.",
        "US Bureau of Transportation Statistics (flights) and Federal Aviation Administration "
        "(airports), public domain, by way of vega-datasets",
        _flights,
    ),
}


@cache
def load_example(name: str) -> Network:
    """The example of this name.

    >>> load_example("karate")
    <Network of 34 nodes and 78 edges>
    """
    if name not in EXAMPLES:
        raise InputError(f"There is no example {name!r}. Choose from: {', '.join(EXAMPLES)}.")
    example = EXAMPLES[name]
    network = example.make()
    facts = (("Example", example.summary),)
    return replace(network, origin=Origin(example.title, facts, credit=example.credit))
