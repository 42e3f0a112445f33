"""Probability polynomials: sums of products of the elements' p and q."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from relkit.presentation import Displayable
from relkit.structure.names import in_order, latex_symbol, natural_key, symbol
from relkit.structure.probabilities import Probabilities, element_probabilities

# ("x1", "p") stands for p₁, and ("x1", "q") for q₁.
Factor = tuple[str, str]
_FACTORS_PER_LINE = 26


@dataclass(frozen=True)
class Polynomial(Displayable):
    terms: tuple[tuple[int, tuple[Factor, ...]], ...]

    @classmethod
    def collected(cls, terms: Iterable[tuple[int, Iterable[Factor]]]) -> "Polynomial":
        """Like terms added and a repeated factor taken once (aᵏ = a), shortest terms first."""
        sums: dict[frozenset[Factor], int] = defaultdict(int)
        for coefficient, factors in terms:
            sums[frozenset(factors)] += coefficient
        ordered = [
            (coefficient, tuple(sorted(factors, key=lambda factor: natural_key(factor[0]))))
            for factors, coefficient in sums.items()
            if coefficient
        ]
        ordered.sort(key=lambda term: (len(term[1]), [natural_key(name) for name, _ in term[1]]))
        return cls(tuple(ordered))

    @property
    def elements(self) -> tuple[str, ...]:
        return in_order({name for _, factors in self.terms for name, _ in factors})

    def value(self, pairs: Mapping[str, Probabilities]) -> Any:
        return sum(
            coefficient * math.prod(pairs[name][letter == "q"] for name, letter in factors)
            for coefficient, factors in self.terms
        )

    def evaluate(self, p: Any = None, *, q: Any = None) -> Any:
        return self.value(element_probabilities(self.elements, p, q))

    def to_sympy(self) -> Any:
        """In the symbols p1, p2, … with each q written as 1 − p."""
        import sympy

        symbols = {name: sympy.Symbol(symbol("p", name)) for name in self.elements}
        return sympy.S.One * self.evaluate(symbols)

    def _signed(self, latex: bool) -> list[str]:
        write, times = (latex_symbol, " ") if latex else (symbol, "*")
        texts = []
        for coefficient, factors in self.terms:
            words = [write(letter, name) for name, letter in factors]
            if abs(coefficient) != 1 or not words:
                words.insert(0, str(abs(coefficient)))
            texts.append(("- " if coefficient < 0 else "+ ") + times.join(words))
        return [texts[0].removeprefix("+ "), *texts[1:]] if texts else ["0"]

    def __str__(self) -> str:
        return " ".join(self._signed(latex=False))

    def latex(self) -> str:
        return " ".join(self._signed(latex=True))

    def latex_lines(self) -> list[str]:
        """Broken into lines that fit a page, since a notebook does not wrap formulas."""
        widths = [len(factors) + 1 for _, factors in self.terms] or [1]
        return wrapped(self._signed(latex=True), widths)

    def to_markdown(self) -> str:
        return r"$$\begin{aligned}&" + r" \\ &".join(self.latex_lines()) + r"\end{aligned}$$"


def wrapped(pieces: Sequence[str], widths: Sequence[float]) -> list[str]:
    lines: list[list[str]] = []
    room = 0.0
    for piece, width in zip(pieces, widths, strict=True):
        if width > room:
            lines.append([])
            room = _FACTORS_PER_LINE
        lines[-1].append(piece)
        room -= width
    return [" ".join(line) for line in lines]
