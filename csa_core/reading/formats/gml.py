"""GML, with repeated edges and unlabelled nodes allowed."""

import html
import re
from typing import Any

from csa_core.errors import InputError
from csa_core.reading.document import Document, cut_short, quoted
from csa_core.reading.draft import MAX_NESTING, Draft, DraftBuilder, as_value, too_deep
from csa_core.reading.tokens import Token, tokenise

_TOKEN = re.compile(
    r'#.*|"(?P<loose>[^"\\\n]*+"[^\s\]#].{0,2000})"[ \t]*(?=\n)'  # inner quotes, unescaped
    r'|"(?P<text>(?:[^"\\]++|\\"(?![ \t]*(?:\n|\]))|\\)*+)"'
    r"|(?P<mark>[\[\]])|(?P<word>[^\s\[\]]+)"
)
_KEY = re.compile(r"[^\W\d][\w.-]*")
_VERBATIM = ("id", "source", "target", "label", "name")


def read(document: Document) -> Draft:
    builder, n_graphs = DraftBuilder(document), 0
    blocks: list[tuple[Token, dict[str, Any]]] = []
    key: Token | None = None
    for token in tokenise(document, _TOKEN):
        if key is None and token[:2] == ("mark", "]") and blocks:
            opening, values = blocks.pop()
            if len(blocks) == 1 and n_graphs == 1 and blocks[0][0].text.lower() == "graph":
                _add(builder, opening, values)
            elif not blocks and n_graphs == 1:
                builder.directed |= values.get("directed") == 1
            elif opening.text == "LabelGraphics" and "text" in values and blocks:
                blocks[-1][1].setdefault("label", values["text"])
        elif key is None:
            if token.kind != "word" or not _KEY.fullmatch(token.text):
                raise _unexpected(token)
            key = token
        elif token.kind != "mark":
            if blocks:
                # The first wins, since writers put the user's attributes after their own.
                value = _value(token, verbatim=key.text.lower() in _VERBATIM)
                blocks[-1][1].setdefault(key.text, value)
            key = None
        elif token.text == "[":
            if len(blocks) >= MAX_NESTING:
                raise too_deep()
            n_graphs += not blocks and key.text.lower() == "graph"
            blocks.append((key, {}))
            key = None
        else:
            raise _unexpected(token)
    if blocks:
        raise cut_short(f"the bracket opened on line {blocks[-1][0].line} never closes")
    if not n_graphs:
        raise InputError("The file has no “graph [” block, so it is not GML. Check its format.")
    if n_graphs > 1:
        document.log.notes.append(f"Read only the first of the file's {n_graphs:,} graphs.")
    return builder.finish()


def _value(token: Token, *, verbatim: bool) -> Any:
    if token.kind == "word":
        if token.text.startswith('"'):
            raise cut_short(f"the quote opened on line {token.line} never closes")
        if verbatim:
            return token.text
        return None if token.text.lower() == "nan" else as_value(token.text)
    text = token.text.replace('\\"', '"')
    return re.sub(r"&#?\w{1,30};", lambda entity: html.unescape(entity[0]), text).strip()


def _add(builder: DraftBuilder, opening: Token, values: dict[str, Any]) -> None:
    for name in ("id", "source", "target", "label"):
        # Beside "id", "ID" is an attribute like any other.
        if name not in values and (key := next((k for k in values if k.lower() == name), None)):
            values[name] = values.pop(key)

    def take(name: str) -> str:
        if not (value := values.pop(name, "")):
            raise InputError(
                f"The {opening.text} on line {opening.line} has no {name}. Add one, or remove it."
            )
        return value

    if opening.text.lower() == "node":
        builder.add_node(
            take("label" if "id" not in values and "label" in values else "id"), values
        )
    elif opening.text.lower() == "edge":
        source, target = take("source"), take("target")
        numbers = {name: value for name, value in values.items() if name not in ("id", "key")}
        builder.add_edge(source, target, numbers, opening.line)


def _unexpected(token: Token) -> InputError:
    return InputError(
        f"Line {token.line} is not valid GML at {quoted(token.text)}. "
        "Correct that line, or export the network again."
    )
