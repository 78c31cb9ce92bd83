"""One user's analysis: a problem, the strategies to try on it, and the outcomes found so far."""

from __future__ import annotations

import secrets
import time
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from csa_core.analysis.record import Scenario
from csa_core.analysis.results import Results
from csa_core.clusterings import UNWEIGHTED, find_clustering
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.lazy import lazy
from csa_core.measures.registry import ALCC, MEASURES, find_measure
from csa_core.network import Network
from csa_core.network.items import EDGES, ITEMS, NODES, Items
from csa_core.problem import Problem, resolve_k
from csa_core.strategies.registry import ALL_STRATEGIES, OWN_LIST, USUAL_STRATEGIES, strategy_called

EXACT_SEARCH_SECONDS = 10.0
_LISTS = {
    "protected": "the protected {}",
    "own_list": "your list of {}",
    "failed": "your failed {}",
}
_BUILDABLE = ("candidates", "max_km")
"""Which new edges can be built, as a ``Remedy`` takes them."""
SHARED_SETTINGS = ("fails", "clustering", "measure", "seed", "time_limit")
SIDE_SETTINGS = ("k", "strategies", *_LISTS)
"""Nodes and edges each have their own, so that switching between them loses nothing."""


def key_for(name: str, fails: str) -> str:
    """A setting's name among ``Study.settings``, where these fail."""
    return f"edge_{name}" if fails == EDGES and name in SIDE_SETTINGS else name


LISTS = {
    key_for(name, fails): (fails, title.format(fails))
    for fails in ITEMS
    for name, title in _LISTS.items()
}
"""The settings that hold positions: of what, and what a sentence calls the list."""


