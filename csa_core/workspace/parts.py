"""New networks out of one: its rows or nodes with some values, or one for each value."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from csa_core.datasets.recipe import Recipe
from csa_core.network import Network
from csa_core.reading.corrections import Request
from csa_core.reading.interpretation import Interpretation
from csa_core.reading.options import Options
from csa_core.workspace.sources import recipe_of
from csa_core.workspace.study import Study, named
from csa_core.workspace.workspace import Workspace

_COPIED_BYTES = 50_000_000
"""Up to here in all, each part keeps the file, so that it can be corrected or split further."""


class Part(NamedTuple):
    network: Network
    recipe: Recipe
    source: Request | None


def parts_of(study: Study, source: Request | None, column: str, wanted: str) -> list[Part]:
    """The one part whose ``column`` has the ``wanted`` values; without any, one for each value."""
    from csa_core.reading import parts, pipeline  # late, as few pages need the readers

    network, condition = study.network, f"{column}={wanted}"
    if source is None:
        whole = network.unfiltered
        wholes = (
            {wanted: parts.nodes_where(whole, [condition])}
            if wanted
            else parts.split_nodes(whole, column)
        )
        makers = {value: partial(wholes.__getitem__, value) for value in wholes}
        found = pipeline.finished_parts(makers, network.filters)
        return [Part(one, Recipe("paste", one.origin.name), None) for one in found.values()]
    source = source.with_cut_off(network.cut_off)

    def narrowed(value: str) -> Request:
        return source.changed(where=[*source.arguments.get("where", ()), f"{column}={value}"])

    if wanted:
        found = {
            wanted: pipeline.read_file(
                source.file, Options(**narrowed(wanted).arguments), source.node_table
            )
        }
    else:
        options = replace(Options(**source.arguments), split_by=column)
        found = pipeline.read_parts(source.file, options, source.node_table, Interpretation())
    is_kept = len(found) == 1 or len(found) * len(source.file.data) <= _COPIED_BYTES
    return [
        Part(
            named(one, f"{study.name}: {value}"),
            recipe_of(narrowed(value), study.recipe.kind),
            narrowed(value) if is_kept else None,
        )
        for value, one in found.items()
    ]


def add_part(workspace: Workspace, whole: Study, part: Part) -> Study:
    """Splitting again replaces the earlier parts, whose lists and settings carry over."""
    study = whole.on_network(part.network, part.recipe)
    for entry in workspace.entries.values():
        is_same = (entry.name, entry.recipe.name) == (study.name, part.recipe.name)
        if (
            is_same
            and not entry.damage
            and entry.recipe.arguments.get("where") == part.recipe.arguments.get("where")
        ):
            study = workspace.open(entry.id).following(part.network, part.recipe)[0]
    return workspace.put(study, part.source)
