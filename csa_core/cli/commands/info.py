"""Describe a network file, and how it was read."""

import argparse

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags, read_split, read_with_offer
from csa_core.cli.saved_input import is_saved
from csa_core.clusterings import CLUSTERINGS
from csa_core.reading.options import as_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_read_flags(parser, splits=True)
    shared.add_json_flag(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.complete import why_no_attack

    if args.split_by and not is_saved(args.file):
        _describe_parts(args)
        return
    with shared.progress_line("Reading"):
        network, offer = read_with_offer(args)
    with shared.progress_line("Measuring"):
        origin, alcc, clusterings = network.origin, network.alcc, network.all_clusterings()
    if args.json:
        shared.print_json(
            {
                **shared.network_as_json(network),
                "clusterings": clusterings,
                "triangles": network.n_triangles,
                "transitivity": network.transitivity,
                "self_loops": origin.self_loops,
                "repeated_edges": origin.repeats,
                "read_as": dict(origin.facts),
            }
        )
        return
    facts = [
        ("Nodes", f"{network.n_nodes:,}"),
        ("Edges", f"{network.n_edges:,}"),
        ("ALCC", f"{alcc:.6f} (nodes with fewer than two neighbours count as 0)"),
        *((CLUSTERINGS[name].title, f"{value:.6f}") for name, value in [*clusterings.items()][1:]),
        ("Triangles", f"{network.n_triangles:,}"),
        ("Transitivity", f"{network.transitivity:.6f}"),
        *origin.facts,
    ]
    width = max(len(name) for name, _ in facts)
    shared.show(*(f"{name:<{width}}  {value}" for name, value in facts), *origin.notes)
    if reason := why_no_attack(network):
        shared.show(reason)
    if question := offer():
        shared.show(question.worded(as_flags))
    if network.is_complete and network.weights:
        shared.show("Set it with --min-weight or --density.")


def _describe_parts(args: argparse.Namespace) -> None:
    from csa_core.analysis.sentences import each_note_once

    with shared.progress_line("Reading"):
        parts = read_split(args)
    if args.json:
        networks = [{"name": value, **shared.network_as_json(one)} for value, one in parts.items()]
        shared.print_json({"networks": networks})
        return
    for value, one in parts.items():
        shared.show(f"{value}: {one.n_nodes:,} nodes, {one.n_edges:,} edges, ALCC {one.alcc:.6f}")
    shared.show(*each_note_once({value: one.origin.notes for value, one in parts.items()}))
