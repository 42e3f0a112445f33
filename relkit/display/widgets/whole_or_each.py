"""The same spares arranged in two ways: as copies of the system, or element by element."""

import numpy as np

from relkit.checks import Numbers
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import slider, whole_slider
from relkit.i18n import _
from relkit.presentation import number

_MOST_ELEMENTS, _MOST_SPARES = 10, 3


def _unreliabilities(n: int, spares: int, p: Numbers) -> tuple[Numbers, Numbers]:
    """Q with whole-system spares, and with per-element ones."""
    return (1 - p**n) ** (spares + 1), 1 - (1 - (1 - p) ** (spares + 1)) ** n


class WholeOrEach(Explorer):
    size = (8.0, 3.6)

    def __init__(self) -> None:
        super().__init__(
            n=whole_slider(_("Elements in series, n"), 3, low=1, high=_MOST_ELEMENTS),
            spares=whole_slider(_("Spares for each"), 1, low=1, high=_MOST_SPARES),
            p=slider(_("Each element's p"), 0.9, low=0.5, high=0.99, step=0.01),
        )

    def prepare(self, picture: style.Picture) -> None:
        panels = picture.subplot_mosaic([["whole", "curves"], ["each", "curves"]])
        self.whole, self.each, self.curves = panels["whole"], panels["each"], panels["curves"]
        self.whole.set_title(_("Whole-system"))
        self.each.set_title(_("Per-element"))
        for axes in (self.whole, self.each):
            axes.set_axis_off()
            axes.set_ylim(-2.1, 2.1)
        self.curves.set(xlabel=_("Each element's p"), ylabel=_("System's reliability, P"))
        self.curves.set(xlim=(0.49, 1.01), xticks=[0.5, 0.75, 1])
        self.curves.set(ylim=(-0.02, 1.3), yticks=[0, 0.5, 1])

    def draw(self, n: int, spares: int, p: float) -> str:
        self._schemes(n, spares)
        grid = np.linspace(0.5, 1, 101)
        whole, each = _unreliabilities(n, spares, grid)
        self.curves.plot(grid, 1 - each, color=style.BLUE, label=_("per-element"))
        self.curves.plot(grid, 1 - whole, "--", color=style.VERMILION, label=_("whole-system"))
        self.curves.plot(grid, grid**n, ":", color=style.GREY, label=_("no spares"))
        q_whole, q_each = map(float, _unreliabilities(n, spares, p))
        self.curves.plot([p] * 3, [1 - q_each, 1 - q_whole, p**n], "o", color=style.INK, ms=5)
        self.curves.legend(loc="upper left", ncols=2, borderaxespad=0, columnspacing=1)
        text = _(
            "Elements added: {added}. Whole-system P = {whole}, per-element P = {each}.\n"
            "Q of whole-system over Q of per-element: {ratio}. As p nears 1 it tends to {limit}."
        )
        return text.format(
            added=n * spares,
            whole=number(1 - q_whole),
            each=number(1 - q_each),
            ratio=number(q_whole / q_each, 4),
            limit=n**spares,
        )

    def _schemes(self, n: int, spares: int) -> None:
        joints, rows = np.arange(n + 1) - n / 2, np.arange(spares + 1) - spares / 2
        x, y = np.meshgrid(joints[1:] - 0.5, rows)
        for axes, ties, colour in (
            (self.whole, joints[[0, -1]], style.VERMILION),
            (self.each, joints, style.BLUE),
        ):
            lines = [((joints[0], row), (joints[-1], row)) for row in rows]
            lines += [((tie, rows[0]), (tie, rows[-1])) for tie in ties]
            lines += [((side * n / 2, 0), (side * (n + 1) / 2, 0)) for side in (-1, 1)]
            # One line with gaps draws faster than many.
            points = np.array([(*line, (np.nan, np.nan)) for line in lines]).reshape(-1, 2)
            axes.plot(*points.T, color=style.INK, linewidth=1)
            axes.plot(x.ravel(), y.ravel(), "s", color=colour, markersize=11)
            reach = max(n, 4) / 2 + 0.6
            axes.set_xlim(-reach, reach)
