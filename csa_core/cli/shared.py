"""Flags, input and output that several commands share."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from math import isnan
from typing import TYPE_CHECKING, Any

from csa_core.cli.read_flags import read_from_flags
from csa_core.clusterings import CLUSTERINGS, UNWEIGHTED
from csa_core.errors import InputError
from csa_core.strategies.registry import STRATEGIES, STRATEGIES_FOR
from csa_core.words import printable
from csa_core.work.progress import watch

if TYPE_CHECKING:
    from csa_core.analysis.record import Scenario
    from csa_core.analysis.sections import Section
    from csa_core.attacks import AttackResult
    from csa_core.kernels.jit import Array
    from csa_core.network import Network
    from csa_core.network.items import Items
    from csa_core.problem import Problem

K_HELP = "how many nodes fail: a count such as 10, or a share such as 5%%"
STRATEGY_HELP = (
    f"one of {', '.join(STRATEGIES)}, attribute:NAME (add :ascending for the lowest "
    f"first); with --edges, {', '.join(STRATEGIES_FOR['edges'])}"
)
_NAMES_SHOWN = 20


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def add_seed_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, help="seed of random choices (default 0)")


def add_batch_flag(parser: argparse.ArgumentParser) -> None:
    text = "compute a score such as degree_adaptive again after every N removals (default 1)"
    parser.add_argument("--batch", type=int, default=1, metavar="N", help=text)


def add_question_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--edges",
        dest="fails",
        action="store_const",
        const="edges",
        default="nodes",
        help="edges fail instead of nodes; name one by its two ends, such as DFW~IAH",
    )
    parser.add_argument(
        "--clustering",
        default=UNWEIGHTED.name,
        metavar="NAME",
        help=f"one of {', '.join(CLUSTERINGS)} (default %(default)s)",
    )


def add_nodes_flag(parser: argparse.ArgumentParser, flag: str, meaning: str) -> None:
    """A flag that takes nodes, which ``nodes_from`` looks up."""
    parser.add_argument(
        flag,
        action="append",
        default=[],
        metavar="NODES",
        help=f"{meaning}: names or ids between commas (id:7 for the id alone), or a whole group "
        "by an attribute, such as state=TX; may be repeated",
    )


def read(args: argparse.Namespace) -> Network:
    with progress_line("Reading"):
        return read_from_flags(args)


def nodes_from(
    network: Network, texts: Sequence[str], flag: str, fails: str = "nodes"
) -> tuple[int, ...]:
    """The positions of the nodes or edges named after a flag."""
    if not texts:
        return ()
    from csa_core.network.items import ITEMS

    # Before Python 3.13, argparse turns the value of --flag=-- into an empty list.
    nodes, errors, notes = ITEMS[fails](network).resolve([t if t != [] else "--" for t in texts])
    if errors or not nodes:
        raise InputError(
            f"{flag}: {errors[0] if errors else 'Nothing is named. Give at least one.'}"
        )
    for note in notes:
        print(f"csa: {flag}: {printable(note)}", file=sys.stderr)
    return tuple(nodes)


def problem_from(network: Network, args: argparse.Namespace, k: int | str) -> Problem:
    """The problem that a command's flags describe."""
    from csa_core.problem import Problem

    fails, clustering = (
        getattr(args, "fails", "nodes"),
        getattr(args, "clustering", UNWEIGHTED.name),
    )
    protected = nodes_from(network, getattr(args, "protected", ()), "--protected", fails)
    seed, time_limit = getattr(args, "seed", 0), getattr(args, "time_limit", None)
    problem = Problem.checked(network, k, (), seed, time_limit, clustering, fails)
    return replace(problem, protected=protected)


def network_as_json(network: Network) -> dict[str, Any]:
    from csa_core.analysis.complete import complete_warning

    return {
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        "alcc": network.alcc,
        "notes": network.origin.notes,
        "warning": complete_warning(network),
    }


def show_notes(network: Network) -> None:
    """How the network was read, and a warning if no node of it can be critical."""
    from csa_core.analysis.complete import complete_warning

    show(*network.origin.notes, complete_warning(network))


def result_as_json(result: AttackResult, measures: Sequence[str] = ()) -> dict[str, Any]:
    """An attack with the default measures and these; a step that one of them skips is null."""
    from csa_core.measures.registry import default_and

    wanted = default_and(measures)
    curves = {one.name: result.measure(one.name).tolist() for one in wanted}
    return {
        "strategy": result.strategy,
        "fails": result.problem.fails,
        "clustering": result.clustering,
        "removed": result.removed,
        **{name: [None if isnan(x) else x for x in curve] for name, curve in curves.items()},
        "seconds": result.seconds,
        "proved_optimal": result.proved_optimal,
        "note": result.note,
        "fall": asdict(result.fall),
        "robustness": {one.name: result.robustness(one.name) for one in wanted},
        "area": {one.name: result.area(one.name) for one in wanted},
        "steepest_step": {one.name: result.steepest_step(one.name) for one in wanted},
        "measure_notes": {one.name: note for one in wanted if (note := one.note(result))},
    }


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def show(*lines: str) -> None:
    """Print the lines that are not empty."""
    for line in filter(None, lines):
        print(printable(line))


def show_section(section: Section, n_rows: int = _NAMES_SHOWN) -> None:
    """An answer, with the first rows of its tables. A terminal has no charts."""
    show(section.answer, *section.details, *section.notes)
    for table in section.tables:
        frame = table.frame()
        rows = table.as_text(frame[:n_rows]).map(printable).rename(columns=printable)
        rest = f"These are the first {n_rows} of {len(frame):,}; --json lists all."
        print()
        show(table.title, *rows.to_string(index=False).splitlines(), rest * (len(frame) > n_rows))
        show(*table.notes)


def scenario_after(*results: AttackResult, own_list: tuple[int, ...] = ()) -> Scenario:
    """The settings of these attacks, with the attacks as its results."""
    from csa_core.analysis.outcomes import Outcome
    from csa_core.analysis.record import Scenario

    scenario = Scenario(
        results[0].problem, tuple(dict.fromkeys(one.strategy for one in results)), own_list
    )
    for result in reversed(results):
        scenario.results.keep(scenario.key_of(result.strategy), Outcome(result))
    return scenario


def first_names(network: Network | Items, nodes: Array) -> str:
    rest = " (--json lists all)" if len(nodes) > _NAMES_SHOWN else ""
    return network.list_names(nodes, _NAMES_SHOWN) + rest


@contextmanager
def progress_line(label: str) -> Iterator[None]:
    """Show the progress of the block on standard error, if a person is watching it."""
    if not sys.stderr.isatty():
        yield
        return

    def draw(fraction: float, text: str) -> None:
        print(f"\r\033[K{label}: {fraction:.0%} {text}", end="", file=sys.stderr, flush=True)

    try:
        with watch(draw):
            yield
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)
