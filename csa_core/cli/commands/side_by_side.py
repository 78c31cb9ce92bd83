"""Attack several networks with one strategy, or one weighted network at several cut-offs."""

from __future__ import annotations

import argparse
from copy import copy
from typing import TYPE_CHECKING

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags, read_split
from csa_core.cli.saved_input import is_saved, read_all_saved
from csa_core.errors import InputError
from csa_core.strategies.registry import FAST_GREEDY, find_strategy
from csa_core.words import free_name

if TYPE_CHECKING:
    from csa_core.analysis.outcomes import Outcome
    from csa_core.network import Network


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_read_flags(parser, splits=True)
    parser.add_argument("more", nargs="*", metavar="FILE", help="more files, read in the same way")
    parser.add_argument("-k", required=True, help=shared.K_HELP)
    parser.add_argument(
        "--strategy",
        default=FAST_GREEDY.name,
        metavar="NAME",
        help=f"{shared.STRATEGY_HELP} (default {FAST_GREEDY.name})",
    )
    for flag, what in (("--min-weights", "minimum weights"), ("--densities", "densities, 0-1")):
        text = f"compare each network at these {what}"
        parser.add_argument(flag, nargs="+", type=float, default=[], metavar="X", help=text)
    parser.add_argument(
        "--measure", metavar="NAME", help="compare by this measure, such as component_size"
    )
    shared.add_batch_flag(parser)
    shared.add_question_flags(parser)
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.attack_each import attack_each
    from csa_core.measures.registry import find_measure

    args.strategy = find_strategy(args.strategy, args.fails, args.batch).name
    args.measure = args.measure and find_measure(args.measure)
    networks = _read(args)
    if args.min_weights or args.densities:
        networks = _cut(networks, args)
    with shared.progress_line("Attacking"):
        outcomes = attack_each(
            networks, args.k, args.strategy, args.seed, args.clustering, args.fails
        )
    if args.json:
        _print_json(outcomes, args)
    else:
        _print_text(outcomes, args)


def _read(args: argparse.Namespace) -> dict[str, Network]:
    found = []
    for path in (args.file, *args.more):
        one = copy(args)
        one.file = path
        try:
            if is_saved(path):
                found += [(path, network) for network in read_all_saved(one)]
            elif args.split_by:
                parts = read_split(one)
                if not args.more:
                    return parts
                found += [(f"{path}: {value}", network) for value, network in parts.items()]
            else:
                found.append((path, shared.read(one)))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    names, networks = [network.origin.name for _, network in found], dict[str, "Network"]()
    for name, (path, network) in zip(names, found, strict=True):
        if names.count(name) > 1:  # such as 2019/edges.csv and 2020/edges.csv
            name = f"{path}: {name}" if is_saved(path) else path
        networks[free_name(name, networks)] = network
    return networks


def _cut(networks: dict[str, Network], args: argparse.Namespace) -> dict[str, Network]:
    from csa_core.analysis.cut_offs import at_cut_offs

    cuts = {}
    for name, network in networks.items():
        absolute = args.absolute or network.cut_off.absolute
        try:
            for cut, made in at_cut_offs(
                network, args.min_weights, args.densities, absolute
            ).items():
                cuts[f"{name}, {cut}" if len(networks) > 1 else cut] = made
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return cuts


def _print_json(outcomes: dict[str, Outcome], args: argparse.Namespace) -> None:
    from csa_core.analysis.attack_each import summary
    from csa_core.analysis.shared_picks import critical_nodes

    frame = summary(outcomes, args.measure).astype(object)
    rows = frame.where(frame.notna(), None).to_dict("index")
    networks = [
        {
            "name": name,
            **rows[name],
            "alcc_curve": outcome.result.alcc,
            "notes": outcome.result.network.origin.notes,
        }
        for name, outcome in outcomes.items()
    ]
    critical = [node._asdict() for node in critical_nodes(outcomes)]
    settings = {name: vars(args)[name] for name in ("strategy", "k", "seed", "clustering", "fails")}
    settings["measure"] = args.measure.name if args.measure else "alcc"
    shared.print_json({**settings, "networks": networks, "critical_nodes": critical})


def _print_text(outcomes: dict[str, Outcome], args: argparse.Namespace) -> None:
    from csa_core.analysis.sentences import each_note_once
    from csa_core.analysis.side_by_side import SideBySide, compared
    from csa_core.measures.registry import ALCC

    results = {name: outcome.result for name, outcome in outcomes.items()}
    scenario = shared.scenario_after(next(iter(results.values())))
    measure = args.measure or ALCC
    question = SideBySide(args.strategy, args.k, "", measure.name)
    section = question.describe(scenario, compared(outcomes, measure))
    shared.show_section(section, n_rows=max(20, len(outcomes)))
    notes = {name: (*one.network.origin.notes, one.note) for name, one in results.items()}
    shared.show(*each_note_once(notes))
