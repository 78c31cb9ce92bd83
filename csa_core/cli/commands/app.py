"""Start the dashboard."""

import argparse
import os
import secrets
import socket
import subprocess
import sys
from pathlib import Path

import csa_core
from csa_core.checks import whole_number
from csa_core.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument(
        "--address",
        default="localhost",
        help="listen here instead of on localhost; whoever reaches it can use it, with no login",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(args: argparse.Namespace) -> None:
    if args.port is not None:
        whole_number(args.port, "The port", 1, 65_535)
    if not args.address.strip():  # to a socket, that means every address
        raise InputError("--address is empty. Give one, or leave the flag out for localhost.")
    _check_free(args.address, args.port or 0)
    is_local = args.address in ("localhost", "127.0.0.1", "::1")
    # Streamlit takes the theme and settings from the .streamlit folder beside the script.
    flags = [f"--server.address={args.address}"]
    flags += [f"--server.port={args.port}"] if args.port else []
    flags += ["--server.headless=true"] if args.no_browser or is_local else []
    if is_local:
        # Other accounts can read a command line, so the token for the browser works only once.
        os.environ["CSA_TOKENS"] = f"{secrets.token_hex(16)} {secrets.token_hex(16)}"
        has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & {
            *os.environ
        }
        os.environ["CSA_OPEN_BROWSER"] = "yes" if has_screen and not args.no_browser else ""
        flags.append("--logger.hideWelcomeMessage=true")
    if args.address in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks an outside service for this machine's public address.
        flags.append(f"--browser.serverAddress={socket.gethostname()}")
    home = _dashboard_script()
    server = home.parent / "pages" / "shell" / "serve.py"
    # Without -P, the server's neighbours would hide any library of the same name.
    command = [sys.executable, "-P", str(server), "run", str(home), *flags]
    if os.name == "nt":  # there, exec would return to the prompt with the server still running
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)


def _dashboard_script() -> Path:
    """The home page: in the checkout when running from one, or else as installed."""
    root = Path(csa_core.__file__).resolve().parent.parent
    in_checkout = (root / "pages" / "shell" / "frame.py").is_file()
    return (root if in_checkout else root / "csa_dashboard") / "app.py"


def _check_free(address: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        with socket.socket(family) as probe:
            if os.name != "nt":  # a port that a stopped server has just left is free
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((address, port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown address"
        raise InputError(
            f"Cannot listen on {address}{f', port {port}' if port else ''}: {reason}. "
            "Choose another with --port or --address."
        ) from None
