"""The one-line notation for structures. It is parsed, never run as Python.

series(x1, k_of_n(2, x2, x3, x4), bridge(x5, x6, x7, x8, x9))      x1 & (x2 | ~x3)
"""

import difflib
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field

from relkit.errors import InputError, TooLargeError
from relkit.i18n import _
from relkit.structure import blocks
from relkit.structure.blocks import Constant, Element, Not, Parallel, Series, Structure

MAX_CHARACTERS = 1_000_000


def _k_of_n(first: Structure, *parts: Structure) -> Structure:
    if not isinstance(first, _Number):
        raise InputError(_("k_of_n starts with the number of parts needed: k_of_n(2, x1, x2, x3)."))
    return blocks.k_of_n(first.value, *parts)


_BLOCKS: dict[str, Callable[..., Structure]] = {
    "series": blocks.series,
    "parallel": blocks.parallel,
    "k_of_n": _k_of_n,
    "bridge": blocks.bridge,
}
_ALIASES = {
    "m_of_n": "k_of_n",
    "последовательно": "series",
    "параллельно": "parallel",
    "m_из_n": "k_of_n",
    "k_из_n": "k_of_n",
    "мост": "bridge",
    "мостик": "bridge",
}
_CONSTANTS = {"true": True, "false": False}
_TOKEN = re.compile(r"(?P<call>\w+)\s*\(|(?P<name>\w+)|\S")


class _Number(Element):
    """A bare number: an element's, unless it turns out to be the k of k_of_n."""

    def __init__(self, digits: str) -> None:
        super().__init__(digits)
        self.value = int(digits[:18])


def _plain(part: Structure) -> Structure:
    return Element(part.name) if isinstance(part, _Number) else part


def _joined(kind: type[Structure], parts: list[Structure]) -> Structure:
    return parts[0] if len(parts) == 1 else kind([_plain(part) for part in parts])


@dataclass
class _Group:
    """What has been read since an opening bracket. & binds more tightly than |."""

    block: str | None = None
    position: int = 0
    arguments: list[Structure] = field(default_factory=list)
    alternatives: list[Structure] = field(default_factory=list)
    factors: list[Structure] = field(default_factory=list)
    inversions: int = 0

    def add(self, operand: Structure) -> None:
        for _inversion in range(self.inversions):
            operand = Not([_plain(operand)])
        self.inversions = 0
        self.factors.append(operand)

    def end_alternative(self) -> None:
        self.alternatives.append(_joined(Series, self.factors))
        self.factors = []

    def end_argument(self) -> None:
        self.end_alternative()
        self.arguments.append(_joined(Parallel, self.alternatives))
        self.alternatives = []

    def close(self) -> Structure:
        self.end_argument()
        first, *rest = self.arguments
        first = first if self.block == "k_of_n" else _plain(first)
        return _BLOCKS[self.block](first, *map(_plain, rest)) if self.block else first


def _block_named(word: str) -> str:
    name = _ALIASES.get(word.casefold(), word.casefold())
    if name not in _BLOCKS:
        close = difflib.get_close_matches(name, _BLOCKS, n=1) or _BLOCKS
        message = _("There is no block called {word:.40}. Write {choices}.")
        raise InputError(message.format(word=word, choices=_(" or ").join(close)))
    return name


def _operand(word: str) -> Structure:
    if word.casefold() in _CONSTANTS:
        return Constant(_CONSTANTS[word.casefold()])
    return _Number(word) if word.isascii() and word.isdigit() else Element(word)


def _read_operand(token: re.Match[str], groups: list[_Group]) -> bool:
    """Take a token where an operand is due. Returns whether one is still due."""
    if token["name"]:
        groups[-1].add(_operand(token["name"]))
        return False
    if token["call"] or token[0] == "(":
        groups.append(_Group(token["call"] and _block_named(token["call"]), token.start()))
    elif token[0] == "~":
        groups[-1].inversions += 1
    else:
        raise InputError(_("An element or a block should come before {0!r}.").format(token[0]))
    return True


def _read_sign(token: re.Match[str], groups: list[_Group]) -> bool:
    """Take a token that follows an operand. Returns whether an operand is now due."""
    sign = token[0]
    if sign == ")":
        if len(groups) == 1:
            raise InputError(_("This closing bracket has no opening one."))
        finished = groups.pop().close()
        groups[-1].add(finished)
        return False
    if sign == "|":
        groups[-1].end_alternative()
    elif sign in (",", ";"):
        if not groups[-1].block:
            raise InputError(_("A list of parts belongs in a block, such as series(x1, x2)."))
        groups[-1].end_argument()
    elif sign != "&":
        raise InputError(_("A comma, & or | should come before {0!r:.40}.").format(sign))
    return True


def parse(text: str) -> Structure:
    """The structure that a line of the notation describes."""
    if not isinstance(text, str):
        raise InputError(
            _("A scheme is written as text, in quotes, not as {0!r:.40}.").format(text)
        )
    if len(text) > MAX_CHARACTERS:
        message = _("The scheme is longer than {limit:,} characters.")
        raise TooLargeError(message.format(limit=MAX_CHARACTERS))
    text = unicodedata.normalize("NFC", text)
    groups = [_Group()]
    operand_due = True
    position = 0
    try:
        for token in _TOKEN.finditer(text):
            position = token.start()
            operand_due = (_read_operand if operand_due else _read_sign)(token, groups)
        if operand_due:
            raise InputError(_("The scheme ends where an element or a block should follow."))
        if len(groups) > 1:
            position = groups[-1].position
            raise InputError(_("This bracket is never closed."))
    except InputError as error:
        message = _("Character {place} of the scheme, at “{excerpt}”: {reason}")
        excerpt = " ".join(text[position : position + 20].split())
        raise InputError(
            message.format(place=position + 1, excerpt=excerpt, reason=error)
        ) from None
    return groups[0].close()
