"""A decision threshold between two normal classes, with both errors shaded."""

import math

import numpy as np

from relkit import diagnostics
from relkit.checks import Array
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _

_SOUND_MEAN, _FAULTY_MEAN = 10.0, 16.0
_LOW, _HIGH = 4.0, 22.0


def _density(x: Array, mean: float, deviation: float) -> Array:
    return np.exp(-(((x - mean) / deviation) ** 2) / 2) / (deviation * math.sqrt(2 * math.pi))


class Threshold(Explorer):
    size = (7.6, 3.3)

    def __init__(self) -> None:
        super().__init__(
            threshold=slider(_("Threshold x₀, A"), 13, low=6, high=20, step=0.1),
            deviation=slider(_("Scatter σ, A"), 2, low=1, high=3, step=0.1),
            prior=slider(_("Share of faulty, P₂"), 0.1, low=0.01, high=0.5, step=0.01),
            miss_cost=whole_slider(_("Cost of a miss, C₂"), 3, low=1, high=30),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        self.axes.set(xlabel=_("Motor current x, A"), xlim=(_LOW, _HIGH), xticks=range(4, 23, 3))
        self.axes.set(ylabel=_("Density, 1/A"), yticks=[0, 0.1, 0.2, 0.3, 0.4])

    def draw(self, threshold: float, deviation: float, prior: float, miss_cost: int) -> str:
        sound, faulty = (_SOUND_MEAN, deviation), (_FAULTY_MEAN, deviation)
        x = np.linspace(_LOW, _HIGH, 181)
        above, below = np.linspace(threshold, _HIGH, 81), np.linspace(_LOW, threshold, 81)
        for normal, wrong, colour, line, hatch, name, error in (
            (sound, above, style.BLUE, "-", None, _("sound"), _("false alarm")),
            (faulty, below, style.VERMILION, "--", "////", _("faulty"), _("miss")),
        ):
            self.axes.plot(x, _density(x, *normal), line, color=colour, label=name)
            area = self.axes.fill_between(wrong, _density(wrong, *normal), label=error)
            area.set(facecolor=(colour, 0.35), edgecolor=colour, hatch=hatch, linewidth=0)
        peak = 0.4 / deviation
        self.axes.plot([threshold] * 2, [0, 1.08 * peak], color=style.INK, linewidth=1.5)
        self.axes.set_ylim(0, 1.28 * peak)
        self.axes.legend(loc="upper center", ncols=4, borderaxespad=0)
        rule = diagnostics.threshold_rule(sound, faulty, threshold)
        bayes = diagnostics.bayes_rule(sound, faulty, prior, miss_cost=miss_cost)
        text = _(
            "False alarm Q₁ = {0:.4f}, miss Q₂ = {1:.4f}, risk R = {2:.4f}.\n"
            "The least possible risk is {3:.4f}."
        )
        risks = (each.risk(prior, miss_cost=miss_cost) for each in (rule, bayes))
        return text.format(rule.false_alarm, rule.miss, *risks)
