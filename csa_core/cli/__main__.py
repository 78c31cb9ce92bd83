"""Lets ``python -m csa_core.cli`` stand in for ``csa``."""

from csa_core.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
