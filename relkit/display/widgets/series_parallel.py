"""The same elements in series and in parallel, as their number grows."""

import numpy as np

from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _
from relkit.presentation import number

_MOST = 20


class SeriesAndParallel(Explorer):
    size = (7.0, 3.3)

    def __init__(self) -> None:
        super().__init__(
            p=slider(_("Each element's p"), 0.8, low=0.05, high=0.99, step=0.01),
            n=whole_slider(_("Elements, n"), 3, low=1, high=_MOST),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        self.axes.set(xlabel=_("Number of elements, n"), xticks=[1, 5, 10, 15, 20])
        self.axes.set(ylabel=_("System's reliability, P"), ylim=(-0.04, 1.04), xlim=(0.5, 20.5))

    def draw(self, p: float, n: int) -> str:
        counts = np.arange(1, _MOST + 1)
        self.axes.plot(counts, 1 - (1 - p) ** counts, "o-", markersize=4, label=_("parallel"))
        self.axes.plot(counts, p**counts, "s--", markersize=4, label=_("series"))
        self.axes.axhline(p, color=style.GREY, linewidth=1, label=_("one element"))
        self.axes.plot([n, n], [p**n, 1 - (1 - p) ** n], "o:", color=style.INK, fillstyle="none")
        self.axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        text = _("{n} in series: P = {series}.\n{n} in parallel: Q = {Q}, and P = {parallel}.")
        fails = (1 - p) ** n
        works = number(1 - fails, 5) if fails > 1e-9 else "1 − Q"
        return text.format(n=n, series=number(p**n, 5), parallel=works, Q=number(fails, 5))
