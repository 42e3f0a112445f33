"""Planned maintenance of a unit whose hazard rises, stays level or falls."""

import numpy as np

from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _
from relkit.laws import Weibull
from relkit.maintenance import Maintained

_SCALE = 4000
_END = 8000
_PER = 1000  # hazards are drawn per thousand hours, for short tick labels


class MaintenanceEffect(Explorer):
    size = (8.0, 3.2)

    def __init__(self) -> None:
        super().__init__(
            shape=slider(_("Weibull shape α"), 2, low=0.5, high=3, step=0.1),
            period=whole_slider(_("Period τ, h"), 2000, low=250, high=6000, step=250),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.left, self.right = picture.subplots(1, 2)
        self.left.set(ylabel=_("Hazard λ(t), per 1000 h"), ylim=(0, 1.5), yticks=[0, 0.5, 1, 1.5])
        self.right.set(ylabel=_("Reliability P(t)"), ylim=(0, 1.04), yticks=[0, 0.5, 1])
        for axes in picture.axes:
            axes.set(xlabel=_("Time t, h"), xlim=(0, _END), xticks=[0, _END / 2, _END])

    def draw(self, shape: float, period: int) -> str:
        alone = Weibull(shape, _SCALE)
        kept = Maintained(alone, period)
        t = np.arange(5, _END, 10)  # never on a maintenance, where the hazard may be infinite
        for law, line, name in ((kept, "-", _("maintained")), (alone, "--", _("left alone"))):
            self.left.plot(t, _PER * law.hazard(t), line, label=name)
            self.right.plot(t, law.reliability(t), line)
        self.left.legend(loc="upper left")
        text = _("Mean time to failure: {kept:.0f} h maintained, {alone:.0f} h left alone.")
        return text.format(kept=kept.mttf, alone=alone.mttf)
