"""A Weibull law moved by hand over observed lives, scored by its likelihood."""

import numpy as np
from numpy.typing import ArrayLike

from relkit import laws
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider
from relkit.estimates import kaplan_meier
from relkit.i18n import _

_FAILURES = (1150, 1900, 2350, 2800, 3100, 3450, 3700, 4100, 4400, 4650, 4900)  # synthetic
_CENSORED = (5000,) * 9


class FitByEye(Explorer):
    """Times are in hours. With no data, it shows a synthetic test of twenty bearings."""

    size = (7.0, 3.2)

    def __init__(self, failures: ArrayLike | None = None, censored: ArrayLike = ()) -> None:
        if failures is None:
            failures, censored = _FAILURES, _CENSORED
        self.best = laws.fit(laws.Weibull, failures, censored)
        self.observed = kaplan_meier(failures, censored)
        # The ranges follow the data, so that the best law is always within reach.
        scale, shape = self.best.law.scale, self.best.law.shape
        step = float(10 ** np.floor(np.log10(scale / 20)))
        start = step * round(1.5 * scale / step)
        super().__init__(
            shape=slider(_("Shape α"), 1, 0.1, max(5, round(1.5 * shape)), step=0.1),
            scale=slider(_("Scale β, h"), start, 5 * step, 2 * start, step=step),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        t = np.concatenate([[0], self.observed.times, [self.observed.end]])
        self.axes.step(t, self.observed.reliability(t), where="post", label=_("observed"))
        self.axes.set(xlabel=_("Time t, h"), xlim=(0, 1.5 * self.observed.end))
        self.axes.set(ylabel=_("Reliability P(t)"), ylim=(0, 1.04), yticks=[0, 0.5, 1])
        self.axes.locator_params(axis="x", nbins=4)

    def draw(self, shape: float, scale: float) -> str:
        trial = laws.Fit(laws.Weibull(shape, scale), self.best.failures, self.best.censored)
        t = np.linspace(*self.axes.get_xlim(), 200)
        curve = trial.law.reliability(t)
        self.axes.plot(t, curve, "--", color=style.VERMILION, label=_("your law"))
        self.axes.legend(loc="upper right")
        text = _("Your ln L = {yours:.5g}. The best Weibull law reaches {best:.5g}.")
        return text.format(yours=trial.log_likelihood, best=self.best.log_likelihood)
