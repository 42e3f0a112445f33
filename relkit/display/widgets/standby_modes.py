"""One element with hot, warm and cold spares, over time."""

import numpy as np

from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _
from relkit.laws import Exponential
from relkit.redundancy import Standby

_ELEMENT = Exponential(1e-3)
_TIMES = np.linspace(0, 8000, 161)


class StandbyModes(Explorer):
    size = (7.0, 3.2)

    def __init__(self) -> None:
        super().__init__(
            spares=whole_slider(_("Spares"), 1, low=1, high=5),
            share=slider(_("Warm spare's λ₀/λ"), 0.2, low=0, high=1, step=0.05),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        self.axes.set(xlabel=_("Time t, h"), xlim=(0, 8000), xticks=range(0, 8001, 2000))
        self.axes.set(ylabel=_("Reliability P(t)"), ylim=(0, 1.03), yticks=[0, 0.5, 1])

    def draw(self, spares: int, share: float) -> str:
        cold, hot = Standby(_ELEMENT, spares, "cold"), Standby(_ELEMENT, spares, "hot")
        warm = Standby(_ELEMENT, spares, "warm", standby_rate=share * _ELEMENT.rate)
        for law, line, colour, label in (
            (cold, "-", style.BLUE, _("cold")),
            (warm, "--", style.ORANGE, _("warm")),
            (hot, "-.", style.VERMILION, _("hot")),
            (_ELEMENT, ":", style.GREY, _("no spares")),
        ):
            self.axes.plot(_TIMES, law.reliability(_TIMES), line, color=colour, label=label)
        self.axes.legend(loc="upper right")
        text = _("Mean life: alone {0:.0f} h, hot {1:.0f} h, warm {2:.0f} h, cold {3:.0f} h.")
        return text.format(_ELEMENT.mttf, hot.mttf, warm.mttf, cold.mttf)
