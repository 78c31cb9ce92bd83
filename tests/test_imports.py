"""No module imports itself by way of others, in a function, for its types or by a string.

``lint-imports`` checks the layers, but sees neither strings nor circles inside one folder.
"""

import ast
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]


def sources():
    paths = (path for name in ("csa_core", "pages") for path in (ROOT / name).rglob("*.py"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): (
            path.read_text("utf-8")
        )
        for path in paths
    }


def imported_by(name, source, modules):
    nodes = list(ast.walk(ast.parse(source)))
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in modules else node.module
    if "import_module" in source:  # any text may then name a module, or a registry's neighbour
        for node in nodes:
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield from (node.value, f"{name.rpartition('.')[0]}.{node.value}")


def circles(modules):
    graph = nx.DiGraph(
        (name, other)
        for name, source in modules.items()
        for other in imported_by(name, source, modules)
        if other in modules and other != name
    )
    knots = (knot for knot in nx.strongly_connected_components(graph) if len(knot) > 1)
    return sorted(sorted(min(nx.simple_cycles(graph.subgraph(knot)), key=len)) for knot in knots)


def test_there_is_no_import_circle():
    assert circles(sources()) == []


@pytest.mark.parametrize(
    "way_back",
    [
        "import p.a",
        "from p import a",
        "def f():\n    from p.a import x",
        "if TYPE_CHECKING:\n    from p.a import X",
        "import_module('p.a')",
        "ENTRIES = ['a']\nimport_module(f'{__package__}.{entry}')",
    ],
)
def test_each_kind_of_circle_would_be_found(way_back):
    assert circles({"p": "", "p.a": "from p.b import y", "p.b": way_back}) == [["p.a", "p.b"]]
