"""Read a 3-SAT formula in the usual notations, and point at the first mistake."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from csa_core.errors import InputError
from csa_core.words import counted, shortened

MOST_VARIABLES, MOST_CLAUSES, CLAUSE_SIZE = 5, 8, 3
_MOST_CHARACTERS = 1000

_NOT, _PRIME, _INDEX = "[¬~!−–-]", "['’′]", r"(?:_\{\d+\}|_?\d+|[₀-₉]+)?"
_TOKEN = re.compile(
    rf"""(?P<space>\s+|\$|\\left\b|\\right\b)
    |(?P<or>\|\|?|[∨+,]|\\/|\\vee\b|\\lor\b|or(?![a-z]))
    |(?P<and>&&?|[∧^*·;]|/\\|\\wedge\b|\\land\b|and(?![a-z]))
    |(?P<not>{_NOT}|\\neg\b|\\lnot\b|not(?![a-z]))
    |(?P<prime>{_PRIME})
    |(?P<open>[(\[{{])
    |(?P<close>[)\]}}])
    |(?P<name>[^\W\d_₀-₉]+{_INDEX}|\d+)
    |(?P<unknown>.)""",
    re.VERBOSE | re.IGNORECASE,
)
# One-letter variables with no spaces round their operators, as in "av~b" or "nota".
_LETTER = rf"(?:[^\W\d_₀-₉]{_INDEX}|\d+)"
_LITERAL = rf"(?:{_NOT}|not ?)*{_LETTER}{_PRIME}*"
_UNSPACED = re.compile(rf"(?<![\w\\]){_LITERAL}(?:(?:v|or|and){_LITERAL})*(?!\w)", re.IGNORECASE)
_UNSPACED_TOKEN = re.compile(
    rf"(?P<or>or|(?<=\d)v)|(?P<and>and)|(?P<not>{_NOT}|not)|(?P<prime>{_PRIME})|(?P<name>{_LETTER})",
    re.IGNORECASE,
)
_PLAIN_INDEX = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "_{}")
_DIMACS = re.compile(r"(\s*p\s+cnf\s+\d+\s+\d+\s)?\s*((?:-?\d+\s+)+0)\s*")


class FormulaError(InputError):
    """A mistake at ``text[start:stop]``; the span is empty where something is missing."""

    def __init__(self, message: str, start: int, stop: int) -> None:
        super().__init__(f"At character {start + 1}: {message}")
        self.start, self.stop = start, stop


class Literal(NamedTuple):
    variable: str
    is_plain: bool

    def __str__(self) -> str:
        return self.variable if self.is_plain else f"¬{self.variable}"


class Formula(NamedTuple):
    clauses: tuple[tuple[Literal, ...], ...]
    """Each of one to three literals."""

    @property
    def variables(self) -> list[str]:
        names = {literal.variable for clause in self.clauses for literal in clause}
        return sorted(names, key=lambda name: (len(name), name))

    def __str__(self) -> str:
        return " ∧ ".join(map(clause_text, self.clauses))


def what_was_read(formula: Formula) -> str:
    """The formula and its variables, by which a student can spot a slip.

    >>> what_was_read(parse_formula("(ab)^(~avb)"))
    'Read as (ab) ∧ (¬a ∨ b), with 3 variables: a, b, ab.'
    """
    names = formula.variables
    return f"Read as {formula}, with {counted(len(names), 'variable')}: {', '.join(names)}."


def clause_text(clause: Sequence[Literal]) -> str:
    return f"({' ∨ '.join(map(str, clause))})"


def parse_formula(text: str) -> Formula:
    """Read clauses of "or" joined by "and".

    >>> print(parse_formula("(a | !b | c) and (~a v b')"))
    (a ∨ ¬b ∨ c) ∧ (¬a ∨ ¬b)
    >>> print(parse_formula("1 -2 3 0 -1 2 0"))
    (x1 ∨ ¬x2 ∨ x3) ∧ (¬x1 ∨ x2)
    """
    if len(text) > _MOST_CHARACTERS:
        raise FormulaError("the formula is too long. Shorten it.", _MOST_CHARACTERS, len(text))
    dimacs = _DIMACS.fullmatch(text)
    tokens = _dimacs_tokens(dimacs) if dimacs else _tokens(text)
    if not tokens:
        raise FormulaError("there is no formula. Type one such as (a or not b or c).", 0, 0)
    return _Parser(tokens, len(text)).formula()


class _Token(NamedTuple):
    kind: str
    text: str
    start: int

    def error(self, message: str) -> FormulaError:
        return FormulaError(message, self.start, self.start + len(self.text))

    def unexpected(self, wanted: str) -> FormulaError:
        found = f"found “{shortened(self.text, 20)}”" if self.text else "the formula ends"
        return self.error(f"expected {wanted}, but {found}.")


def _tokens(text: str) -> list[_Token]:
    spaced = _scan(_TOKEN, text, 0, len(text))
    has_or = any(one.kind == "or" or one.text in ("v", "V") for one in spaced)
    names = [one.text for one in spaced if one.kind == "name" and one.text not in ("v", "V")]
    if has_or and not any(re.fullmatch(_LETTER, name) for name in names):
        return spaced  # among whole words, "eve" is a name and not "e or e"
    tokens, done = [], 0
    for run in _UNSPACED.finditer(text):
        tokens += _scan(_TOKEN, text, done, run.start()) + _scan(_UNSPACED_TOKEN, text, *run.span())
        done = run.end()
    return tokens + _scan(_TOKEN, text, done, len(text))


def _scan(pattern: re.Pattern[str], text: str, start: int, stop: int) -> list[_Token]:
    found = pattern.finditer(text, start, stop)
    return [
        _Token(str(one.lastgroup), one[0], one.start()) for one in found if one.lastgroup != "space"
    ]


def _dimacs_tokens(match: re.Match[str]) -> list[_Token]:
    """Spell out the brackets and "or"s that solvers' lists of numbers leave unsaid."""
    tokens, before = [], "open"
    for token in _tokens(match[2]):
        token = token._replace(start=token.start + match.start(2))
        if before == "open" or (before == "or" and token.text != "0"):
            tokens.append(token._replace(kind=before))
        tokens.append(token._replace(kind="close") if token.text == "0" else token)
        before = "open" if token.text == "0" else "or" if token.kind == "name" else ""
    return tokens


