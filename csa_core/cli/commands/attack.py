"""Find the nodes or edges whose removal lowers a network's clustering most."""

from __future__ import annotations

import argparse
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags
from csa_core.errors import InputError
from csa_core.strategies.registry import FAST_GREEDY, OWN_LIST, find_strategy
from csa_core.words import duration

if TYPE_CHECKING:
    from csa_core.analysis.outcomes import Outcome
    from csa_core.attacks import AttackResult
    from csa_core.measures.registry import Measure
    from csa_core.network import Network
    from csa_core.problem import Problem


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
        help=f"{shared.STRATEGY_HELP}; may be repeated (default fast_greedy)",
    )
    shared.add_nodes_flag(parser, "--remove", "your own list of nodes to remove, in order")
    shared.add_nodes_flag(parser, "--protected", "nodes that cannot fail")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="cut the slow strategies short (optimal: 60 unless given; inf for no limit)",
    )
    parser.add_argument(
        "--measure",
        action="append",
        default=[],
        metavar="NAME",
        help="also report this measure, such as component_size, path_length or efficiency; "
        "may be repeated",
    )
    shared.add_batch_flag(parser)
    shared.add_question_flags(parser)
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)
    parser.add_argument("--report", metavar="FILE", help="write a self-contained HTML report")
    parser.add_argument("--workbook", metavar="FILE", help="write every table to an Excel workbook")
    parser.add_argument(
        "--save", metavar="FILE", help="save the analysis (.csa), to open in the dashboard"
    )
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.outcomes import Outcome
    from csa_core.measures.registry import find_measure

    args.strategy = _batched(args)
    measures = [find_measure(name) for name in dict.fromkeys(args.measure)]
    if args.target is not None and (args.strategy or args.remove or args.time_limit is not None):
        raise InputError(
            "--target runs its own search. Leave out --strategy, --remove and --time-limit."
        )
    if args.k is None and args.target is None and not args.remove:
        raise InputError("Say how many nodes fail, such as -k 10 or -k 5%, or give a --target.")
    if wants_files := any(path is not None for path in (args.report, args.workbook, args.save)):
        from csa_core.cli import attack_files

        attack_files.check_paths(args)
    network = shared.read(args)
    own_list = shared.nodes_from(network, args.remove, "--remove", args.fails)
    problem = shared.problem_from(network, args, (len(own_list) or 1) if args.k is None else args.k)
    results = _attacks(problem, args, own_list)
    try:
        with shared.progress_line("Measuring"):
            for result, measure in product(results, measures):
                result.measure(measure.name)
            scenario = shared.scenario_after(*results)
            outcomes = [
                scenario.results.with_ties(
                    scenario.key_of(one.strategy), Outcome(one), compute=True
                )
                for one in results
            ]
        _print(network, outcomes, measures, args)
    finally:  # the files are wanted even if the reader of the output has left
        if wants_files:
            attack_files.write(args, results, own_list)


def _batched(args: argparse.Namespace) -> list[str]:
    """``--batch`` is for the scores that are recomputed, of which there must be one."""
    chosen = [find_strategy(name, args.fails) for name in args.strategy]
    again = [one for one in chosen if one.ranking and one.ranking.every]
    if not again:
        find_strategy((chosen or [FAST_GREEDY])[0].name, args.fails, args.batch)
    return [
        find_strategy(one.name, args.fails, args.batch if one in again else 1).name
        for one in chosen
    ]


def _print(
    network: Network, outcomes: list[Outcome], measures: list[Measure], args: argparse.Namespace
) -> None:
    if args.json:
        shared.print_json(
            {
                **shared.network_as_json(network),
                "k": outcomes[0].result.k,
                "seed": args.seed,
                "results": [
                    shared.result_as_json(one.result, args.measure)
                    | {"alcc_with_other_ties": [run.final_alcc for run in one.ties]}
                    for one in outcomes
                ],
            }
        )
        return
    shared.show_notes(network)
    for outcome in outcomes:
        _describe(outcome, measures)


def _attacks(
    problem: Problem, args: argparse.Namespace, own_list: tuple[int, ...]
) -> list[AttackResult]:
    from csa_core.attacks import solve

    if args.target is not None:
        from csa_core.analysis.target import reach_target

        with shared.progress_line("Searching"):
            return [reach_target(problem, args.target)]

    strategies = [find_strategy(name, args.fails) for name in dict.fromkeys(args.strategy)]
    strategies += [replace(OWN_LIST, nodes=own_list)] if own_list else []
    results = []
    for strategy in strategies or [FAST_GREEDY]:
        seconds = strategy.estimate_seconds(problem)
        wait = f", about {duration(seconds)}" if seconds > 5 else ""
        with shared.progress_line(strategy.name + wait):
            results.append(solve(problem, strategy))
    if len(set(own_list) - set(problem.protected)) > problem.k:
        note = f"{results[-1].note} The list is longer than k, so only its start is removed."
        results[-1] = replace(results[-1], note=note.lstrip())
    return results


def _describe(outcome: Outcome, measures: list[Measure]) -> None:
    from csa_core.analysis.sentences import answer, cause_of_fall, scale_note, tie_note

    result = outcome.result
    shared.show(f"{outcome.title}, {result.seconds:.3f} s")
    shared.show(f"  {answer(outcome)}")
    if cause := cause_of_fall(outcome):
        shared.show(f"  {cause} ('csa confidence' tests the result.)")
    for measure in measures:
        first, last = (
            format(x, measure.number_format) for x in result.measure(measure.name)[[0, -1]]
        )
        shared.show(f"  {measure.title}: from {first} to {last}. {measure.note(result)}".rstrip())
    if len(result.order):
        shared.show(f"  Removed: {shared.first_names(result.items, result.order)}")
    ties = [tie_note(outcome), *(tie_note(outcome, one) for one in measures if outcome.ties)]
    shared.show(*(f"  {note}" for note in (result.note, *ties, scale_note(result)) if note))
