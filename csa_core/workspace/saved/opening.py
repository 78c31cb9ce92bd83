"""Open a saved analysis. Kernels check no bounds, so everything is checked before they run."""

from dataclasses import fields

from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.reading.options import Options
from csa_core.strategies.registry import STRATEGIES
from csa_core.work.progress import part, stage
from csa_core.workspace.saved.archive import PLAIN, Archive, Record, damaged
from csa_core.workspace.saved.attacks import needs_update
from csa_core.workspace.saved.networks import read_id, read_network
from csa_core.workspace.saved.results import read_results
from csa_core.workspace.study import NODE_LISTS, Edit, Study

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
        network = read_network(archive, analysis)
    read_settings(analysis, study := Study.begin(network, recipe))
    with stage(0.5, 1.0):
        read_results(archive, analysis, network, study.results)
    return study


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
    settings = {
        "k": record.get("k", str),
        "strategies": tuple(map(_strategy, dict.fromkeys(record.list_of("strategies", str)))),
        "seed": record.whole("seed"),
        "time_limit": record.number("time_limit"),
        "protected": record.positions("protected", network.n_nodes),
        "own_list": record.positions("own_list", network.n_nodes),
        "failed": record.positions("failed", network.n_nodes) if "failed" in record.values else (),
    }
    try:
        study.apply(Edit("set", settings))
    except InputError:
        raise damaged("k does not fit the network") from None
    for name in NODE_LISTS.keys() & wanted.values.keys():
        study.wanted[name] = tuple(dict.fromkeys(map(read_id, wanted.get(name, list))))


def _strategy(name: str) -> str:
    if name not in STRATEGIES:
        raise needs_update("strategy", name)
    return name
