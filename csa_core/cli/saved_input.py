"""A saved analysis in the place of a network's file."""

from __future__ import annotations

import argparse
import sys
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from csa_core.errors import InputError
from csa_core.reading.options import Options
from csa_core.words import counted, listed, printable

if TYPE_CHECKING:
    from csa_core.network import Network
    from csa_core.workspace.study import Study

_CUT_OFF = ("min_weight", "density", "absolute")


def is_saved(path: str) -> bool:
    return path.lower().endswith(".csa")


def read_saved(args: argparse.Namespace) -> Network:
    """The network that ``--member`` names, or else the one that was on show."""
    studies, current = _open(args)
    if len(studies) > 1:
        names = listed([study.name for study in studies], 20)
        _note(f"Using {studies[current].name}. Choose another with --member: {names}.")
    return _network(studies[current], args)


def read_all_saved(args: argparse.Namespace) -> list[Network]:
    """The network that ``--member`` names, or else all."""
    return [_network(study, args) for study in _open(args)[0]]


def _open(args: argparse.Namespace) -> tuple[list[Study], int]:
    from csa_core.exports.saved_work import read_bytes
    from csa_core.workspace.saved.opening import open_all

    for name in ("node_table", *(option.name for option in fields(Options))):
        if name not in (*_CUT_OFF, "member") and getattr(args, name) != getattr(
            Options, name, None
        ):
            raise InputError(
                f"{Path(args.file).name} is a saved analysis, whose networks are read already. "
                f"Leave out --{name.replace('_', '-')}, or give the network's own file."
            )
    studies, current = open_all(read_bytes(args.file))
    if args.member is None:
        return studies, current
    if chosen := [study for study in studies if study.name == args.member]:
        return chosen, 0
    names = listed([study.name for study in studies], 20)
    raise InputError(f"There is no network {args.member!r} in it. Choose from: {names}.")


def _network(study: Study, args: argparse.Namespace) -> Network:
    from csa_core.network.weights import CutOff
    from csa_core.reading.filtering import at_cut_off

    if protected := study.problem.protected:
        _note(
            f"{study.name} was saved with {counted(len(protected), 'protected node')} "
            f"({study.network.list_names(protected)}). A command takes only the network."
        )
    if args.min_weight is None and args.density is None:
        return study.network
    return at_cut_off(study.network, CutOff(*(getattr(args, name) for name in _CUT_OFF)))


def _note(text: str) -> None:
    print(f"csa: {printable(text)}", file=sys.stderr)
