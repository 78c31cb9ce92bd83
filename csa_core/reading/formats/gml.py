"""GML, with repeated edges and unlabelled nodes allowed."""

import html
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from csa_core.errors import InputError
from csa_core.reading.document import Document, cut_short, quoted
from csa_core.reading.draft import MAX_NESTING, Draft, DraftBuilder, as_value, as_weight, too_deep
from csa_core.reading.formats.runs import Field, Run, Runs, add_nodes
from csa_core.work.progress import checkpoint

_TOKEN = re.compile(
    r'#.*|"(?P<loose>[^"\\\n]*+"[^\s\]#].{0,2000})"[ \t]*(?=\n)'  # inner quotes, unescaped
    r'|"(?P<text>(?:[^"\\]++|\\"(?![ \t]*(?:\n|\]))|\\)*+)"'
    r"|(?P<mark>[\[\]])|(?P<word>[^\s\[\]]+)"
)
_PLAIN_WORD, _PLAIN_TEXT = r'[^\s\[\]"#]++', r'(?!\s|&#?\w+;\s*")[^"\\\n]++(?="[\s\]])'
_KEY = re.compile(r"[^\W\d][\w.-]*")
_WHOLE = re.compile(r"\+?(-?)0*(\d{1,30})(?:\.0*)?")
_ENTITY = re.compile(r"&#?\w{1,30};")
_VERBATIM = ("id", "source", "target", "label", "name")
_ITEMS = (("graph", "node"), ("graph", "edge"))
_LIFTED = {"LabelGraphics": {"text": "label"}, "graphics": {"x": "x", "y": "y"}}
"""What a node takes from the blocks inside it, and under which name."""
Token = re.Match[str]


class _Block(NamedTuple):
    key: Token
    values: dict[str, Token]
    lifted: dict[str, Token]


def read(document: Document) -> Draft:
    notes, text = document.log.notes, document.utf8.decode()
    n_notes, parser = len(notes), _Parser(document, text, {})
    draft = parser.parse()
    # Ids are whole numbers, so an edge's 1 is the node declared as 01.
    if undeclared := draft.nodes[len(parser.declared) :]:
        by_number = {_number(node): node for node in parser.declared}
        if aliases := {u: by_number[_number(u)] for u in undeclared if _number(u) in by_number}:
            del notes[n_notes:]
            return _Parser(document, text, aliases).parse()
    return draft


def _number(node: str) -> str:
    return "".join(whole.groups()) if (whole := _WHOLE.fullmatch(node)) else node


