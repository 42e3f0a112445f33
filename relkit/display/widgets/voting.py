"""At least m of n: which terms are summed, and when the block beats one element."""

import math

import numpy as np

from relkit.checks import Numbers
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _
from relkit.presentation import number

_MOST = 8


def _exactly(k: int, n: int, p: Numbers) -> Numbers:
    return math.comb(n, k) * p**k * (1 - p) ** (n - k)


class Voting(Explorer):
    size = (8.0, 3.2)

    def __init__(self) -> None:
        super().__init__(
            m=whole_slider(_("Needed, m"), 2, low=1, high=_MOST),
            n=whole_slider(_("Installed, n"), 3, low=1, high=_MOST),
            p=slider(_("Each element's p"), 0.7, low=0, high=1, step=0.01),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.bars, self.curve = picture.subplots(1, 2)
        halves = [0, 0.5, 1]
        self.bars.set(xlabel=_("Elements working, k"), ylabel=_("Probability of exactly k"))
        self.bars.set(ylim=(0, 1.2), yticks=halves)
        self.bars.grid(visible=False, axis="x")
        self.curve.set(xlabel=_("Each element's p"), ylabel=_("Block's reliability, P"))
        self.curve.set(xlim=(-0.03, 1.03), ylim=(-0.03, 1.2), xticks=halves, yticks=halves)

    def draw(self, m: int, n: int, p: float) -> str:
        note = _(" No more than n can be needed, so m is taken as {n}.").format(n=n) * (m > n)
        m = min(m, n)
        terms = [_exactly(k, n, p) for k in range(n + 1)]
        works, fails = float(sum(terms[m:])), float(sum(terms[:m]))
        hatched = {"facecolor": "white", "edgecolor": style.VERMILION, "hatch": "///"}
        self.bars.bar(range(m), terms[:m], label=_("has failed"), **hatched)
        self.bars.bar(range(m, n + 1), terms[m:], color=style.BLUE, label=_("works"))
        self.bars.set(xticks=range(n + 1), xlim=(-0.6, n + 0.6))
        self.bars.legend(loc="upper center", ncols=2, borderaxespad=0)
        grid = np.linspace(0, 1, 101)
        name = _("{m} of {n}").format(m=m, n=n)
        self.curve.plot(grid, sum(_exactly(k, n, grid) for k in range(m, n + 1)), label=name)
        self.curve.plot([0, 1], [0, 1], "--", color=style.GREY, label=_("one element"))
        self.curve.plot(p, works, "o", color=style.INK)
        self.curve.legend(loc="upper center", ncols=2, borderaxespad=0)
        text = _("{name}: P = {P}, Q = {Q}. It stops at failure number {last}.")
        return text.format(name=name, P=number(works), Q=number(fails), last=n - m + 1) + note
