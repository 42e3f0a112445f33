"""A simulated life test: the table's estimates beside the law that made the data."""

import numpy as np

from relkit import estimates
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import choice, whole_slider
from relkit.i18n import _
from relkit.laws import Weibull

_TRUTH = Weibull(shape=2, scale=4000)
_END = 8000
_PER = 1000  # hazards are drawn per thousand hours, for short tick labels


class LifeTest(Explorer):
    size = (8.0, 3.2)

    def __init__(self) -> None:
        width = choice(_("Interval Δt, h"), [200, 500, 1000, 2000, 4000])
        width.value = 1000
        super().__init__(
            units=choice(_("Units on test, N"), [20, 50, 200, 1000, 10_000]),
            width=width,
            seed=whole_slider(_("Repeat the test"), 1, low=1, high=20),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.left, self.right = picture.subplots(1, 2)
        t = np.linspace(0, _END, 100)
        self.left.plot(t, _TRUTH.reliability(t), "--", color=style.VERMILION, label=_("true"))
        self.right.plot(t, _PER * _TRUTH.hazard(t), "--", color=style.VERMILION)
        self.left.set(ylabel=_("Reliability P(t)"), ylim=(0, 1.04), yticks=[0, 0.5, 1])
        self.right.set(ylabel=_("Hazard λ(t), per 1000 h"), ylim=(0, 2), yticks=[0, 1, 2])
        for axes in picture.axes:
            axes.set(xlabel=_("Time t, h"), xlim=(0, _END), xticks=[0, _END / 2, _END])

    def draw(self, units: int, width: int, seed: int) -> str:
        sample = estimates.from_times(_TRUTH.sample(units, seed))
        table = sample.grouped(np.arange(0, _END + 1, width))
        self.left.plot(table.times, table.reliability, "o", markersize=4, label=_("estimated"))
        self.left.legend(loc="upper right")
        look = {"fill": True, "facecolor": style.PALE_BLUE, "edgecolor": style.BLUE, "lw": 1}
        self.right.stairs(_PER * table.hazard, table.times, **look)
        text = _("{units} units give P(4000 h) = {found:.3f}. The true value is {true:.3f}.")
        found, true = sample.reliability(4000), _TRUTH.reliability(4000)
        return text.format(units=sample.units, found=found, true=true)
