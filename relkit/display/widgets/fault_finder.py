"""A block model whose blocks the reader fails, and what its fault table makes of the result."""

from relkit.diagnostics import SOUND, FaultTable
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import switch
from relkit.i18n import _

_INPUTS = {1: [], 2: [1], 3: [1], 4: [2], 5: [3]}
_PLACES = {1: (0, 0), 2: (2, 1), 3: (2, -1), 4: (4, 1), 5: (4, -1)}
_CHECKS = (2, 3, 4, 5)


class FaultFinder(Explorer):
    size = (7.0, 2.3)

    def __init__(self) -> None:
        self.table = FaultTable.from_blocks(_INPUTS, _CHECKS)
        label = _("Block {0} has failed")
        super().__init__(**{f"block{i}": switch(label.format(i)) for i in _INPUTS})

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        self.axes.set_axis_off()
        self.axes.set(xlim=(-0.6, 5.7), ylim=(-1.7, 2))
        for block, (x, y) in _PLACES.items():
            self.axes.plot([x, x + 1], [y, y], color=style.INK, linewidth=1)
            for source in _INPUTS[block]:
                x0, y0 = _PLACES[source]
                self.axes.plot([x0 + 1, x0 + 1, x], [y0, y, y], color=style.INK, linewidth=1)
                self.axes.plot(x - 0.28, y, ">", color=style.INK, markersize=6)
            self.axes.text(x, y, str(block), ha="center", va="center_baseline", size=12)

    def draw(self, **switches: bool) -> str:
        failed = [i for i in _INPUTS if switches[f"block{i}"]]
        code = self.table.code(*failed)
        for block, (x, y) in _PLACES.items():
            fill, edge = (style.ORANGE, style.INK) if block in failed else ("white", style.BLUE)
            self.axes.plot(x, y, "s", markersize=32, mfc=fill, mec=edge, mew=1.6)
        for block, digit in zip(_CHECKS, code, strict=True):
            (x, y), passes = _PLACES[block], digit == "1"
            marker, colour = ("o", style.BLUE) if passes else ("X", style.VERMILION)
            self.axes.plot(x + 1, y, marker, color=colour, markersize=12)
            label = _("check {0}: {1}").format(block, digit)
            self.axes.text(x + 1, y + 0.35, label, ha="center", va="bottom")
        return _("Checks 2 to 5 give the code {0}. ").format(code) + self._verdict(code, failed)

    def _verdict(self, code: str, failed: list[int]) -> str:
        decoded = self.table.decode(code)
        if not decoded:
            return _("It is not in the table: a missing code.")
        [state] = decoded
        if state == SOUND:
            return _("The device is sound.")
        if state not in failed:
            return _("The table blames block {0}, which is sound: a false code.").format(state)
        if len(failed) > 1:
            return _("The table finds block {0}, which hides the rest.").format(state)
        return _("The table finds block {0}.").format(state)
