"""The four hand methods side by side: four ways of cutting one probability into terms."""

from itertools import accumulate

from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import choice, slider
from relkit.i18n import _
from relkit.structure import (
    Structure,
    bridge,
    combinatorial,
    decomposition,
    enumeration,
    k_of_n,
    logical_schemes,
)

_BAR = 0.36


def _terms(scheme: Structure, p: float, pivot: int) -> list[list[float]]:
    split = decomposition(scheme, p, pivot=pivot)
    polynomial = logical_schemes(scheme, p).path_polynomial
    return [
        [state.probability for state in enumeration(scheme, p).working_states],
        [term.probability for term in combinatorial(scheme, p).terms],
        [coefficient * p ** len(factors) for coefficient, factors in polynomial.terms],
        [p * split.P_if_works, (1 - p) * split.P_if_failed],
    ]


class FourMethods(Explorer):
    size = (8.0, 3.3)

    def __init__(self) -> None:
        self._methods = [_("Enumeration"), _("Combinatorial"), _("Paths"), _("Decomposition")]
        schemes = {_("Bridge"): bridge(1, 2, 3, 4, 5)} | {
            _("{m} of {n}").format(m=m, n=n): k_of_n(m, *range(1, n + 1))
            for m, n in [(2, 3), (3, 4), (2, 4), (3, 5)]
        }
        super().__init__(
            scheme=choice(_("Block"), schemes),
            p=slider(_("Each element's p"), 0.6, low=0.05, high=0.99, step=0.01),
            pivot=choice(_("Special element"), [3, 2, 1]),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        self.axes.set_yticks(range(4), self._methods)
        self.axes.set(xlabel=_("Running sum of the terms (probability)"), ylim=(3.6, -0.6))
        self.axes.grid(visible=False, axis="y")
        self.axes.locator_params(axis="x", nbins=6)

    def draw(self, scheme: Structure, p: float, pivot: int) -> str:
        lines, farthest = [], 0.0
        for row, terms in enumerate(_terms(scheme, p, pivot)):
            added = [term for term in terms if term >= 0]
            taken = [term for term in terms if term < 0]
            farthest = max(farthest, sum(added))
            top = row - (_BAR if taken else _BAR / 2)
            plus = self.axes.broken_barh(
                list(zip(accumulate(added, initial=0.0), added, strict=False)),
                (top, _BAR),
                facecolor=style.PALE_BLUE,
                edgecolor=style.BLUE,
            )
            minus = self.axes.broken_barh(
                list(zip(accumulate(taken, initial=sum(added)), taken, strict=False)),
                (row, _BAR),
                facecolor=style.ORANGE,
                edgecolor=style.INK,
            )
            text = _("{method}: {count} terms, with the sum {P:.6f}")
            lines.append(text.format(method=self._methods[row], count=len(terms), P=sum(terms)))
        total = self.axes.axvline(scheme.reliability(p), color=style.INK, linestyle="--", lw=1.2)
        self.axes.set_xlim(0, 1.04 * farthest)
        names = [_("a term added"), _("a term subtracted"), "P"]
        self.axes.legend(
            [plus, minus, total], names, loc="lower right", bbox_to_anchor=(1, 1), ncols=3
        )
        return "\n".join(lines)