def default_k(count: int, fails: str = NODES) -> str:
    """A budget that shows something on a network of this size.

    >>> default_k(6), default_k(77), default_k(15_233), default_k(254, EDGES)
    ('2', '5', '5%', '12')
    """
    if fails == EDGES:
        return "1%" if count >= 1000 else str(min(12, max(1, count // 20)))
    return "5%" if count >= 200 else str(min(5, max(1, count // 3)))


def default_settings(network: Network) -> dict[str, Any]:
    settings = {
        "fails": NODES,
        "clustering": UNWEIGHTED.name,
        "measure": ALCC.name,
        "seed": 0,
        "time_limit": EXACT_SEARCH_SECONDS,
    }
    settings |= {"candidates": "", "max_km": 0.0}
    for fails, kind in ITEMS.items():
        settings[key_for("k", fails)] = default_k(kind(network).count, fails)
        settings[key_for("strategies", fails)] = USUAL_STRATEGIES[fails]
    return settings | dict.fromkeys(LISTS, ())


def new_id() -> str:
    """Ids sort by age, so that networks stay in the order in which they were added."""
    return f"{time.time_ns() // 1000:014x}{secrets.token_hex(2)}"


class Edit(NamedTuple):
    """One change by the user. It applies to the latest settings, whatever a tab last saw."""

    verb: Literal["set", "add", "discard"]
    settings: dict[str, Any]

    def moved(self, old: Network, new: Network) -> Edit:
        """The same edit for another reading of the network, in which nodes keep their ids."""
        lists = {
            name: _found(ITEMS[LISTS[name][0]](new), ITEMS[LISTS[name][0]](old).ids(items))
            for name, items in self.settings.items()
            if name in LISTS
        }
        return Edit(self.verb, self.settings | lists)


def _found(items: Items, ids: Sequence[Hashable]) -> tuple[int, ...]:
    return tuple(item for item in items.find(ids) if item >= 0) if ids else ()


class Keeper(Protocol):
    """The workspace that a study belongs to."""

    def edit(self, study: Study, edit: Edit) -> None: ...
    def note_result(self, study: Study) -> None: ...


@dataclass(eq=False)
class Study:
    network: Network
    recipe: Recipe
    settings: dict[str, Any]
    """By the names that saved analyses use. k is as the user gave it, such as "5%"."""
    results: Results = field(default_factory=Results)
    wanted: dict[str, tuple[Hashable, ...]] = field(default_factory=dict)
    """The ids in each of the ``LISTS`` that this network lacks some of, in case they come back."""
    id: str = field(default_factory=new_id)
    """Its place in a workspace, which it keeps when it is renamed or read again."""
    keeper: Keeper | None = None

    def __post_init__(self) -> None:
        self.results.on_change = self._note_result

    @classmethod
    def begin(cls, network: Network, recipe: Recipe, **settings: Any) -> Study:
        """A study with the usual settings, but for those given."""
        study = cls(network, recipe, default_settings(network))
        study.change(**settings)
        return study

    @property
    def name(self) -> str:
        return self.network.origin.name

    @property
    def holds_work(self) -> bool:
        """False only for an example on which no node was chosen, and nothing costly found."""
        return bool(
            self.recipe.kind != "example"
            or self.network.cut_off.is_set
            or any(self.settings[name] for name in (*LISTS, "candidates"))
            or self.results.are_costly
        )

    def key(self, name: str) -> str:
        """The name of a setting for what fails now. A callback must take it before it runs."""
        return key_for(name, self.settings["fails"])

    def setting(self, name: str) -> Any:
        return self.settings[self.key(name)]

    @lazy
    def problem(self) -> Problem:
        """Its time limit is for the strategies that prove their result."""
        return self._problem(self.settings["fails"], self.settings["clustering"])

    def _problem(self, fails: str, clustering: str) -> Problem:
        settings, count = self.settings, ITEMS[fails](self.network).count
        k = resolve_k(settings[key_for("k", fails)], count, fails) if count else 0
        protected = settings[key_for("protected", fails)]
        return Problem(
            self.network, k, protected, settings["seed"], settings["time_limit"], clustering, fails
        )

    @property
    def items(self) -> Items:
        return self.problem.items

    @property
    def k(self) -> int:
        return self.problem.k

    @property
    def k_text(self) -> str:
        return self.setting("k")

    @property
    def chosen(self) -> tuple[str, ...]:
        return self.setting("strategies")

    @property
    def own_list(self) -> tuple[int, ...]:
        """Positions of what the user would remove, in order."""
        return self.setting("own_list")

    @property
    def failed(self) -> tuple[int, ...]:
        """Positions of what the user has made fail in a drawing, in order."""
        return self.setting("failed")

    @property
    def strategies(self) -> tuple[str, ...]:
        """The chosen strategies that can answer the problem, and any list of the user's own."""
        able = (name for name in self.chosen if not strategy_called(name).obstacle(self.problem))
        return (*able, *[OWN_LIST.name] * bool(self.own_list))

    @property
    def scenario(self) -> Scenario:
        lists, measure = (self.own_list, self.failed), MEASURES[self.settings["measure"]]
        return Scenario(self.problem, self.strategies, *lists, self.results, measure)

    def scenario_like(self, problem: Problem) -> Scenario:
        """This network's part in a question that is asked of another."""
        return Scenario(self._problem(problem.fails, problem.clustering), results=self.results)

    def change(self, **settings: Any) -> None:
        """Set some of the ``settings``. If one does not fit the network, none changes."""
        self._submit(Edit("set", settings))

    def ask(self, problem: Problem, **settings: Any) -> None:
        """Take a problem's settings, and these others for what fails in it."""
        settings = {"k": str(max(problem.k, 1)), "protected": problem.protected} | settings
        own = {key_for(name, problem.fails): value for name, value in settings.items()}
        self.change(fails=problem.fails, clustering=problem.clustering, seed=problem.seed, **own)

    def add(self, name: str, items: Iterable[int] | Iterable[str]) -> None:
        """Add to the strategies, or to the end of one of the ``LISTS``."""
        self._submit(Edit("add", {name: tuple(items)}))

    def discard(self, name: str, items: Iterable[int] | Iterable[str]) -> None:
        self._submit(Edit("discard", {name: tuple(items)}))

    def _submit(self, edit: Edit) -> None:
        if self.keeper:
            self.keeper.edit(self, edit)
        else:
            self.apply(edit)

    def apply(self, edit: Edit) -> None:
        """Make an edit in memory alone. That is for a keeper, which stores it too."""
        settings = dict(edit.settings)
        for name, given in edit.settings.items() if edit.verb != "set" else ():
            now = dict.fromkeys(self.settings[name])
            items = now | dict.fromkeys(given) if edit.verb == "add" else now.keys() - {*given}
            order = (*(() if name in LISTS else ALL_STRATEGIES), *now, *given)
            settings[name] = tuple(one for one in dict.fromkeys(order) if one in items)
        for fails, kind in ITEMS.items():
            if (text := settings.get(key := key_for("k", fails))) is not None:
                k = resolve_k(text, max(kind(self.network).count, 1), fails)
                settings[key] = "".join(text.split()) if "%" in text else str(k)
        find_measure(settings.get("measure", ALCC.name))
        if "clustering" in settings and (
            obstacle := self.network.obstacle(find_clustering(settings["clustering"]))
        ):
            raise InputError(obstacle)
        for name in settings.keys() & self.wanted.keys():
            wanted, kind = self.wanted.pop(name), ITEMS[LISTS[name][0]]
            if edit.verb != "set":  # what a cut-off hides stays wanted
                places = zip(wanted, kind(self.network).find(wanted), strict=True)
                hidden = (id for id, place in places if place < 0)
                self.wanted[name] = (*kind(self.network).ids(settings[name]), *hidden)
        self.settings = self.settings | settings
        self.problem = self._problem(self.settings["fails"], self.settings["clustering"])

    def frozen(self) -> Study:
        """The study as it is now, for exports. Later changes do not reach it, nor its any other."""
        return replace(self, results=replace(self.results), wanted=dict(self.wanted), keeper=None)

    def on_network(self, network: Network, recipe: Recipe, keep_k: bool = False) -> Study:
        """A study of another network, with the settings that still apply."""
        study, usual = Study.begin(network, recipe), default_settings(self.network)
        for name, value in self.settings.items():
            is_usual_k = name in ("k", "edge_k") and value == usual[name]
            if name not in (*LISTS, *_BUILDABLE) and (
                not is_usual_k or (keep_k and name == self.key("k"))
            ):
                with suppress(InputError):
                    study.change(**{name: value})
        return study

    def following(self, network: Network, recipe: Recipe) -> tuple[Study, list[str]]:
        """This study on another reading of its network, and sentences on what no longer applies.

        The lists follow their ids.
        """
        study, notes = self.on_network(network, recipe, keep_k=True), []
        study.id = self.id
        study.change(**{name: self.settings[name] for name in _BUILDABLE})
        if _same_links(self.network, network):  # a new name changes no result
            study.results.take_over(self.results, self.network, network)
        if study.k_text != self.k_text:
            notes.append(f"k was {self.k_text}, which is too many now. It is {study.k_text}.")
        if study.problem.coefficient is not (kind := self.problem.coefficient):
            notes.append(f"Clustering is unweighted again. {network.obstacle(kind)}")
        for name, (fails, title) in LISTS.items():
            old, new, items = ITEMS[fails](self.network), ITEMS[fails](network), self.settings[name]
            if not (items or name in self.wanted):
                continue
            ids = self.wanted.get(name) or tuple(old.ids(items))
            study.change(**{name: _found(new, ids)})
            if len(study.settings[name]) < len(ids):
                study.wanted[name] = ids
            places = zip(items, new.find(old.ids(items)), strict=True)
            if gone := [item for item, place in places if place < 0]:
                notes.append(
                    f"No longer in the network, and so left out of {title}: "
                    f"{old.list_names(gone, 20)}."
                )
        return study, notes

    def renamed(self, name: str) -> Study:
        if name == self.name:
            return self
        return self.following(named(self.network, name), self.recipe)[0]

    def _note_result(self) -> None:
        if self.keeper:
            self.keeper.note_result(self)


def named(network: Network, name: str) -> Network:
    """The same network under this name."""
    if name == network.origin.name:
        return network
    whole = network.filtered_from and (named(network.unfiltered, name), network.filters)
    return replace(network, origin=replace(network.origin, name=name), filtered_from=whole)


def _same_links(one: Network, other: Network) -> bool:
    return (
        np.array_equal(one.indptr, other.indptr)
        and np.array_equal(one.indices, other.indices)
        and one.nodes == other.nodes
    )
