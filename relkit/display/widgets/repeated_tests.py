"""What a confidence level means: the same test run many times, each with its own bounds."""

import numpy as np

from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _
from relkit.maintenance import PlanEstimate

_TESTS = 50
_TRUE_MTTF = 3000


class RepeatedTests(Explorer):
    size = (8.0, 3.3)

    def __init__(self) -> None:
        super().__init__(
            failures=whole_slider(_("Failures in a test, r"), 3, low=1, high=100),
            confidence=slider(_("Confidence"), 0.9, low=0.5, high=0.99, step=0.01),
            seed=whole_slider(_("Fifty new tests"), 1, low=1, high=20),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        self.axes.set(yscale="log", ylim=(200, 45_000), xlim=(0, _TESTS + 1))
        self.axes.set_yticks([300, 3000, 30_000], ["300", "3000", "30000"])
        self.axes.minorticks_off()
        self.axes.set(xlabel=_("Test number"), ylabel=_("Mean life, h (logarithmic scale)"))
        self.axes.axhline(_TRUE_MTTF, color=style.INK, linewidth=1)
        self.axes.grid(visible=False, axis="x")

    def draw(self, failures: int, confidence: float, seed: int) -> str:
        # The total operating time up to the r-th failure is a sum of r exponential spells.
        means = np.random.default_rng(seed).gamma(failures, _TRUE_MTTF, _TESTS) / failures
        down, up = PlanEstimate("NUr", failures, failures, confidence, True).mttf_bounds
        lower, upper, place = down * means, up * means, np.arange(1, _TESTS + 1)
        hit = (lower <= _TRUE_MTTF) & (upper >= _TRUE_MTTF)
        looks = (hit, style.BLUE, ".", 6), (~hit, style.VERMILION, "x", 9)
        for which, colour, marker, size in looks:
            self.axes.vlines(place[which], lower[which], upper[which], colour, linewidth=1.5)
            self.axes.plot(place[which], means[which], marker, color=colour, markersize=size)
        text = _(
            "{hits} of {tests} intervals hold the true {true} h; crosses mark the rest.\n"
            "Each runs from {down:.2f} to {up:.2f} times its estimate."
        )
        return text.format(hits=hit.sum(), tests=_TESTS, true=_TRUE_MTTF, down=down, up=up)
