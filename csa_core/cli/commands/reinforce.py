"""Recommend the edges to add, so that an attack on k nodes does least harm."""

import argparse

from csa_core.cli import remedies, shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", required=True, help=shared.K_HELP)
    parser.add_argument(
        "--budget", required=True, type=int, metavar="N", help="how many edges can be added"
    )
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="about how long to search (default 10)"
    )
    remedies.add_flags(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.record import Scenario
    from csa_core.analysis.reinforcement import ReinforcementPlan

    question = ReinforcementPlan(args.budget, *remedies.limits(args), args.time_limit)
    network = shared.read(args)
    scenario = Scenario(shared.problem_from(network, args, args.k))
    with shared.progress_line(question.activity):
        found = question.run(scenario)
    if args.json:
        shared.print_json(
            {
                **shared.network_as_json(network),
                "k": found.baseline.k,
                "added": found.added,
                "attack": shared.result_as_json(found.attack),
                "baseline": shared.result_as_json(found.baseline),
                "guarantee": found.guarantee,
                "steps": [step._asdict() for step in found.steps],
                "note": found.note,
            }
        )
        return
    shared.show(*network.origin.notes)
    shared.show_section(question.describe(scenario, found))
