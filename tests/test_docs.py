"""The docs' examples run, and their links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

from csa_core.cli import main

ROOT = Path(__file__).parents[1]
DOCS = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text("utf-8"), re.M | re.S)


def commands(path):
    """The `csa` lines of a page, but for those that serve the dashboard or take a minute."""
    lines = "\n".join(blocks(path, "sh")).splitlines()
    return [line for line in lines if re.match(r"csa (?!app|paper)", line)]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working folder that holds the karate club as edges.csv."""
    monkeypatch.chdir(tmp_path)
    nx.to_pandas_edgelist(nx.karate_club_graph()).to_csv("edges.csv", index=False)


@pytest.mark.parametrize("path", [p for p in DOCS if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples(path, folder):
    text = "\n".join(blocks(path, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, path.name, str(path), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pytest.mark.parametrize("path", [p for p in DOCS if commands(p)], ids=lambda p: p.name)
def test_commands(path, folder):
    for line in commands(path):
        assert main(shlex.split(line, comments=True)[1:]) == 0, line


@pytest.mark.parametrize("path", DOCS, ids=lambda p: p.name)
def test_links_between_pages(path):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []
