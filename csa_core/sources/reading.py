"""Read a network from a file."""

from pathlib import Path
from typing import Any

from csa_core.errors import InputError
from csa_core.network import Network, Origin, build_network, _index_pairs


def read_network(path: str | Path, **options: Any) -> Network:
    """Read a plain edge list or CSV file."""
    try:
        lines = Path(path).read_text("utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise InputError(f"Cannot read {path}: {error}. Check the file.") from None
    rows = [
        [cell.strip() for cell in line.split("," if "," in line else None)]
        for line in lines
        if line.strip() and line[0] not in "#%"
    ]
    if rows and (
        rows[0][0].lower() in ("source", "from", "origin") or rows[0][-1] == str(len(rows) - 1)
    ):
        rows = rows[1:]
    if not rows:
        raise InputError("The file has no edges. Give one pair of nodes on each line.")
    nodes, edges = _index_pairs([row[:2] for row in rows])
    return build_network(nodes, edges, origin=Origin(Path(path).name, (("Format", "Edge table"),)))
