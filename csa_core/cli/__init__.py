"""The ``csa`` command. Each module in ``commands`` is one subcommand.

Such a module's docstring is its help. It defines ``add_arguments(parser)`` and ``run(args)``,
and imports the engine only inside ``run``, so that ``csa --help`` answers at once.
"""

import argparse
import codecs
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from csa_core.cli import commands
from csa_core.errors import InputError
from csa_core.version import __version__
from csa_core.words import printable

_PLAIN_SIGNS = dict(zip("−–—×“”’", '---x""\'', strict=True)) | {"…": "...", "½": "1/2", "≥": ">="}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See '{self.prog} --help'.")


def build_parser() -> argparse.ArgumentParser:
    # Abbreviated flags would stop working as soon as a later flag shared their start.
    parser = _Parser(
        prog="csa",
        description="Find the nodes whose failure destroys a network's clustering.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"csa {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for _, name, _ in pkgutil.iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{name}")
        summary = module.__doc__ or ""
        command = subparsers.add_parser(
            name.replace("_", "-"),
            help=summary.splitlines()[0],
            description=summary,
            allow_abbrev=False,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Bad input exits with 2 and one message on standard error."""
    codecs.register_error("csa", _spelled_plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="csa")
    try:
        args = build_parser().parse_args(argv)
        args.run(args)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), 2)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as head, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except MemoryError:
        return _fail("Out of memory. Close other programs, or use a smaller network.", 1)
    except Exception as error:
        if os.environ.get("CSA_DEBUG"):
            raise
        return _fail(f"A fault in the program: {error!r}. Set CSA_DEBUG=1 for the details.", 1)
    return 0


def _spelled_plainly(error: UnicodeError) -> tuple[str, int]:
    """What to print for a character outside the console's code page: a plain sign or an escape."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    return _PLAIN_SIGNS.get(character, ascii(character)[1:-1]), error.start + 1


def _fail(message: str, status: int) -> int:
    print(f"csa: {printable(message)}", file=sys.stderr)
    return status
