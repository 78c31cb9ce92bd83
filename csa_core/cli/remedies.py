"""The flags and the output that ``csa repair`` and ``csa reinforce`` share."""

from __future__ import annotations

import argparse
from pathlib import Path

from csa_core.cli import shared
from csa_core.cli.read_flags import add_read_flags
from csa_core.errors import InputError


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--candidates",
        metavar="PAIRS",
        help="the only pairs that may be linked: a table's file, or a list such as DFW~BOI,ATL~RNO",
    )
    parser.add_argument(
        "--max-km", type=float, metavar="KM", help="the greatest length; nodes need coordinates"
    )
    shared.add_nodes_flag(parser, "--protected", "what cannot fail")
    shared.add_seed_flag(parser)
    shared.add_json_flag(parser)
    add_read_flags(parser)


def limits(args: argparse.Namespace) -> tuple[str, float]:
    """The candidates and the greatest length, as a ``Remedy`` takes them."""
    from csa_core.analysis.new_edges import candidates_text
    from csa_core.checks import real_number
    from csa_core.reading.pipeline import read_network

    max_km = 0.0 if args.max_km is None else real_number(args.max_km, "--max-km", 0.001)
    if args.candidates is None:
        return "", max_km
    if not args.candidates.strip():
        raise InputError("--candidates is empty. Give at least one pair, or leave it out.")
    if len(args.candidates) < 250 and Path(args.candidates).is_file():
        try:
            return candidates_text(read_network(args.candidates)), max_km
        except InputError as error:
            raise InputError(f"--candidates: {error}") from None
    return args.candidates, max_km
