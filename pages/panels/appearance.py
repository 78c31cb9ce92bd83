"""The user's choice of colour, size and positions for the drawings of a page."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from csa_core.analysis.groups import communities_of
from csa_core.attacks import AttackResult
from csa_core.network import Network
from csa_core.network.attributes import Grouping
from csa_core.snapshot import Snapshot
from csa_core.views.canvas import Geometry, make_geometry, singled_out
from csa_core.views.encoding import (
    Encoding,
    Trait,
    attribute_trait,
    damage_trait,
    encode,
    lcc_trait,
)
from csa_core.views.large_layout import estimate_seconds
from csa_core.views.placing import Placing, given_placings, laid_out
from pages.shell import jobs
from pages.widgets.canvas import send_geometry
from pages.widgets.choices import linked

TRAITS = {
    "lcc_lost": "Clustering lost",
    "lcc": "Local clustering",
    "degree": "Neighbours",
    "community": "Community",
}
PLACES = {"map": "Map", "file": "From the file", "layout": "Layout"}
ATTRIBUTE, SAME = "attribute:", "same"


@dataclass(frozen=True)
class Appearance:
    colour: str = "lcc_lost"
    size: str = "degree"
    placing: Placing | None = None
    """None if the nodes are to be laid out."""

    def encode(self, snapshot: Snapshot, *, intact: bool) -> Encoding:
        """Local clustering stands in for a trait that is still being computed."""
        shown = Snapshot(snapshot.result, 0) if intact else snapshot
        traits: dict[str, Callable[[], Trait | None]] = {
            "lcc": lambda: lcc_trait(shown),
            "lcc_lost": lambda: damage_trait(snapshot, intact=intact),
            "degree": lambda: Trait("neighbours", snapshot.network.degrees),
            "community": lambda: _community_trait(snapshot.network),
            SAME: lambda: None,
        }
        colour, size = (
            traits[name]() if name in traits else _attribute_trait(snapshot.network, name)
            for name in (self.colour, self.size)
        )
        return encode(colour or lcc_trait(shown), size)

    def geometry(self, result: AttackResult, chosen: int | None) -> Geometry | None:
        """The geometry for the page's pictures, sent to the browser; None until it is ready."""
        network, only = result.network, singled_out(result, chosen)
        placing = self.placing or jobs.run(
            ("placing", network),
            partial(laid_out, network),
            "Laying out the network",
            estimate=estimate_seconds(network),
            keep=2,
        )
        if not placing:
            return None
        work = partial(make_geometry, network, placing, only)
        if geometry := jobs.run(("geometry", network, placing, only), work, "Drawing", keep=3):
            send_geometry(geometry)
        return geometry


def choose_appearance(network: Network, *, is_whole: bool = True) -> Appearance | None:
    """A close-up has no choice of positions."""
    titles = TRAITS | {
        ATTRIBUTE + name: f"{name} (attribute)" if name in (*TRAITS.values(), "Same") else name
        for name in network.attributes
    }
    menu = st.popover("Appearance", key="appearance")
    with menu:
        colour = _choose("Colour", "colour", titles, Appearance.colour)
        size = _choose("Size", "size", {SAME: "Same"} | titles, Appearance.size)
    given = _given_placings(network) if is_whole else {}
    if not given:
        return None if given is None else Appearance(colour, size, None)
    places = {name: PLACES[name] for name in (*given, "layout")}
    with menu:
        place = _choose("Positions", "positions", places, next(iter(places)))
    return Appearance(colour, size, given.get(place))


def usual_appearance(network: Network) -> Appearance | None:
    """For a page that offers no choice."""
    given = _given_placings(network)
    return None if given is None else Appearance(placing=next(iter(given.values()), None))


def _given_placings(network: Network) -> dict[str, Placing] | None:
    work = partial(given_placings, network)
    return jobs.run(("positions", network), work, "Reading the positions", keep=2)


def communities(network: Network, ask: str = "") -> Grouping | None:
    work = partial(communities_of, network)
    return jobs.run(("communities", network), work, "Finding communities", ask=ask, keep=2)


def _choose(label: str, key: str, titles: dict[str, str], default: str) -> str:
    names = list(titles)
    return st.selectbox(label, names, format_func=titles.__getitem__, **linked(key, names, default))


def _community_trait(network: Network) -> Trait | None:
    return Trait("community", grouping=found) if (found := communities(network)) else None


def _attribute_trait(network: Network, option: str) -> Trait | None:
    work = partial(attribute_trait, network, option.removeprefix(ATTRIBUTE))
    return jobs.run(("trait", network, option), work, "Reading the attribute")
