"""The combinatorial method (комбинаторный метод): states grouped by how many elements work.

For m of n equal elements, P = Σ C(n, k) pᵏ qⁿ⁻ᵏ over k = m…n. For unequal ones the k-th term is
the coefficient of zᵏ in ∏(qᵢ + pᵢz). In any other scheme the working states are counted.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.lock import solver
from relkit.presentation import Displayable, table
from relkit.structure.blocks import Element, KofN, Operand, Structure, as_structure
from relkit.structure.by_enumeration import all_states
from relkit.structure.exact import count_distribution
from relkit.structure.formulas import cell, equation, latex_factor, latex_value, power
from relkit.structure.polynomial import Polynomial, wrapped
from relkit.structure.probabilities import Probabilities, single_probabilities

MAX_VOTERS = 200
_MAX_STATES_WRITTEN = 40


@dataclass(frozen=True)
class Term:
    """The system works with exactly `working` elements up: in `states` ways, this probably."""

    working: int
    states: int
    probability: Any
    formula: Sequence[str]  # LaTeX, in lines


@dataclass(frozen=True, repr=False)
class Combinatorial(Displayable):
    scheme: Structure
    terms: tuple[Term, ...]
    Q: Any
    premise: str  # Markdown: where the terms come from

    @property
    def P(self) -> Any:
        return sum(term.probability for term in self.terms)

    def __repr__(self) -> str:
        return f"<Combinatorial working of {len(self.terms)} terms: P = {self.P}>"

    def to_markdown(self) -> str:
        header = [_("Elements working, $k$"), _("Working states"), _("Term"), _("Probability")]
        rows = [
            (
                term.working,
                term.states,
                "<br>".join(f"${{}}{line}$" for line in term.formula),
                cell(term.probability),
            )
            for term in self.terms
        ]
        addends = ["+ " * bool(i) + latex_value(t.probability) for i, t in enumerate(self.terms)]
        sums = [wrapped(addends, [5] * len(addends))] if len(addends) > 1 else []
        return "\n\n".join(
            [self.premise, table(header, rows), equation("P", *sums, latex_value(self.P))]
        )


def _powers(k: int, n: int) -> str:
    return " ".join(power(letter, times) for letter, times in [("p", k), ("q", n - k)] if times)


def _equal_elements(pair: Probabilities) -> str:
    message = _("The elements are equal, with $p = {p}$ and $q = {q}$.")
    return message.format(p=latex_value(pair.P), q=latex_value(pair.Q))


def _voting(scheme: KofN, pairs: Mapping[str, Probabilities]) -> Combinatorial:
    parts = [pairs[name] for name in scheme.elements]
    n = len(parts)
    if n > MAX_VOTERS:
        message = _("Terms are listed for at most {limit} elements. Ask for scheme.reliability(p).")
        raise TooLargeError(message.format(limit=MAX_VOTERS))
    if len(set(parts)) == 1:
        p, q = parts[0]
        exactly = [math.comb(n, k) * p**k * q ** (n - k) for k in range(n + 1)]
        formulas = [f"C_{{{n}}}^{{{k}}} {_powers(k, n)}" for k in range(n + 1)]
        premise = _equal_elements(parts[0])
    else:
        exactly = count_distribution(parts)
        formulas = [f"c_{{{k}}}" for k in range(n + 1)]
        factors = [f"({latex_value(q)} + {latex_factor(p)} z)" for p, q in parts]
        premise = _(
            "The elements differ, so the probability that exactly $k$ work is the coefficient "
            "$c_k$ of $z^k$ in"
        )
        opened = [latex_factor(exactly[0])]
        opened += [rf"+ {latex_factor(exactly[k])}\,{power('z', k)}" for k in range(1, n + 1)]
        sides = wrapped(factors, [8] * n), wrapped(opened, [6] * (n + 1))
        premise += "\n\n" + equation(r"\prod_i (q_i + p_i z)", *sides)
    terms = [Term(k, math.comb(n, k), exactly[k], [formulas[k]]) for k in range(scheme.k, n + 1)]
    return Combinatorial(scheme, tuple(terms), sum(exactly[: scheme.k]), premise)


def _counted(scheme: Structure, pairs: Mapping[str, Probabilities]) -> Combinatorial:
    states = all_states(scheme, pairs)
    n = len(scheme.elements)
    equal = len(set(pairs.values())) == 1
    terms = []
    for k in range(n + 1):
        group = [state for state in states if state.system_works and len(state.working) == k]
        if not group:
            continue
        if equal:
            written = [f"{len(group) if len(group) > 1 else ''} {_powers(k, n)}".strip()]
        elif len(group) <= _MAX_STATES_WRITTEN:
            written = Polynomial(tuple(state.term.terms[0] for state in group)).latex_lines()
        else:
            written = [group[0].term.latex() + r" + \dots"]
        terms.append(Term(k, len(group), sum(state.probability for state in group), written))
    premise = _("Not every set of $k$ working elements makes a path, so we count those that do.")
    if equal:
        premise += " " + _equal_elements(next(iter(pairs.values())))
    fails = sum(state.probability for state in states if not state.system_works)
    return Combinatorial(scheme, tuple(terms), fails, premise)


@solver
def combinatorial(scheme: Operand, p: Any = None, *, q: Any = None) -> Combinatorial:
    """One term for each number of working elements with which the system can work."""
    scheme = as_structure(scheme)
    pairs = single_probabilities(scheme.elements, p, q)
    plain = not scheme.has_repeats and all(isinstance(part, Element) for part in scheme.parts)
    return _voting(scheme, pairs) if isinstance(scheme, KofN) and plain else _counted(scheme, pairs)
