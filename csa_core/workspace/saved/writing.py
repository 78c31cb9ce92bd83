"""Write a study as a saved analysis."""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from csa_core.analysis.compare import Outcome
from csa_core.attacks import AttackResult
from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.version import __version__
from csa_core.work.progress import blocks
from csa_core.workspace import saved
from csa_core.workspace.study import Run, Study

_VALUES_PER_LINE = 2000
_SETTINGS = ("k", "strategies", "seed", "time_limit", "protected", "own_list")


def save_study(study: Study) -> bytes:
    """The network, the settings and every kept outcome, as the content of a .csa file."""
    outcomes, edges = study.outcomes, study.network.edge_array()
    attacks = [run for outcome in outcomes.values() for run in (*outcome.runs, *outcome.budgets)]
    members: dict[str, Iterable[bytes]] = {
        saved.ANALYSIS: [_json(_analysis(study, outcomes), indent=1)],
        saved.NODES: _node_lines(study.network),
        saved.EDGES: (edges[rows].astype(saved.POSITION).tobytes() for rows in blocks(len(edges))),
        saved.REMOVED: (run.order.astype(saved.POSITION).tobytes() for run in attacks),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        manifest = {
            "format": saved.FORMAT,
            "version": saved.VERSION,
            "written_by": __version__,
            "sha256": {name: _write(archive, name, parts) for name, parts in members.items()},
        }
        _write(archive, saved.MANIFEST, [_json(manifest, indent=1)])
    return content.getvalue()


def _write(archive: zipfile.ZipFile, name: str, parts: Iterable[bytes]) -> str:
    """Add a member and return its checksum, unless it would be too large to open again."""
    digest, size = hashlib.sha256(), 0
    with archive.open(name, "w") as stream:
        for part in parts:
            size += len(part)
            if size >= saved.MAX_BYTES[name] or (
                name == saved.NODES and len(part) > saved.MAX_LINE_BYTES
            ):
                raise InputError(
                    "The analysis is too large to save. Export its tables and network instead."
                )
            digest.update(part)
            stream.write(part)
    return digest.hexdigest()


def _analysis(study: Study, outcomes: dict[Run, Outcome]) -> dict[str, Any]:
    network, origin = study.network, study.network.origin
    recipe, settings = study.recipe, study.settings
    return {
        "network": {
            "nodes": network.n_nodes,
            "edges": network.n_edges,
            "alcc": network.alcc,
            "has_labels": network.labels is not None,
            "attributes": list(network.attributes),
        },
        "origin": {
            "name": origin.name,
            "facts": origin.facts,
            "notes": origin.notes,
            "credit": origin.credit,
            "self_loops": origin.self_loops,
            "repeated_edges": origin.repeats,
        },
        "recipe": {"kind": recipe.kind, "name": recipe.name, "arguments": dict(recipe.arguments)},
        "settings": {name: settings[name] for name in _SETTINGS},
        "outcomes": [_outcome(run, outcome) for run, outcome in outcomes.items()],
    }


def _outcome(run: Run, outcome: Outcome) -> dict[str, Any]:
    return {
        "strategy": run.strategy.name,
        "seed": run.problem.seed,
        "time_limit": run.problem.time_limit,
        "protected": run.problem.protected,
        "own_list": run.strategy.nodes,
        "attack": _attack(outcome.result),
        "repeats": [_attack(result) for result in outcome.repeats],
        "budgets": [_attack(result) for result in outcome.budgets],
    }


def _attack(result: AttackResult) -> dict[str, Any]:
    return {
        "k": result.k,
        "removed": len(result.order),
        "final_alcc": result.final_alcc,
        "seconds": result.seconds,
        "proved_optimal": result.proved_optimal,
        "note": result.note,
    }


def _node_lines(network: Network) -> Iterator[bytes]:
    """Many short lines, as parsing one long one would hold the GIL for seconds."""
    labels = [network.labels] if network.labels else []
    columns = [network.nodes, *labels, *network.attributes.values()]
    for rows in blocks(network.n_nodes, _VALUES_PER_LINE // len(columns) + 1):
        yield _json([list(column[rows]) for column in columns])


def _json(value: object, indent: int | None = None) -> bytes:
    text = json.dumps(value, ensure_ascii=False, indent=indent, default=_plain)
    return f"{text}\n".encode(errors="replace")


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise InputError(f"A {type(value).__name__} cannot be saved. Use text or numbers as ids.")
