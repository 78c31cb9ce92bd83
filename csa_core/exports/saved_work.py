"""Saved analyses for notebooks: the files that the dashboard saves and opens."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.results import AttackKey
from csa_core.attacks import AttackResult
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.exports.files import check_writable, write_file
from csa_core.network import Network
from csa_core.notebook import table_html
from csa_core.strategies.optimal import DEFAULT_TIME_LIMIT
from csa_core.words import free_name
from csa_core.workspace.saved.opening import open_all
from csa_core.workspace.saved.writing import save_studies
from csa_core.workspace.study import Study, key_for, named

Savable = AttackResult | Network | Iterable[AttackResult | Network]
_LONGEST_SEARCH = 1e9
"""Seconds that stand for no time limit in the settings."""


class SavedWork:
    """What a .csa file holds.

    Attributes
    ----------
    networks : dict of Network, by name
    results : dict of lists of AttackResult, by the network's name
    """

    def __init__(self, studies: list[Study]) -> None:
        self.networks = {study.name: study.network for study in studies}
        self.results = {
            s.name: [one.result for one in s.results.outcomes.values()] for s in studies
        }

    def __repr__(self) -> str:
        return f"<Saved analysis of {', '.join(map(repr, self.networks))}>"

    def _repr_html_(self) -> str:
        rows = [
            (name, net.n_nodes, net.n_edges, net.alcc, len(self.results.get(name, ())))
            for name, net in self.networks.items()
        ]
        return table_html("Saved analysis", ("Network", "Nodes", "Edges", "ALCC", "Results"), rows)


def save(path: str | os.PathLike[str], results: Savable | Mapping[str, Savable]) -> None:
    """Save results, with their networks, as a .csa file that the dashboard and ``load`` open.

    Parameters
    ----------
    path : str or path
        A file of this name is replaced, but only once the new one is complete.
    results : AttackResult, Network, a list of those, or a dict of any of these by name
        The keys of a dict name the networks. Otherwise they keep their own names.

    Examples
    --------
    >>> import tempfile, csa_core as csa
    >>> net = csa.Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(f"{folder}/work.csa", {"bowtie": csa.attack(net, 1)})
    ...     load(f"{folder}/work.csa").results["bowtie"][0].removed
    [2]
    """
    path = _as_text(path)
    check_writable(path, ())
    groups: dict[str, list[AttackResult | Network]] = {}
    if isinstance(results, Mapping):
        for name, given in results.items():
            groups[_free_name(name, groups)] = _listed(given)
    else:
        by_network: dict[Network, list[AttackResult | Network]] = {}
        for one in _listed(results):
            by_network.setdefault(_network_of(one), []).append(one)
        for network, group in by_network.items():
            groups[_free_name(network.origin.name, groups)] = group
    if not groups:
        raise InputError("There is nothing to save. Give at least one result or network.")
    write_file(path, save_studies(_study(name, group) for name, group in groups.items()))


def load(path: str | os.PathLike[str]) -> SavedWork:
    """Open a .csa file of any version, from the dashboard, the command line or ``save``.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    SavedWork
        Its ``networks`` are ``{name: Network}`` and its ``results`` are ``{name: [AttackResult]}``.

    Notes
    -----
    No strategy runs again: the stored removals are replayed and checked. The file holds no
    pickle, so opening it runs no code.
    """
    return SavedWork(open_all(read_bytes(path))[0])


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        return Path(_as_text(path)).expanduser().read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None


def _as_text(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"The path is of type {type(path).__name__}. Give a file's name first.")
    return os.fsdecode(path)


def _free_name(name: object, taken: Collection[str]) -> str:
    """Names that differ only in lone surrogates would be the same in the file."""
    return free_name(str(name).encode(errors="replace").decode(), taken)


def _listed(given: object) -> list[AttackResult | Network]:
    items: list[Any] = (
        list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    )
    for one in items:
        if not isinstance(one, AttackResult | Network):
            raise InputError(
                f"A value of type {type(one).__name__} cannot be saved. Give results of "
                "csa.attack or Networks: alone, in a list, or in a dict by name."
            )
    return items


def _network_of(one: AttackResult | Network) -> Network:
    return one if isinstance(one, Network) else one.network


def _study(name: str, group: list[AttackResult | Network]) -> Study:
    """A study whose settings show the last result, and any others for the same question."""
    if not group:
        raise InputError(f"There is nothing under {name!r}. Give its results, or its network.")
    if len({_network_of(one).digest for one in group}) != 1:
        raise InputError(f"The results under {name!r} are not all for one network. Name each.")
    network = named(_network_of(group[0]), name)
    study = Study.begin(network, Recipe("paste", name))
    results = [one for one in group if isinstance(one, AttackResult)]
    for result in results:
        problem, strategy = result.problem, result.chosen_by
        study.ask(problem)
        if strategy.takes_nodes:
            strategy = replace(strategy, nodes=tuple(result.order.tolist()))
            study.change(**{study.key("own_list"): strategy.nodes})
        if strategy.proves:
            limit = DEFAULT_TIME_LIMIT if problem.time_limit is None else problem.time_limit
            problem = replace(problem, time_limit=min(limit, _LONGEST_SEARCH))
            study.change(time_limit=problem.time_limit)
        study.results.outcomes[AttackKey(replace(problem, network=network), strategy)] = Outcome(
            result
        )
    for fails in {one.problem.fails for one in results}:
        named_ones = (one for one in results if not one.chosen_by.takes_nodes)
        names = dict.fromkeys(one.strategy for one in named_ones if one.problem.fails == fails)
        study.change(**{key_for("strategies", fails): tuple(names)})
    return study
