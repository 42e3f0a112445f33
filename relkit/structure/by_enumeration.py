"""Direct enumeration (метод прямого перебора).

The 2ⁿ states exclude one another, so P is the sum of the probabilities of those that work.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.lock import solver
from relkit.presentation import Displayable, escape, table
from relkit.structure.blocks import Operand, Structure, as_structure
from relkit.structure.formulas import cell, p_and_q
from relkit.structure.names import label
from relkit.structure.polynomial import Polynomial
from relkit.structure.probabilities import Probabilities, single_probabilities

MAX_ELEMENTS = 16
_MAX_ROWS_SHOWN = 64


@dataclass(frozen=True)
class State:
    working: tuple[str, ...]
    system_works: bool
    term: Polynomial
    probability: Any


@dataclass(frozen=True, repr=False)
class Enumeration(Displayable):
    """`states` runs from all elements working to none."""

    scheme: Structure
    states: tuple[State, ...]

    @property
    def working_states(self) -> tuple[State, ...]:
        return tuple(state for state in self.states if state.system_works)

    @property
    def P(self) -> Any:
        return sum(state.probability for state in self.working_states)

    @property
    def Q(self) -> Any:
        return sum(state.probability for state in self.states if not state.system_works)

    def __repr__(self) -> str:
        return f"<Enumeration of {len(self.states)} states: P = {self.P}>"

    def to_markdown(self) -> str:
        names = self.scheme.elements
        header = [_("State"), *(escape(label(name)) for name in names), _("System")]
        rows = [
            [
                row,
                *("+" if name in state.working else "−" for name in names),
                _("**works**") if state.system_works else _("failed"),
                f"${state.term.latex()}$",
                cell(state.probability),
            ]
            for row, state in enumerate(self.states[:_MAX_ROWS_SHOWN], start=1)
        ]
        key = _("Under each element, + says that it works and − that it has failed.")
        parts = [key, table([*header, _("Formula"), _("Probability")], rows)]
        if len(self.states) > _MAX_ROWS_SHOWN:
            message = _("The first {shown} states are shown; `.states` holds them all.")
            parts.append(message.format(shown=_MAX_ROWS_SHOWN))
        summary = _(
            "The system works in {working} of its {all} states. "
            "Their probabilities add up to $P$, and the others' to $Q$:"
        )
        parts.append(summary.format(working=len(self.working_states), all=len(self.states)))
        answer = p_and_q(self.P, self.Q)
        return "\n\n".join([*parts, answer])


def all_states(scheme: Structure, pairs: Mapping[str, Probabilities]) -> tuple[State, ...]:
    names = scheme.elements
    if len(names) > MAX_ELEMENTS:
        message = _(
            "{n} elements have too many states to list; the limit is {limit} elements. "
            "Take one block at a time, or ask for scheme.reliability(p)."
        )
        raise TooLargeError(message.format(n=len(names), limit=MAX_ELEMENTS))
    sets = [up for count in range(len(names), -1, -1) for up in combinations(names, count)]
    columns = {name: np.array([name in up for up in sets]) for name in names}
    verdicts = np.broadcast_to(scheme.works(columns), len(sets))
    states = []
    for up, works in zip(sets, verdicts, strict=True):
        term = Polynomial(((1, tuple((name, "p" if name in up else "q") for name in names)),))
        states.append(State(up, bool(works), term, term.value(pairs)))
    return tuple(states)


@solver
def enumeration(scheme: Operand, p: Any = None, *, q: Any = None) -> Enumeration:
    """The table of all states, which of them work, and each one's probability."""
    scheme = as_structure(scheme)
    return Enumeration(scheme, all_states(scheme, single_probabilities(scheme.elements, p, q)))
