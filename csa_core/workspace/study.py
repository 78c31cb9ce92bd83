"""One user's analysis: a problem, the strategies to try on it, and the outcomes found so far."""

from __future__ import annotations

import secrets
import time
from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from csa_core.analysis.record import Scenario
from csa_core.analysis.results import Results
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.problem import Problem, resolve_k
from csa_core.strategies.registry import OWN_LIST, PAPER_STRATEGIES, STRATEGIES

EXACT_SEARCH_SECONDS = 10.0
NODE_LISTS = {
    "protected": "the protected nodes",
    "own_list": "your list",
    "failed": "your failed nodes",
}
_PROBLEM_SETTINGS = ("seed", "time_limit", "protected")


def default_k(n_nodes: int) -> str:
    """A budget that shows something on a network of this size.

    >>> default_k(6), default_k(77), default_k(15_233)
    ('2', '5', '5%')
    """
    return "5%" if n_nodes >= 200 else str(min(5, max(1, n_nodes // 3)))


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
            name: tuple(new.position_of[id] for id in old.ids(nodes) if id in new.position_of)
            for name, nodes in self.settings.items()
            if name in NODE_LISTS
        }
        return Edit(self.verb, self.settings | lists)


class Keeper(Protocol):
    """The workspace that a study belongs to."""

    def edit(self, study: Study, edit: Edit) -> None: ...
    def note_result(self, study: Study) -> None: ...


@dataclass(eq=False)
class Study:
    problem: Problem
    """Its time limit is for the strategies that prove their result."""
    recipe: Recipe
    k_text: str
    """k as the user gave it: a count, or a share such as "5%"."""
    chosen: tuple[str, ...] = PAPER_STRATEGIES
    own_list: tuple[int, ...] = ()
    """Positions of the nodes that the user would remove, in order."""
    failed: tuple[int, ...] = ()
    """Positions of the nodes that the user has made fail in a drawing, in order."""
    results: Results = field(default_factory=Results)
    wanted: dict[str, tuple[Hashable, ...]] = field(default_factory=dict)
    """The ids in each list of nodes that this network lacks some of, in case they come back."""
    id: str = field(default_factory=new_id)
    """Its place in a workspace, which it keeps when it is renamed or read again."""
    keeper: Keeper | None = None

    def __post_init__(self) -> None:
        self.results.on_change = self._note_result

    @classmethod
    def begin(cls, network: Network, recipe: Recipe, **settings: Any) -> Study:
        """A study with the usual settings, but for those given."""
        study = cls(Problem(network, 1, time_limit=EXACT_SEARCH_SECONDS), recipe, "1")
        study.change(**{"k": default_k(network.n_nodes)} | settings)
        return study

    @property
    def network(self) -> Network:
        return self.problem.network

    @property
    def name(self) -> str:
        return self.network.origin.name

    @property
    def holds_work(self) -> bool:
        """False only for an example on which no node was chosen, and nothing costly found."""
        return bool(
            self.recipe.kind != "example"
            or self.network.cut_off.is_set
            or any(self.settings[name] for name in NODE_LISTS)
            or self.results.are_costly
        )

    @property
    def k(self) -> int:
        return self.problem.k

    @property
    def strategies(self) -> tuple[str, ...]:
        """The chosen strategies, and the user's own list if there is one."""
        return self.chosen + ((OWN_LIST.name,) if self.own_list else ())

    @property
    def scenario(self) -> Scenario:
        return Scenario(self.problem, self.strategies, self.own_list, self.failed, self.results)

    @property
    def settings(self) -> dict[str, Any]:
        """What ``change`` takes, by the names that links and saved analyses use."""
        of_problem = {name: getattr(self.problem, name) for name in _PROBLEM_SETTINGS}
        return {
            "k": self.k_text,
            "strategies": self.chosen,
            **of_problem,
            "own_list": self.own_list,
            "failed": self.failed,
        }

    def change(self, **settings: Any) -> None:
        """Set some of the ``settings``. A k that does not fit changes nothing."""
        self._submit(Edit("set", settings))

    def add(self, name: str, items: Iterable[int] | Iterable[str]) -> None:
        """Add to the strategies, or to the end of one of the ``NODE_LISTS``."""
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
            order = STRATEGIES if name == "strategies" else dict.fromkeys((*now, *given))
            settings[name] = tuple(one for one in order if one in items)
        k_text = settings.pop("k", self.k_text)
        k = resolve_k(k_text, self.network.n_nodes)
        self.k_text = "".join(k_text.split()) if "%" in k_text else str(k)
        for name in settings.keys() & self.wanted.keys():
            wanted = self.wanted.pop(name)
            if edit.verb != "set":  # the nodes that a cut-off hides stay wanted
                hidden = (id for id in wanted if id not in self.network.position_of)
                self.wanted[name] = (*self.network.ids(settings[name]), *hidden)
        self.chosen = settings.pop("strategies", self.chosen)
        self.own_list = settings.pop("own_list", self.own_list)
        self.failed = settings.pop("failed", self.failed)
        self.problem = replace(self.problem, k=k, **settings)

    def frozen(self) -> Study:
        """The study as it is now, for exports. Later changes do not reach it, nor its any other."""
        return replace(self, results=replace(self.results), wanted=dict(self.wanted), keeper=None)

    def on_network(self, network: Network, recipe: Recipe, keep_k: bool = False) -> Study:
        """A study of another network, with the settings that still apply."""
        settings = self.settings | dict.fromkeys(NODE_LISTS, ())
        if keep_k or self.k_text != default_k(self.network.n_nodes):
            with suppress(InputError):
                return Study.begin(network, recipe, **settings)
        return Study.begin(network, recipe, **settings | {"k": default_k(network.n_nodes)})

    def following(self, network: Network, recipe: Recipe) -> tuple[Study, list[str]]:
        """This study on another reading of its network, and sentences on what no longer applies.

        The lists of nodes follow their ids.
        """
        study, notes = self.on_network(network, recipe, keep_k=True), []
        study.id = self.id
        if _same_links(self.network, network):  # a new name or node table changes no result
            study.results.take_over(self.results, self.network, network)
        if study.k_text != self.k_text:
            notes.append(f"k was {self.k_text}, which is too many now. It is {study.k_text}.")
        for name, title in NODE_LISTS.items():
            ids = self.wanted.get(name) or tuple(self.network.ids(self.settings[name]))
            position_of = network.position_of if ids else {}
            study.change(**{name: tuple(position_of[i] for i in ids if i in position_of)})
            if len(study.settings[name]) < len(ids):
                study.wanted[name] = ids
            if gone := [i for i in self.settings[name] if self.network.nodes[i] not in position_of]:
                notes.append(
                    f"No longer in the network, and so left out of {title}: "
                    f"{self.network.list_names(gone, 20)}."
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
