"""Reduction to quasi-elements (метод свёртки).

From the inside out, each block is replaced by one element with the same P, until one is left.
A block can be replaced only if none of its elements stands outside it.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count, product
from string import ascii_uppercase
from typing import Any

from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.lock import solver
from relkit.presentation import Displayable, escape
from relkit.structure.blocks import (
    Bridge,
    Element,
    KofN,
    Operand,
    Parallel,
    Series,
    Structure,
    as_structure,
)
from relkit.structure.exact import count_distribution, solve_pairs
from relkit.structure.formulas import (
    equation,
    formula,
    latex_factor,
    latex_value,
    p_and_q,
    power,
    with_numbers,
)
from relkit.structure.names import label, latex_symbol
from relkit.structure.polynomial import wrapped
from relkit.structure.probabilities import Probabilities, single_probabilities

MAX_ELEMENTS = 200


@dataclass(frozen=True)
class Step(Displayable):
    """`block` becomes the quasi-element `name`, which leaves the scheme `remaining`."""

    name: str
    block: Structure
    remaining: Structure
    P: Any
    Q: Any
    working: tuple[str | list[str], ...]  # LaTeX: the formula, then the same with numbers

    def to_markdown(self) -> str:
        # In the order of the drawing, which tells a bridge's link from its arms.
        drawn = [part.name for part in self.block.walk() if isinstance(part, Element)]
        parts = escape(", ".join(map(label, dict.fromkeys(drawn))))
        match self.block:
            case _ if self.block.has_repeats:
                what = _("{parts}, some of which stand more than once, are solved together")
            case Series():
                what = _("{parts} in series")
            case Parallel():
                what = _("{parts} in parallel")
            case KofN():
                what = _("at least {k} of {parts}")
            case Bridge():
                what = _("the bridge of {parts}")
            case _:
                what = _("the opposite of {parts}")
        what = what.format(parts=parts, k=getattr(self.block, "k", None))
        heading = _("**Quasi-element {name}:** {what}.").format(name=self.name, what=what)
        if self.working and str(self.working[0]).startswith("c_"):
            heading += " " + _("Here $c_k$ is the probability that exactly $k$ of them work.")
        result = equation(latex_symbol("p", self.name), *self.working, latex_value(self.P))
        return f"{heading}\n\n{result}"


@dataclass(frozen=True, repr=False)
class Reduction(Displayable):
    scheme: Structure
    steps: tuple[Step, ...]
    P: Any
    Q: Any

    def __repr__(self) -> str:
        return f"<Reduction in {len(self.steps)} steps: P = {self.P}>"

    def to_markdown(self) -> str:
        answer = p_and_q(self.P, self.Q)
        steps = [step.to_markdown() for step in self.steps]
        return "\n\n".join([*steps, _("One element is left, so for the whole system"), answer])


def _free_names(taken: tuple[str, ...]) -> Iterator[str]:
    letters = [letter for letter in ascii_uppercase if letter not in "IOPQX"]
    words = ("".join(word) for length in count(1) for word in product(letters, repeat=length))
    return (word for word in words if word not in taken)


def _sum(terms: list[str], width: int) -> list[str]:
    return wrapped([terms[0], *("+ " + term for term in terms[1:])], [width] * len(terms))


def _working(block: Structure, pairs: Mapping[str, Probabilities]) -> tuple[str | list[str], ...]:
    if block.has_repeats:
        return ()
    if not isinstance(block, KofN) or len(block.parts) != len(block.elements):
        return formula(block), formula(block, with_numbers(pairs))
    parts = [pairs[name] for name in block.elements]
    n, counts = len(parts), range(block.k, len(parts) + 1)
    if len(set(parts)) == 1:
        p, q = map(latex_factor, parts[0])
        terms = [
            rf"{math.comb(n, k)} \cdot {power(p, k)} \cdot {power(q, n - k)}" for k in counts[:-1]
        ]
        general = rf"\sum_{{k={block.k}}}^{{{n}}} C_{{{n}}}^{{k}} p^k q^{{{n}-k}}"
        return general, _sum([*terms, power(p, n)], 8)
    terms = [f"c_{{{k}}}" for k in counts]
    general = " + ".join(terms if len(terms) <= 6 else [terms[0], r"\dots", terms[-1]])
    return general, _sum([latex_value(term) for term in count_distribution(parts)[block.k :]], 5)


def _uses(scheme: Structure) -> Counter[str]:
    return scheme.fold(
        lambda block, inner: (
            Counter([block.name]) if isinstance(block, Element) else sum(inner, Counter())
        )
    )


def _innermost_independent(scheme: Structure) -> Structure:
    total = _uses(scheme)
    blocks = (block for block in scheme.walk() if block.parts and block.elements)
    independent = (
        block for block in blocks if all(total[name] == n for name, n in _uses(block).items())
    )
    return next(independent, scheme)


def _replaced(scheme: Structure, old: Structure, new: Structure) -> Structure:
    return scheme.fold(lambda block, parts: new if block is old else block.with_parts(parts))


@solver
def reduction(scheme: Operand, p: Any = None, *, q: Any = None) -> Reduction:
    """Every step from the whole scheme down to one quasi-element."""
    scheme = remaining = as_structure(scheme)
    if scheme.size > MAX_ELEMENTS:
        message = _("Steps are shown for at most {limit} elements. Ask for scheme.reliability(p).")
        raise TooLargeError(message.format(limit=MAX_ELEMENTS))
    pairs = single_probabilities(scheme.elements, p, q)
    names = _free_names(scheme.elements)
    steps = []
    while remaining.parts:
        block, name = _innermost_independent(remaining), next(names)
        pairs[name] = solve_pairs(block, pairs)
        remaining = _replaced(remaining, block, Element(name))
        steps.append(Step(name, block, remaining, *pairs[name], _working(block, pairs)))
    return Reduction(scheme, tuple(steps), *solve_pairs(remaining, pairs))
