"""Rerun the paper's experiments, and set each of its claims beside the result."""

from __future__ import annotations

import argparse
import textwrap
from itertools import groupby
from typing import TYPE_CHECKING, Any

from csa_core.checks import whole_number
from csa_core.cli import shared
from csa_core.experiments.datasets import DATASETS, PAPER

if TYPE_CHECKING:
    from csa_core.experiments.claims import Judgement
    from csa_core.experiments.evaluation import Evaluation
    from csa_core.experiments.experiment import Experiment
    from csa_core.network import Network

_FORMATS = {
    "Final ALCC": "{:.6f}".format,
    "Fall (%)": "{:.1f}".format,
    "Final maximum LCC": "{:.3f}".format,
    "Time (s)": "{:.4f}".format,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for key, dataset in DATASETS.items():
        parser.add_argument(
            f"--{key}", metavar="FILE", help=f"the {dataset.title} network. {dataset.advice}"
        )
    parser.add_argument(
        "--download", action="store_true", help="fetch from SNAP the real networks not given"
    )
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)


def run(args: argparse.Namespace) -> None:
    from csa_core.experiments.claims import judge
    from csa_core.experiments.evaluation import evaluate, evaluate_real

    seed = whole_number(args.seed, "The seed")
    with shared.progress_line("Reading"):
        networks = _real_networks(args)
    with shared.progress_line("Synthetic networks"):
        evaluation = evaluate(seed)
    for key, network in networks.items():
        with shared.progress_line("Real networks"):
            evaluation = evaluation.including(key, evaluate_real(key, network, seed))
    judgements = judge(evaluation)
    if not args.json:
        _describe(evaluation, judgements)
        return
    shared.print_json(
        {
            "seed": seed,
            "seed_of_35_nodes": evaluation.small.seed,
            "networks": {key: _as_json(run) for key, run in evaluation.experiments.items()},
            "claims": [judgement._asdict() for judgement in judgements],
        }
    )


def _real_networks(args: argparse.Namespace) -> dict[str, Network]:
    from csa_core.datasets.downloads import download
    from csa_core.reading.pipeline import read_network

    networks = {}
    for key, dataset in DATASETS.items():
        if (path := getattr(args, key)) is not None:
            networks[key] = read_network(path)
        elif args.download:
            networks[key] = download(dataset.download)
    return networks


def _as_json(experiment: Experiment) -> dict[str, Any]:
    return {
        "title": experiment.title,
        "nodes": experiment.network.n_nodes,
        "edges": experiment.network.n_edges,
        "k": experiment.k,
        "stand_in": experiment.stand_in,
        "results": [
            {
                "strategy": name,
                "alcc": outcome.measure("alcc").tolist(),
                "max_lcc": outcome.measure("max_lcc").tolist(),
                "seconds": outcome.result.seconds,
                "runs": len(outcome.runs),
                "note": outcome.result.note,
            }
            for name, outcome in experiment.outcomes.items()
        ],
    }


def _describe(evaluation: Evaluation, judgements: list[Judgement]) -> None:
    from csa_core.experiments.claims import tally
    from csa_core.experiments.evaluation import BUDGETS

    _paragraph(f"A rerun of {PAPER}, with seed {evaluation.seed}. {BUDGETS}")
    for experiment in evaluation.experiments.values():
        print(f"\n{experiment.title}: {experiment.summary}")
        print(experiment.to_frame().to_string(index=False, formatters=_FORMATS))
        for outcome in experiment.outcomes.values():
            if outcome.repeats:
                _paragraph(f"{outcome.title} is the mean of {len(outcome.runs)} runs.")
            _paragraph(outcome.result.note)
        _paragraph(experiment.network.origin.credit)
    for topic, group in groupby(judgements, lambda judgement: judgement.topic):
        print(f"\n{topic}")
        for judgement in group:
            _paragraph(f"[{judgement.verdict}] {judgement.claim}", "  ")
            for line in (f"Test: {judgement.rule}", *judgement.measured.splitlines()):
                _paragraph(line, "      ")
    print(f"\n{tally(judgements)}")


def _paragraph(text: str, indent: str = "") -> None:
    shared.show(*textwrap.wrap(text, 100, initial_indent=indent, subsequent_indent=indent))
