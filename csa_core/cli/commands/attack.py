"""Find the nodes whose removal lowers a network's clustering most."""

from __future__ import annotations

import argparse
from collections.abc import Hashable
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags, read_from_flags
from csa_core.errors import InputError
from csa_core.sources.options import Options
from csa_core.strategies.registry import OWN_LIST, STRATEGIES, find_strategy
from csa_core.words import duration

if TYPE_CHECKING:
    from csa_core.analysis.outcome import Outcome
    from csa_core.analysis.study import Study
    from csa_core.attacks import AttackResult
    from csa_core.network import Network

NAMES_SHOWN = 20
_FOR_EVER = 1e9
"""Seconds that stand for no time limit in a saved analysis, since JSON has no infinity."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    question = parser.add_mutually_exclusive_group()
    question.add_argument("-k", help=shared.K_HELP)
    question.add_argument(
        "--target", type=float, metavar="ALCC", help="find the fewest removals that reach this ALCC"
    )
    parser.add_argument(
        "--strategy",
        action="append",
        default=[],
        metavar="NAME",
        help=f"one of {', '.join(STRATEGIES)}; may be repeated (default fast_greedy)",
    )
    shared.add_nodes_flag(parser, "--remove", "your own list of nodes to remove, in order")
    shared.add_nodes_flag(parser, "--protected", "nodes that cannot fail")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="cut refined and optimal short (optimal: 60 unless given; inf for no limit)",
    )
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)
    parser.add_argument("--report", metavar="FILE", help="write a self-contained HTML report")
    parser.add_argument(
        "--save", metavar="FILE", help="save the analysis (.csa), to open in the dashboard"
    )
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    for name in args.strategy:
        find_strategy(name)
    if args.target is not None and (args.strategy or args.remove):
        raise InputError("--target chooses its own nodes. Leave out --strategy and --remove.")
    if args.k is None and args.target is None and not args.remove:
        raise InputError("Say how many nodes fail, such as -k 10 or -k 5%, or give a --target.")
    _check_outputs(args)
    with shared.progress_line("Reading"):
        network = read_from_flags(args)
    protected = _ids(network, args.protected, "--protected")
    own_list = _ids(network, args.remove, "--remove")
    results = _attacks(network, args, protected, own_list)
    try:
        _print(network, results, args)
    finally:  # the files are wanted even if the reader of the output has left
        if args.report or args.save:
            _write_outputs(args, results, protected, own_list)


def _check_outputs(args: argparse.Namespace) -> None:
    from csa_core.exports.files import check_writable

    in_use = [args.file, *([args.node_table] if args.node_table else [])]
    for path in (args.report, args.save):
        if path is not None:
            check_writable(path, in_use)
            in_use.append(path)


def _ids(network: Network, texts: list[str], flag: str) -> list[Hashable]:
    """Exact ids stand as they are, even those with a line break inside."""
    if texts and all(text in network.position_of for text in texts):
        return list(dict.fromkeys(texts))
    return shared.ids_from(network, texts, flag)


def _print(network: Network, results: list[AttackResult], args: argparse.Namespace) -> None:
    if args.json:
        shared.print_json(
            {
                "nodes": network.n_nodes,
                "edges": network.n_edges,
                "alcc": network.alcc,
                "k": results[0].k,
                "seed": args.seed,
                "notes": network.origin.notes,
                "results": [shared.result_as_json(result) for result in results],
            }
        )
        return
    for note in network.origin.notes:
        shared.show(note)
    for result in results:
        _describe(result)


def _attacks(
    network: Network, args: argparse.Namespace, protected: list[Hashable], own_list: list[Hashable]
) -> list[AttackResult]:
    from csa_core.attacks import attack, estimate_seconds, resolve_k

    if args.target is not None:
        from csa_core.analysis.target import fewest_removals

        with shared.progress_line("Searching"):
            return [fewest_removals(network, args.target, seed=args.seed, protected=protected)]

    k = resolve_k(len(own_list) if args.k is None else args.k, network.n_nodes)
    strategies: dict[str, str | list[Hashable]] = {}
    for name in args.strategy or ([] if own_list else ["fast_greedy"]):
        seconds = estimate_seconds(network, k, name)
        strategies[f"{name}, about {duration(seconds)}" if seconds > 5 else name] = name
    if own_list:
        strategies[OWN_LIST.name] = own_list
    results = []
    for label, strategy in strategies.items():
        with shared.progress_line(label):
            results.append(attack(network, k, strategy, args.seed, protected, args.time_limit))
    return results


def _describe(result: AttackResult) -> None:
    from csa_core.analysis.outcome import Outcome
    from csa_core.analysis.sentences import answer

    outcome = Outcome(result)
    shared.show(f"{outcome.title}, {result.seconds:.3f} s")
    shared.show(f"  {answer(outcome)}")
    if len(result.order):
        rest = " (--json lists all)" if len(result.order) > NAMES_SHOWN else ""
        shared.show(f"  Removed: {result.network.list_names(result.order, NAMES_SHOWN)}{rest}")
    if result.note:
        shared.show(f"  {result.note}")


def _write_outputs(
    args: argparse.Namespace,
    results: list[AttackResult],
    protected: list[Hashable],
    own_list: list[Hashable],
) -> None:
    from csa_core.analysis.outcome import Outcome
    from csa_core.exports.files import write_file
    from csa_core.exports.report import report_html
    from csa_core.exports.saved.writing import save_study

    study = _study(args, results[0], protected, own_list)
    if args.target is None:
        with shared.progress_line("Repeating random failure"):
            outcomes = [_keep(study, result) for result in results]
    else:
        # No strategy gives this set at this k, so it is kept as a list of nodes.
        note = f"The fewest removals found that bring ALCC to {args.target:g} or below."
        outcomes = [Outcome(replace(results[0], note=note))]
        if len(results[0].order):
            study.change(strategies=(), own_list=tuple(results[0].order.tolist()))
            _keep(study, replace(results[0], strategy=OWN_LIST.name, note=note))
    if args.save:
        write_file(args.save, save_study(study))
    if args.report:
        write_file(args.report, report_html(study, outcomes))


def _study(
    args: argparse.Namespace, first: AttackResult, protected: list[Hashable], own: list[Hashable]
) -> Study:
    """The dashboard's view of this command, as yet without outcomes."""
    from csa_core.analysis.study import Settings, Study
    from csa_core.sources.recipe import Recipe
    from csa_core.strategies.optimal import DEFAULT_TIME_LIMIT

    network = first.network
    names = [option.name for option in fields(Options)]
    reading = {
        name: value for name in names if (value := getattr(args, name)) != getattr(Options, name)
    }
    if args.node_table:
        reading["node_table"] = Path(args.node_table).name
    unstated = DEFAULT_TIME_LIMIT if "optimal" in args.strategy else Settings.time_limit
    settings = Settings(
        k="".join(args.k.split()) if "%" in (args.k or "") else str(max(first.k, 1)),
        strategies=tuple(dict.fromkeys(args.strategy or ([] if own else ["fast_greedy"]))),
        seed=args.seed,
        time_limit=unstated if args.time_limit is None else min(args.time_limit, _FOR_EVER),
        protected=tuple(network.position_of[node] for node in protected),
        own_list=tuple(network.position_of[node] for node in own),
    )
    return Study(network, Recipe("file", Path(args.file).name, reading), settings)


def _keep(study: Study, result: AttackResult) -> Outcome:
    """Add a result to the study. Random failure gains the repeats that the charts average."""
    from csa_core.analysis.outcome import Outcome

    run = study.run_of(result.strategy)
    if result.strategy != "random_fail":
        study.outcomes = {**study.outcomes, run: Outcome(result)}
    return study.outcome(run)
