"""The files that ``csa attack`` can write beside its answer."""

import argparse
from dataclasses import fields, replace
from pathlib import Path

from csa_core.analysis.outcomes import Outcome, with_repeats
from csa_core.analysis.target import TargetSearch
from csa_core.attacks import AttackResult
from csa_core.cli.saved_input import is_saved
from csa_core.cli.shared import progress_line
from csa_core.datasets.recipe import Recipe
from csa_core.exports.files import check_writable, write_file
from csa_core.exports.report import report_html
from csa_core.exports.workbook import workbook
from csa_core.measures.registry import ALCC
from csa_core.reading.options import Options
from csa_core.strategies.optimal import DEFAULT_TIME_LIMIT
from csa_core.strategies.registry import OWN_LIST
from csa_core.workspace.saved.writing import save_study
from csa_core.workspace.study import EXACT_SEARCH_SECONDS, Study

_FOR_EVER = 1e9
"""Seconds that stand for no time limit in a saved analysis, since JSON has no infinity."""


def check_paths(args: argparse.Namespace) -> None:
    """Refuse, before any work, a file that cannot be written or that the command reads."""
    in_use = [args.file, *([args.node_table] if args.node_table else [])]
    for path in (args.report, args.workbook, args.save):
        if path is not None:
            check_writable(path, in_use)
            in_use.append(path)


def write(args: argparse.Namespace, results: list[AttackResult], own_list: tuple[int, ...]) -> None:
    study = _study(args, results, own_list)
    chosen = None
    if args.target is None:
        with progress_line("Repeating random failure"):
            for one in results:
                run = study.scenario.key_of(one.strategy)
                study.results.with_ties(
                    run, study.results.keep(run, with_repeats(one)), compute=True
                )
    else:
        chosen = Outcome(results[0])
        study.results.keep_finding(TargetSearch(args.target).key(study.scenario), results[0])
        # No strategy gives this set at this k, so it is kept as a list of nodes too.
        if len(results[0].order):
            study.ask(study.problem, strategies=(), own_list=tuple(results[0].order.tolist()))
            as_list = replace(results[0], strategy=OWN_LIST.name)
            study.results.keep(study.scenario.key_of(OWN_LIST.name), Outcome(as_list))
    if args.save:
        write_file(args.save, save_study(study))
    if args.workbook:
        write_file(args.workbook, workbook(study, chosen=chosen))
    if args.report:
        write_file(args.report, report_html(study, chosen=chosen))


def _study(
    args: argparse.Namespace, results: list[AttackResult], own_list: tuple[int, ...]
) -> Study:
    """The dashboard's view of this command, as yet without outcomes."""
    problem = results[0].problem
    names = [option.name for option in fields(Options)]
    reading = {
        name: value for name in names if (value := getattr(args, name)) != getattr(Options, name)
    }
    if args.node_table:
        reading["node_table"] = Path(args.node_table).name
    has_proof = any(result.chosen_by.proves for result in results)
    unstated = DEFAULT_TIME_LIMIT if has_proof else EXACT_SEARCH_SECONDS
    study = Study.begin(
        problem.network,
        # A script cannot read a .csa as a network's file, so it is offered the network instead.
        Recipe("paste" if is_saved(args.file) else "file", Path(args.file).name, reading),
    )
    study.ask(
        problem,
        k=args.k if "%" in (args.k or "") else str(max(problem.k, 1)),
        strategies=tuple(one.strategy for one in results if not one.chosen_by.takes_nodes),
        time_limit=unstated if args.time_limit is None else min(args.time_limit, _FOR_EVER),
        own_list=own_list,
        measure=next(iter(args.measure), ALCC.name),
    )
    return study
