"""A scheme that shrinks to one quasi-element, a step at a time."""

from typing import Any

from relkit.display import style
from relkit.display.diagram import fitted_size, layout_of, paint
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import whole_slider
from relkit.i18n import _
from relkit.presentation import number
from relkit.structure import reduction
from relkit.structure.blocks import Operand
from relkit.structure.names import label


class ReductionSteps(Explorer):
    """The block that is replaced next is tinted."""

    def __init__(self, scheme: Operand = "1 & (2 & 3 | 4)", p: Any = 0.9) -> None:
        self.working = reduction(scheme, p)
        stages = [self.working.scheme, *(step.remaining for step in self.working.steps)]
        self._layouts = [layout_of(stage) for stage in stages]
        self.size = fitted_size(self._layouts[0], width=8.0)
        super().__init__(done=whole_slider(_("Steps done"), 0, 0, len(self.working.steps)))

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.add_axes((0, 0, 1, 1))

    def draw(self, done: int) -> str:
        if done == len(self.working.steps):
            paint(self.axes, self._layouts[done])
            return _("One element is left, and its P = {P} is the system's.").format(
                P=number(self.working.P)
            )
        step = self.working.steps[done]
        paint(self.axes, self._layouts[done], tinted=step.block.elements)
        parts = ", ".join(map(label, step.block.elements))
        text = _("Next, the tinted {parts} become the quasi-element {name}, with p = {P}.")
        return text.format(parts=parts, name=step.name, P=number(step.P))
