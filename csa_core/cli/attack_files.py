"""The report and the saved analysis that ``csa attack`` can write beside its answer."""

import argparse
from collections.abc import Hashable
from dataclasses import fields, replace
from pathlib import Path

from csa_core.analysis.compare import Outcome
from csa_core.attacks import AttackResult
from csa_core.cli.shared import progress_line
from csa_core.datasets.recipe import Recipe
from csa_core.exports.files import check_writable, write_file
from csa_core.exports.report import report_html
from csa_core.reading.options import Options
from csa_core.strategies.optimal import DEFAULT_TIME_LIMIT
from csa_core.strategies.registry import OWN_LIST
from csa_core.workspace.saved.writing import save_study
from csa_core.workspace.study import Settings, Study

_FOR_EVER = 1e9
"""Seconds that stand for no time limit in a saved analysis, since JSON has no infinity."""


def check_paths(args: argparse.Namespace) -> None:
    """Refuse, before any work, a file that cannot be written or that the command reads."""
    in_use = [args.file, *([args.node_table] if args.node_table else [])]
    for path in (args.report, args.save):
        if path is not None:
            check_writable(path, in_use)
            in_use.append(path)


def write(
    args: argparse.Namespace,
    results: list[AttackResult],
    protected: list[Hashable],
    own_list: list[Hashable],
) -> None:
    study = _study(args, results, protected, own_list)
    if args.target is None:
        with progress_line("Repeating random failure"):
            outcomes = [_keep(study, result) for result in results]
    else:
        # No strategy gives this set at this k, so it is kept as a list of nodes.
        outcomes = [Outcome(results[0])]
        if len(results[0].order):
            study.change(strategies=(), own_list=tuple(results[0].order.tolist()))
            _keep(study, replace(results[0], strategy=OWN_LIST.name))
    if args.save:
        write_file(args.save, save_study(study))
    if args.report:
        write_file(args.report, report_html(study, outcomes))


def _study(
    args: argparse.Namespace,
    results: list[AttackResult],
    protected: list[Hashable],
    own_list: list[Hashable],
) -> Study:
    """The dashboard's view of this command, as yet without outcomes."""
    network = results[0].network
    names = [option.name for option in fields(Options)]
    reading = {
        name: value for name in names if (value := getattr(args, name)) != getattr(Options, name)
    }
    if args.node_table:
        reading["node_table"] = Path(args.node_table).name
    unstated = DEFAULT_TIME_LIMIT if "optimal" in args.strategy else Settings.time_limit
    settings = Settings(
        k="".join(args.k.split()) if "%" in (args.k or "") else str(max(results[0].k, 1)),
        strategies=tuple(result.strategy for result in results if result.style is not OWN_LIST),
        seed=args.seed,
        time_limit=unstated if args.time_limit is None else min(args.time_limit, _FOR_EVER),
        protected=tuple(network.position_of[node] for node in protected),
        own_list=tuple(network.position_of[node] for node in own_list),
    )
    return Study(network, Recipe("file", Path(args.file).name, reading), settings)


def _keep(study: Study, result: AttackResult) -> Outcome:
    """Add a result to the study. Random failure gains the repeats that the charts average."""
    run = study.run_of(result.strategy)
    if result.strategy != "random_fail":
        study.outcomes = {**study.outcomes, run: Outcome(result)}
    return study.outcome(run)
