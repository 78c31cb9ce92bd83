"""Describe a network file, and how it was read."""

import argparse

from csa_core.cli.read_flags import add_read_flags, read_from_flags
from csa_core.cli.shared import add_json_flag, print_json, progress_line, show


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_read_flags(parser)
    add_json_flag(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.sentences import nothing_to_attack

    with progress_line("Reading"):
        network = read_from_flags(args)
        origin, alcc = network.origin, network.alcc
    if args.json:
        print_json(
            {
                "nodes": network.n_nodes,
                "edges": network.n_edges,
                "alcc": alcc,
                "triangles": network.n_triangles,
                "transitivity": network.transitivity,
                "self_loops": origin.self_loops,
                "repeated_edges": origin.repeats,
                "read_as": dict(origin.facts),
                "notes": origin.notes,
            }
        )
        return
    facts = [
        ("Nodes", f"{network.n_nodes:,}"),
        ("Edges", f"{network.n_edges:,}"),
        ("ALCC", f"{alcc:.6f} (nodes with fewer than two neighbours count as 0)"),
        ("Triangles", f"{network.n_triangles:,}"),
        ("Transitivity", f"{network.transitivity:.6f}"),
        *origin.facts,
    ]
    width = max(len(name) for name, _ in facts)
    for name, value in facts:
        show(f"{name:<{width}}  {value}")
    for note in origin.notes:
        show(note)
    if network.n_triangles == 0:
        show(nothing_to_attack(network))
