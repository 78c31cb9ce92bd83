"""Recommend the nodes to protect, so that an attack on k nodes does least harm."""

import argparse

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", required=True, help=shared.K_HELP)
    parser.add_argument(
        "--budget", required=True, type=int, metavar="N", help="how many nodes can be protected"
    )
    shared.add_nodes_flag(parser, "--protected", "nodes that cannot fail, outside the budget")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="about how long to search in all; a finished proof ends sooner (default 10)",
    )
    shared.add_json_flag(parser)
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.protection import ProtectionPlan
    from csa_core.analysis.record import Scenario
    from csa_core.analysis.sentences import nothing_to_attack

    network = shared.read(args)
    scenario = Scenario(shared.problem_from(network, args, args.k))
    question = ProtectionPlan(args.budget, args.time_limit)
    with shared.progress_line(question.activity):
        result = question.run(scenario)
    if args.json:
        shared.print_json(
            {
                **shared.network_as_json(network),
                "k": result.attack.k,
                "budget": args.budget,
                "protected": result.protected,
                "recommended": result.recommended,
                "attack": shared.result_as_json(result.attack),
                "baseline": shared.result_as_json(result.baseline),
                "guarantee": result.guarantee,
                "proved_optimal": result.proved_optimal,
                "steps": [
                    {
                        "budget": step.budget,
                        "recommended": network.ids(step.nodes),
                        "alcc": step.alcc,
                        "proved_optimal": step.proved_optimal,
                    }
                    for step in result.steps
                ],
            }
        )
        return
    shared.show(*network.origin.notes)
    if network.n_triangles == 0:
        shared.show(nothing_to_attack(network))
        return
    shared.show_section(question.describe(scenario, result))
