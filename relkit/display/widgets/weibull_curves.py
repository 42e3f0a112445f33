"""P, f and λ of the Weibull law, which holds the exponential one at shape 1."""

import numpy as np

from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _
from relkit.laws import Weibull

_END = 10_000
_PER = 1000  # f and λ are drawn per thousand hours, for short tick labels


class WeibullCurves(Explorer):
    size = (8.6, 3.0)

    def __init__(self) -> None:
        super().__init__(
            shape=slider(_("Shape α"), 1.8, low=0.4, high=4, step=0.1),
            scale=whole_slider(_("Scale β, h"), 4000, low=3000, high=8000, step=100),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.panels = picture.subplots(1, 3)
        names = _("Reliability P(t)"), _("Density f(t), per 1000 h"), _("Hazard λ(t), per 1000 h")
        for axes, name, top in zip(self.panels, names, (1, 0.5, 1), strict=True):
            axes.set(xlabel=_("Time t, h"), xlim=(0, _END), xticks=[0, _END / 2, _END])
            axes.set(ylabel=name, ylim=(0, 1.03 * top), yticks=[0, top / 2, top])

    def draw(self, shape: float, scale: int) -> str:
        law = Weibull(shape, scale)
        t = _END * np.linspace(0.002, 1, 200) ** 2  # dense near 0, where f may be infinite
        curves = law.reliability(t), _PER * law.density(t), _PER * law.hazard(t)
        for axes, curve in zip(self.panels, curves, strict=True):
            axes.plot(t, curve)
            axes.axvline(scale, color=style.GREY, linestyle=":", linewidth=1.5)
        self.panels[0].plot(scale, law.reliability(scale), "o", color=style.VERMILION)
        text = _(
            "At t = β (dotted), P = {P:.3f}. The mean life is {mttf:.0f} h, and the 90 % life "
            "{life:.0f} h.\nOf new units, {new:.1%} fail in the next 500 h; of units aged β, "
            "{old:.1%}."
        )
        return text.format(
            P=law.reliability(scale),
            mttf=law.mttf,
            life=law.gamma_life(90),
            new=law.unreliability(500),
            old=1 - law.conditional_reliability(500, age=scale),
        )
