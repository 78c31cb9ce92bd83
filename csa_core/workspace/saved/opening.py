"""Open a saved analysis. Kernels check no bounds, so everything is checked before they run."""

from dataclasses import fields, replace

import numpy as np

from csa_core.datasets.examples import EXAMPLES, load_example
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.network.items import EDGES, ITEMS
from csa_core.reading.options import Options
from csa_core.work.progress import part, stage
from csa_core.workspace.saved.archive import PLAIN, Archive, Record, damaged
from csa_core.workspace.saved.attacks import strategy_named
from csa_core.workspace.saved.networks import read_id, read_network
from csa_core.workspace.saved.results import read_results
from csa_core.workspace.study import LISTS, Edit, Study, default_settings, key_for

_RECIPE_KINDS = ("example", "generator", "file", "paste", "download")


def open_saved(content: bytes) -> Study:
    """The study that was on show when a .csa file was saved."""
    archive = Archive(content)
    return open_study(archive.of_network(archive.current))


def open_all(content: bytes) -> tuple[list[Study], int]:
    """Every study in a .csa file, and the place of the one that was on show."""
    archive, studies = Archive(content), []
    for place in range(archive.n_networks):
        with part(place, archive.n_networks):
            studies.append(open_study(archive.of_network(place)))
    if len({study.name for study in studies}) < len(studies):
        raise damaged("two networks have the same name")
    return studies, archive.current


def open_study(archive: Archive) -> Study:
    """One network's study. No strategy runs again: the stored removals are replayed."""
    analysis = archive.analysis()
    recipe = read_recipe(analysis.record("recipe"))
    with stage(0.0, 0.5):
        network = _with_example_arcs(read_network(archive, analysis), recipe, archive.version)
    read_settings(analysis, study := Study.begin(network, recipe))
    with stage(0.5, 1.0):
        read_results(archive, analysis, network, study.results)
    return study


def _with_example_arcs(network: Network, recipe: Recipe, version: int) -> Network:
    """Versions 1 and 2 kept no direction, and an example has no file to read again."""
    if (
        version > 2
        or recipe.kind != "example"
        or recipe.name not in EXAMPLES
        or not network.weights
    ):
        return network
    example = load_example(recipe.name)
    if (
        not example.weights
        or example.nodes != network.nodes
        or not np.array_equal(example.pairs, network.pairs)
    ):
        return network
    weights = replace(network.weights, of_arcs=example.weights.of_arcs)
    return replace(network, weights=weights, arcs=example.arcs)


def read_recipe(record: Record) -> Recipe:
    kind, arguments = record.get("kind", str), record.get("arguments", dict)
    if kind not in _RECIPE_KINDS:
        raise damaged("the network's kind of source is unknown")
    for value in arguments.values():
        if set(map(type, value if isinstance(value, list) else [value])) - PLAIN:
            raise damaged("an argument of the source is of the wrong kind")
    if kind == "file":  # these become code in "Reproduce this"
        options = {name: value for name, value in arguments.items() if name != "node_table"}
        if options.keys() - {option.name for option in fields(Options)}:
            raise damaged("an option for reading the file is unknown")
        try:
            Options(**options)
        except (InputError, OverflowError):
            raise damaged("an option for reading the file has a bad value") from None
    return Recipe(kind, record.get("name", str), arguments)


def read_settings(analysis: Record, study: Study) -> None:
    """Give a study the settings that ``describe_settings`` wrote."""
    record, wanted, network = analysis.record("settings"), analysis.record("wanted"), study.network
    record.values = default_settings(network) | record.values  # what an earlier version lacks
    record.values = {n: list(v) if isinstance(v, tuple) else v for n, v in record.values.items()}
    settings = {
        name: record.get(name, str)
        for name in ("fails", "clustering", "measure", "k", "edge_k", "candidates")
    }
    settings |= {
        "seed": record.whole("seed"),
        "time_limit": record.number("time_limit"),
        "max_km": record.number("max_km"),
    }
    for fails in ITEMS:
        names = dict.fromkeys(record.list_of(key := key_for("strategies", fails), str))
        settings[key] = tuple(strategy_named(name, fails, or_own=False).name for name in names)
    for name, (fails, _) in LISTS.items():
        settings[name] = record.positions(name, ITEMS[fails](network).count)
    try:
        if settings["fails"] not in ITEMS:
            raise InputError("Only nodes and edges can fail.")
        study.apply(Edit("set", settings))
    except InputError:
        raise damaged(
            "what fails, the clustering, the measure or k does not fit the network"
        ) from None
    for name in LISTS.keys() & wanted.values.keys():
        ids = study.wanted[name] = tuple(dict.fromkeys(map(read_id, wanted.get(name, list))))
        if LISTS[name][0] == EDGES and not all(
            isinstance(id, tuple) and len(id) == 2 for id in ids
        ):
            raise damaged("an edge is not a pair of nodes")