class _Parser:
    def __init__(self, tokens: list[_Token], length: int) -> None:
        kinds = [token.kind for token in tokens]
        if kinds[:2] == ["open", "open"] and kinds[-2:] == ["close", "close"]:
            tokens = tokens[1:-1]
        self.ahead = [_Token("end", "", length), *reversed(tokens)]
        self.spellings: dict[str, str] = {}

    @property
    def next(self) -> _Token:
        return self.ahead[-1]

    def take(self, kind: str) -> bool:
        # The letter v is "or" between two literals, and a variable anywhere else.
        matches = self.next.kind == kind or (kind == "or" and self.next.text in ("v", "V"))
        if matches:
            self.ahead.pop()
        return matches

    def formula(self) -> Formula:
        clauses = [self.clause(is_first=True)]
        while self.next.kind != "end":
            is_listed = self.next.text == "," and self.take("or")
            if not (is_listed or self.take("and") or self.next.kind == "open"):
                raise self.next.unexpected("“and” between two clauses")
            if len(clauses) == MOST_CLAUSES and self.next.kind != "end":
                raise self.next.error(f"at most {MOST_CLAUSES} clauses fit. Delete this one.")
            clauses.append(self.clause(is_first=False))
        return Formula(tuple(clauses))

    def clause(self, is_first: bool) -> tuple[Literal, ...]:
        first = self.next
        is_bracketed = self.take("open")
        literals = [self.literal()]
        while self.take("or"):
            token, literal = self.next, self.literal()
            if len(literals) == CLAUSE_SIZE:
                raise token.error("a clause holds at most three literals. Delete this one.")
            literals.append(literal)
        if is_bracketed and not self.take("close"):
            raise self.next.unexpected("“or” or a closing bracket")
        is_among_others = not is_first or self.next.kind in ("and", "open")
        if not is_bracketed and len(literals) > 1 and is_among_others:
            raise first.error("put brackets round the clause that starts here.")
        return tuple(literals)

    def literal(self) -> Literal:
        is_plain = True
        while self.take("not"):
            is_plain = not is_plain
        token = self.next
        if not self.take("name"):
            raise token.unexpected("a variable such as x1")
        while self.take("prime"):
            is_plain = not is_plain
        return Literal(self.variable(token), is_plain)

    def variable(self, token: _Token) -> str:
        name = token.text.translate(_PLAIN_INDEX)
        name = f"x{name}" if name.isdecimal() else name
        if name.casefold() in ("true", "false"):
            raise token.error("a clause holds only variables. Use a name such as x1.")
        known = self.spellings.setdefault(name.casefold(), name)
        if known != name:
            raise token.error(f"this was written {shortened(known, 20)} before. Use one spelling.")
        if len(self.spellings) > MOST_VARIABLES:
            raise token.error(f"at most {MOST_VARIABLES} variables fit. Reuse an earlier one.")
        return name