class _Parser:
    def __init__(self, document: Document, text: str, aliases: Mapping[str, str]) -> None:
        self.declared: dict[str, None] = {}
        self._document, self._text, self._aliases = document, text, aliases
        self._builder, self._runs = DraftBuilder(document), Runs(text)
        self._blocks: list[_Block] = []
        self._item_values: list[Token] = []
        """Every value since the current node or edge opened."""
        self._n_graphs = 0
        self._counted_to, self._counted_lines = 0, 1

    def parse(self) -> Draft:
        text, blocks, key, at, reported = self._text, self._blocks, None, 0, 0
        while token := _TOKEN.search(text, at):
            at, kind = token.end(), token.lastgroup
            if kind is None:
                continue
            if key is None and kind == "word" and _KEY.fullmatch(token[0]):
                key = token
            elif key is None and token[0] == "]" and blocks:
                at = self._close(at)
            elif key is not None and kind != "mark":
                self._set(key[0], token)
                key = None
            elif key is not None and token[0] == "[":
                self._open(key)
                key = None
            else:
                raise InputError(
                    f"Line {self._line(token)} is not valid GML at {quoted(token[kind])}. "
                    "Correct that line, or export the network again."
                )
            if at > reported + 100_000:
                checkpoint((reported := at) / len(text))
        if blocks:
            raise cut_short(f"the bracket opened on line {self._line(blocks[-1].key)} never closes")
        if not self._n_graphs:
            raise InputError("The file has no “graph [” block, so it is not GML. Check its format.")
        if self._n_graphs > 1:
            self._document.log.notes.append(
                f"Read only the first of the file's {self._n_graphs:,} graphs."
            )
        return self._builder.finish()

    def _line(self, token: Token) -> int:
        if token.start() < self._counted_to:
            self._counted_to, self._counted_lines = 0, 1
        self._counted_lines += self._text.count("\n", self._counted_to, token.start())
        self._counted_to = token.start()
        return self._counted_lines

    def _open(self, key: Token) -> None:
        if len(self._blocks) >= MAX_NESTING:
            raise too_deep()
        if len(self._blocks) < 2:
            self._n_graphs += not self._blocks and key[0].lower() == "graph"
            self._item_values.clear()
        self._blocks.append(_Block(key, {}, {}))

    def _set(self, name: str, token: Token) -> None:
        if self._blocks:
            if token.lastgroup == "word" and token[0].startswith('"'):
                raise cut_short(f"the quote opened on line {self._line(token)} never closes")
            # The first wins, since writers put the user's attributes after their own.
            self._blocks[-1].values.setdefault(name, token)
            self._item_values.append(token)

    def _close(self, at: int) -> int:
        """End a block, and return the place from which to read on."""
        blocks = self._blocks
        key, values, lifted = blocks.pop()
        if len(blocks) > 1:
            for name, lifted_name in _LIFTED.get(key[0], {}).items():
                if name in values and (blocks[-1].key[0].lower() == "node" or name == "text"):
                    blocks[-1].lifted.setdefault(lifted_name, values[name])
        elif not blocks:
            if self._n_graphs == 1:
                self._builder.directed = (
                    "directed" in values and as_value(values["directed"][0]) == 1
                )
        elif self._n_graphs == 1 and (blocks[0].key[0].lower(), key[0].lower()) in _ITEMS:
            return self._add_items(key, values | lifted | values, lifted, at)
        return at

    def _add_items(
        self, key: Token, values: dict[str, Token], lifted: dict[str, Token], at: int
    ) -> int:
        """Add a node or edge, and those after it that are written alike."""
        for name in ("id", "source", "target", "label"):
            # Beside "id", "ID" is an attribute like any other.
            if name not in values and (same := [k for k in values if k.lower() == name]):
                values[name] = values.pop(same[0])
        kind, line = key[0].lower(), self._line(key)
        ids = ("source", "target") if kind == "edge" else ("id",)
        if kind == "node" and "id" not in values and "label" in values:
            values["id"] = values.pop("label")
        elif kind == "edge":
            values = {name: token for name, token in values.items() if name not in ("id", "key")}
        readers = {name: _reader(name, token, kind, lifted) for name, token in values.items()}
        own = {name: (readers[name] or str)(_text(token)) for name, token in values.items()}
        for name in ids:
            if not own.get(name):
                raise InputError(
                    f"The {key[0]} on line {line} has no {name}. Add one, or remove it."
                )
        ends = [own.pop(name) for name in ids]
        if kind == "node":
            self.declared[ends[0]] = None
            self._builder.add_node(ends[0], own)
        else:
            source, target = (self._aliases.get(end, end) for end in ends)
            self._builder.add_edge(source, target, own, line)
        if at < self._runs.next_try:
            return at
        names = {token: name for name, token in values.items()}
        fields = [
            Field(
                token.span(token.lastindex or 0),
                _PLAIN_WORD if token.lastgroup == "word" else _PLAIN_TEXT,
                names.get(token),
                readers.get(names.get(token, "")),
            )
            for token in self._item_values
            if _text(token).strip()
        ]
        run = self._runs.after(kind, (key.start(), at), fields, {})
        if run:
            self._add_run(kind, run, line + self._text.count("\n", key.start(), at))
        return run.end if run else at

    def _add_run(self, kind: str, run: Run, line: int) -> None:
        if kind == "node":
            self.declared.update(dict.fromkeys(ids := run.columns.pop("id")))
            add_nodes(self._builder, ids, run.columns)
            return
        ends = [run.columns.pop(name) for name in ("source", "target")]
        if self._aliases:
            ends = [np.array([self._aliases.get(u, u) for u in column], object) for column in ends]
        self._builder.add_edges(ends[0], ends[1], run.columns, line + run.first_lines)


def _text(token: Token) -> str:
    return token[token.lastindex or 0]


def _reader(
    name: str, token: Token, kind: str, lifted: Mapping[str, Token]
) -> Callable[[str], Any] | None:
    """What turns a token's text into its value; None if the text will do."""
    if name == "y" and lifted.get(name) is token:
        return lambda text: 0 - as_weight(text)  # a drawing's y runs down the screen
    if token.lastgroup != "word":
        return _unescaped
    return _number_or_word if kind == "node" and name.lower() not in _VERBATIM else None


def _unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text.replace('\\"', '"')).strip()


def _number_or_word(text: str) -> Any:
    return None if text.lower() == "nan" else as_value(text)
