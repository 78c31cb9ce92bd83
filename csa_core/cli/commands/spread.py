"""Simulate how far something spreads through a network, before and after attacks."""

from __future__ import annotations

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags
from csa_core.errors import InputError
from csa_core.influence.models import BY_DEGREE, MODELS, Contagion
from csa_core.strategies.registry import PAPER_STRATEGIES, STRATEGIES, find_strategy
from csa_core.words import counted

if TYPE_CHECKING:
    from csa_core.analysis.sections import Section
    from csa_core.analysis.spread import Aftermath, Spread
    from csa_core.network import Network


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--model", default="ic", metavar="NAME", help=f"one of {', '.join(MODELS)} (default ic)")
    add(
        "--probability",
        type=_probability,
        metavar="P",
        help=f"for ic: the chance of each try, a number or {BY_DEGREE} (default 0.1)",
    )
    add("-r", type=int, help="for complex: the active neighbours that a node needs (default 2)")
    shared.add_nodes_flag(parser, "--start", "where it starts (default: a random node each trial)")
    add("--with-neighbours", action="store_true", help="start their neighbours too")
    add("--trials", type=int, default=1000, metavar="N", help="how many trials (default 1000)")
    add("-k", help=f"also simulate after attacks; {shared.K_HELP}")
    add(
        "--strategy",
        action="append",
        default=[],
        metavar="NAME",
        help="with -k: an attack; may be repeated (default: the paper's strategies)",
    )
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    contagion = _contagion(args)
    for name in args.strategy:
        find_strategy(name)
    if args.strategy and args.k is None:
        raise InputError("--strategy needs the number of nodes to remove. Add, say, -k 5%.")
    if args.start and args.k is not None:
        raise InputError("An attack could remove the --start nodes. Leave out --start or -k.")
    network = shared.read(args)
    with shared.progress_line("Simulating"):
        (intact, rows), section = _simulate(network, contagion, args)
    if args.json:
        shared.print_json(
            {
                "nodes": network.n_nodes,
                **asdict(contagion),
                "seed": args.seed,
                **asdict(intact),
                "attacks": [_as_json(row) for row in rows],
                "notes": network.origin.notes,
            }
        )
        return
    shared.show(*network.origin.notes)
    start = "the given start" if args.start else contagion.start
    shared.show(f"{contagion.title}. {contagion.rule}")
    shared.show(f"From {start}, it reaches {intact} of {network.n_nodes:,} nodes.")
    shared.show(
        f"Means of {counted(intact.trials, 'trial')}, the start included, with 95% intervals."
    )
    if section:
        shared.show_section(section)
    if contagion.model == "complex" and intact.mean < contagion.r:
        shared.show("So few nodes cannot pass it on. Add --with-neighbours, or more --start nodes.")


def _contagion(args: argparse.Namespace) -> Contagion:
    given = {
        name: value for name in ("probability", "r") if (value := getattr(args, name)) is not None
    }
    contagion = Contagion(args.model, with_neighbours=args.with_neighbours, **given)
    for name, flag, model in (("probability", "--probability", "ic"), ("r", "-r", "complex")):
        if name in given and args.model != model:
            raise InputError(f"{flag} is only for --model {model}. Add that, or leave it out.")
    return contagion


def _simulate(
    network: Network, contagion: Contagion, args: argparse.Namespace
) -> tuple[Spread, Section | None]:
    from csa_core.analysis.spread import Spread, SpreadAfterAttacks
    from csa_core.attacks import solve
    from csa_core.influence.simulate import simulate

    if args.k is None:
        starts = network.ids(shared.nodes_from(network, args.start, "--start")) or None
        return Spread(simulate(network, contagion, args.trials, args.seed, starts), []), None
    problem = shared.problem_from(network, args, args.k)
    names = args.strategy or [name for name in PAPER_STRATEGIES if not STRATEGIES[name].is_random]
    scenario = shared.scenario_after(*(solve(problem, find_strategy(name)) for name in names))
    question = SpreadAfterAttacks(**asdict(contagion), trials=args.trials, strategies=tuple(names))
    found = question.run(scenario)
    return found, question.describe(scenario, found)


def _as_json(row: Aftermath) -> dict[str, Any]:
    result = row.outcome.result
    return {
        "strategy": result.strategy,
        "removed": result.removed,
        **asdict(row.attacked),
        "random_removal": asdict(row.by_chance),
        "note": result.note,
    }


def _probability(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
