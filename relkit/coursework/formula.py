"""Students' formulas: parsed here and worked out with numpy, never run as Python.

A formula has numbers, names, + − * /, powers as ^ or **, and brackets. The sign of
multiplication may be left out. Earlier lines may name parts for the last line to use.
"""

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from relkit.coursework.answers import Unreadable, quoted
from relkit.coursework.capture import MAX_TEXT
from relkit.i18n import _

_MAX_BRACKETS = 60
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "·": "*", "⋅": "*", "×": "*", "²": "^2", "³": "^3"})
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
# p3, p_3, p_{3}, p[3], P3 and the Cyrillic р3 are all p3; p1p2 is two names.
_ELEMENT = r"(?P<letter>[pqPQрР])(?:_?(?P<a>\d+)|_\{(?P<b>\d+)\}|\[['\"]?x?(?P<c>\d+)['\"]?\])"
_TOKEN = re.compile(
    rf"{_ELEMENT}|(?P<number>(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?)"
    r"|(?P<name>[^\W\d]\w*)|(?P<sign>\*\*|\S)"
)
_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
_SIGNS = {"**": "^", "[": "(", "]": ")", "{": "(", "}": ")"}

_Token = tuple[str, Any]  # "number", "name" or "sign", and which


def _tokens(line: str) -> list[_Token]:
    tokens: list[_Token] = []
    for found in _TOKEN.finditer(line):
        if found["letter"]:
            letter = "q" if found["letter"] in "qQ" else "p"
            tokens.append(("name", letter + (found["a"] or found["b"] or found["c"])))
        elif found["number"]:
            tokens.append(("number", np.float64(found["number"].replace(",", "."))))
        elif found["name"]:
            tokens.append(("name", found["name"]))
        else:
            tokens.append(("sign", _SIGNS.get(found[0], found[0])))
    return tokens


class _Parser:
    """From tokens to postfix order. Sums and products loop, so only brackets add depth."""

    def __init__(self, tokens: list[_Token]) -> None:
        self.ahead = [("end", ""), *reversed(tokens)]
        self.program: list[_Token] = []
        self.sum(0)
        if len(self.ahead) > 1:
            raise self.unexpected()

    def unexpected(self) -> Unreadable:
        if self.ahead[-1][0] == "end":
            return Unreadable(_("The formula ends too soon: a term or a bracket is missing."))
        message = _("The formula cannot be read at {sign}. Check the signs and brackets there.")
        return Unreadable(message.format(sign=quoted(self.ahead[-1][1])))

    def take(self, signs: str) -> str:
        kind, value = self.ahead[-1]
        return str(self.ahead.pop()[1]) if kind == "sign" and value in signs else ""

    def sum(self, depth: int) -> None:
        self.product(depth)
        while sign := self.take("+-"):
            self.product(depth)
            self.program.append(("sign", sign))

    def product(self, depth: int) -> None:
        self.power(depth)
        while (
            (sign := self.take("*/"))
            or self.ahead[-1][0] == "name"
            or self.ahead[-1] == ("sign", "(")
        ):
            self.power(depth)
            self.program.append(("sign", sign or "*"))

    def power(self, depth: int) -> None:
        if depth > _MAX_BRACKETS:
            raise Unreadable(_("The formula has too many brackets inside one another."))
        if sign := self.take("+-"):
            self.program.append(("number", np.float64(0)))
            self.power(depth + 1)
            self.program.append(("sign", sign))
            return
        if self.take("("):
            self.sum(depth + 1)
            if not self.take(")"):
                raise self.unexpected()
        elif self.ahead[-1][0] in ("number", "name"):
            self.program.append(self.ahead.pop())
        else:
            raise self.unexpected()
        if self.take("^"):
            self.power(depth + 1)
            self.program.append(("sign", "^"))


@dataclass(frozen=True)
class Formula:
    lines: tuple[tuple[str, tuple[_Token, ...]], ...]  # the name each defines, and its program

    def __call__(self, values: Mapping[str, Any]) -> Any:
        """The last line's value. Values may be arrays, to try many points at once."""
        known = {name: np.asarray(value, dtype=float) for name, value in values.items()}
        for defined, program in self.lines:
            stack: list[Any] = []
            with np.errstate(all="ignore"):
                for kind, value in program:
                    if kind == "sign":
                        stack[-2:] = [_OPERATIONS[value](*stack[-2:])]
                    elif kind == "name" and value not in known:
                        message = _("The formula uses {name}, which it does not define.")
                        raise Unreadable(message.format(name=quoted(value)))
                    else:
                        stack.append(known[value] if kind == "name" else value)
            known[defined] = stack[0]
        return stack[0]


def _statements(text: str) -> list[list[_Token]]:
    """A line with = starts a statement; a line without one continues the one before."""
    statements: list[list[_Token]] = []
    equals = ("sign", "=")
    for line in text.splitlines():
        for piece in line.partition("#")[0].rstrip("\\ ").split(";"):
            tokens = _tokens(piece) if piece.strip(". ") else []  # the template's dots
            last = statements[-1][-1] if statements else None
            finished = last is not None and (last[0] != "sign" or last[1] == ")")
            begins_anew = (
                finished and tokens and tokens[0][0] != "sign" and equals in statements[-1]
            )
            if tokens and (not statements or equals in tokens or begins_anew):
                statements.append(tokens)
            elif tokens:
                statements[-1] += tokens
    return statements


@lru_cache(maxsize=16)
def read_formula(text: str) -> Formula:
    if len(text) > MAX_TEXT:
        raise Unreadable(
            _("The formula is longer than {limit:,} characters.").format(limit=MAX_TEXT)
        )
    lines = []
    for tokens in _statements(text.translate(_SPELLINGS).translate(_SUBSCRIPTS)) or [[]]:
        named = len(tokens) > 1 and tokens[0][0] == "name" and tokens[1] == ("sign", "=")
        lines.append((tokens[0][1] if named else "", tuple(_Parser(tokens[2 * named :]).program)))
    if [name for name, _program in lines[-2:]] == ["P", "Q"]:
        lines.pop()  # Q = 1 − P comes by habit; the formula asked for is that of P
    return Formula(tuple(lines))
