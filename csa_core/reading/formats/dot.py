"""Graphviz DOT: chains of edges, subgraphs, ports and labels."""

import html
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from csa_core.errors import InputError
from csa_core.network.adjacency import check_size
from csa_core.reading.document import Document, cut_short, quoted
from csa_core.reading.draft import MAX_NESTING, Draft, DraftBuilder, as_value, too_deep
from csa_core.reading.formats.positions import position
from csa_core.reading.tokens import Token, tokenise
from csa_core.work.progress import checkpoint

_TOKEN = re.compile(
    r"""//.*|\#.*|```.*|/\*(?s:.*?)(?:\*/|\Z)
    |"(?P<text>(?:[^"\\]++|\\(?s:.))*+)"
    |<(?P<html>(?:[^<>]++|<[^<>]*+>)*+)>
    |(?P<link>--|->)
    |(?P<word>-?[\w.\x80-\U0010ffff]+)
    |(?P<mark>\S)""",
    re.VERBOSE,
)
_END = Token("end", "", 0)
_STYLE = re.compile(r"(fill|font|pen)?(color|name|size)$|shape|style|pos|width|height")


def read(document: Document) -> Draft:
    parser = _Parser(tokenise(document, _TOKEN), DraftBuilder(document))
    parser.graph()
    if parser.token is not _END:
        document.log.notes.append(
            f"Ignored what follows the first graph, from line {parser.token.line}."
        )
    return parser.builder.finish(declares_all=False)


class _Parser:
    def __init__(self, tokens: Iterator[Token], builder: DraftBuilder) -> None:
        self._tokens, self.builder = tokens, builder
        self.token = next(tokens, _END)
        self._n_edges = 0

    def graph(self) -> None:
        self._accept("strict")
        self.builder.directed = self._accept("digraph")
        if not self.builder.directed:
            self._expect("graph")
        if not self._is("{"):
            self._name()
        self._block(0, {})

    def _is(self, text: str) -> bool:
        return self.token.kind in ("word", "mark") and self.token.text.lower() == text

    def _advance(self) -> Token:
        token, self.token = self.token, next(self._tokens, _END)
        return token

    def _accept(self, text: str) -> bool:
        if found := self._is(text):
            self._advance()
        return found

    def _expect(self, text: str) -> None:
        if not self._accept(text):
            raise self._unexpected()

    def _unexpected(self) -> InputError:
        if self.token is _END:
            return cut_short("the graph's closing brace is missing")
        return InputError(
            f"Line {self.token.line} is not valid DOT at {quoted(self.token.text)}. "
            "Correct that line; a name with spaces or dashes needs quotes."
        )

    def _name(self) -> str:
        if self.token.kind not in ("word", "text", "html"):
            raise self._unexpected()
        kind, text, _ = self._advance()
        if kind == "html":
            return html.unescape(re.sub(r"<[^>]*>", " ", text)).strip()
        parts = [text]
        while kind == "text" and self._accept("+") and self.token.kind == "text":
            parts.append(self._advance().text)
        return "".join(parts).replace("\\\n", "").replace('\\"', '"')

    def _attributes(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        while self._accept("["):
            while not self._accept("]"):
                name = self._name()
                values[name] = self._name() if self._accept("=") else "true"
                _ = self._accept(",") or self._accept(";")
        return values

    def _block(self, depth: int, edge_defaults: dict[str, Any]) -> list[str]:
        """Read from ``{`` to ``}``, and return the nodes named between them."""
        if depth >= MAX_NESTING:
            raise too_deep()
        self._expect("{")
        nodes, edge_defaults = [], dict(edge_defaults)
        while not self._accept("}"):
            if self._accept("edge"):
                edge_defaults.update(self._attributes())
            elif self._accept("node") or self._accept("graph"):
                self._attributes()
            elif not (self._accept(";") or self._accept(",")):
                nodes += self._statement(depth, edge_defaults)
        return list(dict.fromkeys(nodes))

    def _statement(self, depth: int, edge_defaults: dict[str, Any]) -> list[str]:
        line, groups = self.token.line, [self._group(depth, edge_defaults)]
        while self.token.kind == "link":
            self._advance()
            groups.append(self._group(depth, edge_defaults))
        values = self._attributes()
        if len(groups) == 1 and values:
            for node in groups[0]:
                self.builder.add_node(node, _node_values(node, values))
        for sources, targets in pairwise(groups):
            self._n_edges += len(sources) * len(targets)
            check_size(0, self._n_edges)  # two short groups can stand for very many edges
            for source in sources:
                for target in targets:
                    self.builder.add_edge(source, target, {**edge_defaults, **values}, line)
                if len(targets) > 100:
                    checkpoint(0.5)
        return [node for group in groups for node in group]

    def _group(self, depth: int, edge_defaults: dict[str, Any]) -> list[str]:
        """One side of an edge: a subgraph, or nodes with commas between them."""
        if self._accept("subgraph") and not self._is("{"):
            self._name()
        if self._is("{"):
            return self._block(depth + 1, edge_defaults)
        nodes: list[str] = []
        while not nodes or self._accept(","):
            name = self._name()
            if self._accept("="):  # a setting of the graph, such as rankdir=LR
                self._name()
                break
            while self._accept(":"):
                self._name()
            self.builder.position(name)
            nodes.append(name)
        return nodes


def _node_values(node: str, values: dict[str, Any]) -> dict[str, Any]:
    kept: dict[str, Any] = {
        name: text if name in ("label", "name") else as_value(text)
        for name, text in values.items()
        if name == "name" or not _STYLE.fullmatch(name)
    }
    if place := re.match(r"(?P<x>[^,]+),(?P<y>[^,!]+)", values.get("pos", "")):
        kept = position(place.groupdict(), runs_down=False) | kept
    if "label" in kept:
        kept["label"] = re.sub(r"\\[nlr]", " ", kept["label"]).replace("\\N", node)
    return kept
