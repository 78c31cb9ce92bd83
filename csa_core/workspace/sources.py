"""A user's own file, kept beside its network so that its reading can be corrected later."""

import io
import zipfile
from typing import IO

from csa_core.datasets.recipe import Recipe
from csa_core.reading.corrections import Request
from csa_core.reading.document import File


def recipe_of(request: Request, kind: str = "file") -> Recipe:
    table = {"node_table": request.node_table.name} if request.node_table else {}
    return Recipe(
        "paste" if kind == "paste" else "file", request.file.name, request.arguments | table
    )


def pack_source(request: Request) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("file", request.file.data)
        if request.node_table:
            archive.writestr("node_table", request.node_table.data)
    return content.getvalue()


def unpack_source(stream: IO[bytes], recipe: Recipe) -> Request:
    """The request that gave this recipe."""
    arguments = dict(recipe.arguments)
    table = arguments.pop("node_table", None)
    with zipfile.ZipFile(stream) as archive:
        node_table = File(table, archive.read("node_table")) if table else None
        return Request(File(recipe.name, archive.read("file")), arguments, node_table)
