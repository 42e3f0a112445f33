"""Decomposition about a special element (метод разложения относительно особого элемента).

P = pᵢ·P(xᵢ = 1) + qᵢ·P(xᵢ = 0), where each of the two schemes is simpler than the whole.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from relkit.errors import InputError
from relkit.i18n import _
from relkit.lock import solver
from relkit.presentation import Displayable, escape
from relkit.structure.blocks import Bridge, Element, Operand, Structure, as_structure
from relkit.structure.exact import solve_pairs
from relkit.structure.formulas import (
    MAX_WRITTEN_VOTERS,
    equation,
    formula,
    latex_factor,
    latex_value,
    with_numbers,
)
from relkit.structure.names import label, latex_symbol
from relkit.structure.probabilities import Probabilities, single_probabilities

_MAX_FACTORS_WRITTEN = 16


@dataclass(frozen=True, repr=False)
class Decomposition(Displayable):
    scheme: Structure
    pivot: str
    if_works: Structure
    if_failed: Structure
    P_if_works: Any
    P_if_failed: Any
    P: Any
    Q: Any
    probabilities: Mapping[str, Probabilities]

    def __repr__(self) -> str:
        return f"<Decomposition about {self.pivot}: P = {self.P}>"

    def _conditional(self, state: int, scheme: Structure, value: Any) -> str:
        sides = []
        if scheme.parts and not scheme.has_repeats and scheme.size <= MAX_WRITTEN_VOTERS:
            symbols = formula(scheme)
            if symbols.count("_") <= _MAX_FACTORS_WRITTEN:
                sides = [symbols, formula(scheme, with_numbers(self.probabilities))]
        return equation(self._given(state), *sides, latex_value(value))

    def _given(self, state: int) -> str:
        return f"P({latex_symbol('x', self.pivot)} = {state})"

    def to_markdown(self) -> str:
        pivot = escape(label(self.pivot))
        p, q = (latex_symbol(letter, self.pivot) for letter in "pq")
        values = (*self.probabilities[self.pivot], self.P_if_works, self.P_if_failed)
        works = _("If element {pivot} **works**, it is a plain wire. That leaves `{scheme}`:")
        failed = _("If element {pivot} **has failed**, it is a break. That leaves `{scheme}`:")
        return "\n\n".join(
            [
                works.format(pivot=pivot, scheme=self.if_works),
                self._conditional(1, self.if_works, self.P_if_works),
                failed.format(pivot=pivot, scheme=self.if_failed),
                self._conditional(0, self.if_failed, self.P_if_failed),
                _("By the law of total probability,"),
                equation(
                    "P",
                    rf"{p}\,{self._given(1)} + {q}\,{self._given(0)}",
                    r"{0} \cdot {2} + {1} \cdot {3}".format(*map(latex_factor, values)),
                    latex_value(self.P),
                ),
            ]
        )


def _natural_pivot(scheme: Structure) -> str:
    """The most repeated element; failing that a bridge's link; failing that the first."""
    if not scheme.elements:
        raise InputError(_("The scheme has no element to take it apart about."))
    blocks = list(scheme.walk())
    uses = Counter(
        part.name for block in blocks for part in block.parts if isinstance(part, Element)
    )
    if uses and uses.most_common(1)[0][1] > 1:
        return uses.most_common(1)[0][0]
    links = [block.parts[2] for block in blocks if isinstance(block, Bridge)]
    return next((link for link in links if link.elements), scheme).elements[0]


@solver
def decomposition(
    scheme: Operand, p: Any = None, *, q: Any = None, pivot: str | int | None = None
) -> Decomposition:
    """The two conditional schemes about `pivot`, and the total probability."""
    scheme = as_structure(scheme)
    pairs = single_probabilities(scheme.elements, p, q)
    name = _natural_pivot(scheme) if pivot is None else scheme.known_element(pivot)
    if_works, if_failed = scheme.given(name, True), scheme.given(name, False)
    up, down = solve_pairs(if_works, pairs), solve_pairs(if_failed, pairs)
    works, fails = (pairs[name].P * up[i] + pairs[name].Q * down[i] for i in range(2))
    return Decomposition(scheme, name, if_works, if_failed, up.P, down.P, works, fails, pairs)
