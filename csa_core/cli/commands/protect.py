"""Recommend the nodes to protect, so that an attack on k nodes does least harm."""

import argparse

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags, read_from_flags

NAMES_SHOWN = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", required=True, help=shared.K_HELP)
    parser.add_argument(
        "--budget", required=True, type=int, metavar="N", help="how many nodes can be protected"
    )
    shared.add_nodes_flag(parser, "--protected", "nodes that cannot fail, outside the budget")
    shared.add_json_flag(parser)
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.protection import CAVEAT, advice, protect
    from csa_core.analysis.sentences import nothing_to_attack

    with shared.progress_line("Reading"):
        network = read_from_flags(args)
    given = shared.ids_from(network, args.protected, "--protected")
    with shared.progress_line("Choosing"):
        result = protect(network, args.k, args.budget, given)
    if args.json:
        shared.print_json(
            {
                "nodes": network.n_nodes,
                "edges": network.n_edges,
                "alcc": network.alcc,
                "k": result.attack.k,
                "budget": args.budget,
                "notes": network.origin.notes,
                "protected": result.protected,
                "recommended": result.recommended,
                "attack": shared.result_as_json(result.attack),
                "baseline": shared.result_as_json(result.baseline),
            }
        )
        return
    for note in network.origin.notes:
        shared.show(note)
    if network.n_triangles == 0:
        shared.show(nothing_to_attack(network))
        return
    shared.show(advice(result))
    if result.recommended:
        nodes = network.positions(result.recommended, "recommended nodes")
        rest = " (--json lists all)" if len(nodes) > NAMES_SHOWN else ""
        shared.show(f"Protect: {network.list_names(nodes, NAMES_SHOWN)}{rest}")
    shared.show(CAVEAT)
