"""Find the nodes whose removal lowers a network's clustering most."""

from __future__ import annotations

import argparse
from collections.abc import Hashable
from typing import TYPE_CHECKING

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags, read_from_flags
from csa_core.errors import InputError
from csa_core.strategies.registry import OWN_LIST, STRATEGIES, find_strategy
from csa_core.words import duration

if TYPE_CHECKING:
    from csa_core.attacks import AttackResult
    from csa_core.network import Network

NAMES_SHOWN = 20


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
        "--time-limit", type=float, metavar="SECONDS", help="cut refined and optimal short"
    )
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    for name in args.strategy:
        find_strategy(name)
    if args.target is not None and (args.strategy or args.remove):
        raise InputError("--target chooses its own nodes. Leave out --strategy and --remove.")
    if args.k is None and args.target is None and not args.remove:
        raise InputError("Say how many nodes fail, such as -k 10 or -k 5%, or give a --target.")
    with shared.progress_line("Reading"):
        network = read_from_flags(args)
    results = _attacks(network, args)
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


def _attacks(network: Network, args: argparse.Namespace) -> list[AttackResult]:
    from csa_core.attacks import attack, estimate_seconds, resolve_k

    protected = shared.ids_from(network, args.protected, "--protected")
    if args.target is not None:
        from csa_core.analysis.target import fewest_removals

        with shared.progress_line("Searching"):
            return [fewest_removals(network, args.target, seed=args.seed, protected=protected)]

    own_list = shared.ids_from(network, args.remove, "--remove")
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
