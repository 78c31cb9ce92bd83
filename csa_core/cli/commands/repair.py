"""Find the edges that bring clustering back after an attack."""

import argparse
from dataclasses import replace

from csa_core.cli import remedies, shared
from csa_core.errors import InputError
from csa_core.strategies.registry import FAST_GREEDY, OWN_LIST, find_strategy


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", help=shared.K_HELP)
    parser.add_argument(
        "--strategy", default=FAST_GREEDY.name, metavar="NAME", help=shared.STRATEGY_HELP
    )
    shared.add_nodes_flag(parser, "--remove", "your own failures, in place of a strategy")
    parser.add_argument(
        "--budget", type=int, metavar="N", help="the most edges (default: until ALCC is back)"
    )
    shared.add_question_flags(parser)
    remedies.add_flags(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.repair import RepairPlan
    from csa_core.attacks import solve
    from csa_core.checks import whole_number

    strategy = find_strategy(args.strategy, args.fails)
    if args.k is None and not args.remove:
        raise InputError("Say what fails, such as -k 10, or name it with --remove.")
    budget = 0 if args.budget is None else whole_number(args.budget, "--budget", 1)
    limits, network = remedies.limits(args), shared.read(args)
    if own := shared.nodes_from(network, args.remove, "--remove", args.fails):
        strategy = replace(OWN_LIST, nodes=own)
    question = RepairPlan(budget, *limits, strategy.name)
    with shared.progress_line(question.activity):
        attack = solve(shared.problem_from(network, args, args.k or len(own)), strategy)
        found = question.run(scenario := shared.scenario_after(attack))
    if args.json:
        figures = {"added": found.added, "alcc_curve": found.alcc, "note": found.note}
        shared.print_json(
            {**shared.network_as_json(network), "attack": shared.result_as_json(attack), **figures}
        )
        return
    shared.show(*network.origin.notes)
    shared.show_section(question.describe(scenario, found))
