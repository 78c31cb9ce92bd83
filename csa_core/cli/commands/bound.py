"""Prove a lower bound: an ALCC that no attack on k nodes can go below."""

import argparse

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags
from csa_core.strategies.registry import REFINED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", required=True, help=shared.K_HELP)
    shared.add_nodes_flag(parser, "--protected", "nodes that cannot fail")
    parser.add_argument(
        "--time-limit",
        type=float,
        default=10.0,
        metavar="SECONDS",
        help="the most time for the bound, and again for the attack beside it (default 10)",
    )
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.lower_bound import LowerBound
    from csa_core.analysis.sentences import nothing_to_attack
    from csa_core.attacks import solve

    network = shared.read(args)
    problem = shared.problem_from(network, args, args.k)
    with shared.progress_line("Attacking"):
        best = solve(problem, REFINED)
    question, scenario = LowerBound(args.time_limit), shared.scenario_after(best)
    with shared.progress_line(question.activity):
        bound = question.run(scenario)
    if args.json:
        shared.print_json(
            {
                **shared.network_as_json(network),
                "k": best.k,
                "seed": args.seed,
                "lower_bound": bound,
                "attack": shared.result_as_json(best),
            }
        )
        return
    shared.show(*network.origin.notes)
    if network.n_triangles == 0:
        shared.show(nothing_to_attack(network))
        return
    shared.show_section(question.describe(scenario, bound))
