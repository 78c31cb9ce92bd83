"""Explain an attack's result, and test it against other measures, missing edges and chance."""

from __future__ import annotations

import argparse
from dataclasses import asdict, replace
from itertools import chain
from math import isnan
from typing import TYPE_CHECKING, Any

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags
from csa_core.errors import InputError
from csa_core.strategies.registry import FAST_GREEDY, OWN_LIST, find_strategy

if TYPE_CHECKING:
    from csa_core.analysis.confidence.agreement import Agreement
    from csa_core.analysis.confidence.null_model import NullModel
    from csa_core.analysis.confidence.own_list import Tested
    from csa_core.analysis.confidence.stability import Stability
    from csa_core.analysis.record import Analysis


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", help=shared.K_HELP)
    shared.add_nodes_flag(parser, "--remove", "check your own list instead of a strategy's")
    parser.add_argument(
        "--measure",
        default="alcc",
        metavar="NAME",
        help="what your own list is judged by (default alcc)",
    )
    parser.add_argument(
        "--strategy",
        default=FAST_GREEDY.name,
        metavar="NAME",
        help=f"{shared.STRATEGY_HELP} (default %(default)s)",
    )
    parser.add_argument(
        "--missing",
        type=float,
        default=0.05,
        metavar="P",
        help="the probability that a trial lacks an edge (default %(default)s)",
    )
    fewer = "; fewer on a large network)"
    parser.add_argument(
        "--trials", type=int, metavar="N", help=f"trials with missing edges (default 200{fewer}"
    )
    parser.add_argument(
        "--rewirings", type=int, metavar="N", help=f"random networks to attack (default 20{fewer}"
    )
    shared.add_nodes_flag(parser, "--protected", "nodes that cannot fail")
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="cut each run of a slow strategy short"
    )
    shared.add_question_flags(parser)
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)
    add_read_flags(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.analysis.confidence.agreement import AgreementCheck
    from csa_core.analysis.confidence.coefficients import CoefficientCheck
    from csa_core.analysis.confidence.fall import FallParts
    from csa_core.analysis.confidence.null_model import NULL_MODEL_EFFORT, NullModelCheck
    from csa_core.analysis.confidence.own_list import OwnListTest
    from csa_core.analysis.confidence.stability import (
        STABILITY_EFFORT,
        StabilityCheck,
        checked_missing,
    )
    from csa_core.analysis.confidence.trials import checked_trials
    from csa_core.analysis.sentences import effect
    from csa_core.attacks import solve
    from csa_core.measures.registry import find_measure

    strategy, missing = find_strategy(args.strategy, args.fails), checked_missing(args.missing)
    trials, rewirings = (
        n if n is None else checked_trials(n) for n in (args.trials, args.rewirings)
    )
    if args.k is None and not args.remove:
        raise InputError("Say how many nodes fail, such as -k 10, or name them with --remove.")
    measure, network = find_measure(args.measure), shared.read(args)
    own = shared.nodes_from(network, args.remove, "--remove", args.fails)
    strategy = replace(OWN_LIST, nodes=own) if own else strategy
    problem = shared.problem_from(network, args, len(own) if args.k is None else args.k)
    with shared.progress_line("Attacking"):
        result = solve(problem, strategy)
    scenario, name = shared.scenario_after(result, own_list=own), strategy.name
    checks: list[Analysis[Any]] = [
        FallParts(name),
        AgreementCheck(name),
        StabilityCheck(name, missing, trials or STABILITY_EFFORT.trials_for(result)),
        NullModelCheck(name, rewirings or NULL_MODEL_EFFORT.trials_for(result)),
    ]
    checks += [CoefficientCheck()] * CoefficientCheck.applies(scenario)
    n_checks = len(checks)
    checks += [OwnListTest(measure.name)] * OwnListTest.applies(scenario)
    found, said = [], []
    for check in checks:
        with shared.progress_line(check.activity or "Attacking"):
            found.append(check.run(scenario))
        said += [check.describe(scenario, found[-1])] if network.n_triangles else []
    if args.json:
        shared.print_json(
            {
                **shared.network_as_json(network),
                "k": problem.k,
                "seed": problem.seed,
                **_figures(*found[1:4]),
                "coefficients": [*map(shared.result_as_json, chain(*found[4:n_checks]))],
                "own_list": _tested(found[-1]) if found[n_checks:] else None,
                "answers": {section.title: section.answer for section in said},
            }
        )
        return
    headline = effect(problem, len(result.order), result.final_alcc)
    shared.show_notes(network)
    shared.show(f"{strategy.title}: {headline}", result.note)
    for section in said:
        print(f"\n{section.title}")
        shared.show_section(section)


def _tested(found: Tested) -> dict[str, Any]:
    rivals = {"random": found.random._asdict(), "matched": found.matched._asdict()}
    return {"trials": found.trials, "before": found.before, "after": found.own.after, **rivals}


def _figures(agreement: Agreement, stability: Stability, null: NullModel) -> dict[str, Any]:
    from csa_core.analysis.confidence.agreement import GREEDY_FOR, ends

    result = agreement.result
    return {
        "attack": shared.result_as_json(result),
        "fall": asdict(result.fall),
        "agreement": {
            "attacks": [
                {
                    "strategy": one.strategy,
                    "removed": one.removed,
                    **{measure.name: ends(one, measure) for measure in GREEDY_FOR},
                }
                for one in agreement.attacks
            ],
            "common": result.items.ids(agreement.common),
        },
        "stability": {
            "missing": stability.missing,
            "trials": stability.trials,
            "shares": [{"id": node, "share": share} for node, share in stability.by_id().items()],
            "note": stability.note,
        },
        "null_model": {
            "trials": len(null.alcc),
            "alcc": null.alcc.tolist(),
            "alcc_after": null.alcc_after.tolist(),
            "edges_kept": null.edges_kept,
            "triangles": null.triangles,
            "small_worldness": None if isnan(null.small_worldness) else null.small_worldness,
            "note": f"{null.obstacle} {null.note}".strip(),
        },
    }
