"""GML, with repeated edges and unlabelled nodes allowed."""

import html
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from csa_core.errors import InputError
from csa_core.reading.document import Document, cut_short, quoted
from csa_core.reading.draft import MAX_NESTING, Draft, DraftBuilder, as_value, too_deep
from csa_core.reading.formats.runs import Runs, add_edges, add_nodes
from csa_core.work.progress import checkpoint

_TOKEN = re.compile(
    r'#.*|"(?P<loose>[^"\\\n]*+"[^\s\]#].{0,2000})"[ \t]*(?=\n)'  # inner quotes, unescaped
    r'|"(?P<text>(?:[^"\\]++|\\"(?![ \t]*(?:\n|\]))|\\)*+)"'
    r"|(?P<mark>[\[\]])|(?P<word>[^\s\[\]]+)"
)
_PLAIN_WORD, _PLAIN_TEXT = r'[^\s\[\]"#]++', r'[^"\\\n]*+(?="[\s\]])'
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
                if name in values:
                    blocks[-1].lifted.setdefault(lifted_name, values[name])
        elif not blocks:
            if self._n_graphs == 1 and (directed := values.get("directed")):
                self._builder.directed |= as_value(directed[0]) == 1
        elif self._n_graphs == 1 and (blocks[0].key[0].lower(), key[0].lower()) in _ITEMS:
            return self._add_items(key, values | lifted | values, at)
        return at

    def _add_items(self, key: Token, values: dict[str, Token], at: int) -> int:
        """Add a node or edge, and those after it that are written alike."""
        for name in ("id", "source", "target", "label"):
            # Beside "id", "ID" is an attribute like any other.
            if name not in values and (same := [k for k in values if k.lower() == name]):
                values[name] = values.pop(same[0])
        tokens, line, n_lines = self._item_values, self._line(key), 0
        rows = [tuple(token[token.lastindex or 0] for token in tokens)]
        if at >= self._runs.next_try and "\n" not in "".join(rows[0]):
            spans = [
                (*t.span(t.lastindex or 0), _PLAIN_WORD if t.lastgroup == "word" else _PLAIN_TEXT)
                for t in tokens
            ]
            more, at, n_lines = self._runs.after(key.start(), at, spans)
            rows += more
        is_node = key[0].lower() == "node"
        texts = dict(zip(tokens, zip(*rows, strict=True), strict=True))
        columns = {
            name: _values(texts[token], token, as_numbers=is_node and name.lower() not in _VERBATIM)
            for name, token in values.items()
        }

        def take(name: str) -> list[str]:
            if "" in (column := columns.pop(name, [""])):
                raise InputError(
                    f"The {key[0]} on line {line + n_lines * column.index('')} has no {name}. "
                    "Add one, or remove it."
                )
            return column

        if is_node:
            ids = take("label" if "id" not in columns and "label" in columns else "id")
            self.declared.update(dict.fromkeys(ids))
            add_nodes(self._builder, ids, columns)
        else:
            sources, targets = (
                [self._aliases.get(u, u) for u in take(end)] for end in ("source", "target")
            )
            numbers = {name: c for name, c in columns.items() if name not in ("id", "key")}
            add_edges(self._builder, sources, targets, numbers, line, n_lines)
        return at


def _values(texts: tuple[str, ...], like: Token, *, as_numbers: bool) -> list[Any]:
    if like.lastgroup != "word":
        unquoted = (text.replace('\\"', '"') for text in texts)
        return [_ENTITY.sub(lambda entity: html.unescape(entity[0]), t).strip() for t in unquoted]
    if as_numbers:
        return [None if text.lower() == "nan" else as_value(text) for text in texts]
    return list(texts)
