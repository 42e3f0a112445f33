"""A block diagram whose elements the reader fails and restores."""

from collections.abc import Sequence

import ipywidgets  # type: ignore[import-untyped, unused-ignore]

from relkit.display import style
from relkit.display.diagram import fitted_size, layout_of, paint
from relkit.display.live_wires import live_shapes
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import Control
from relkit.i18n import _
from relkit.structure.blocks import Operand, as_structure
from relkit.structure.names import label

_MAX_SETS_NAMED = 10


def _button(name: str) -> Control:
    fail = _("Fail {name}").format(name=label(name))
    restore = _("Restore {name}").format(name=label(name))
    button = ipywidgets.ToggleButton(description=fail, layout={"width": f"{6 + len(name) / 2}em"})

    def relabel(_change: object) -> None:
        button.description = restore if button.value else fail

    button.observe(relabel, "value")
    return button


def _named(sets: Sequence[Sequence[str]]) -> str:
    names = ["-".join(map(label, names)) for names in sets[:_MAX_SETS_NAMED]]
    return ", ".join(names + [_("and others")] * (len(sets) > _MAX_SETS_NAMED))


class BlockDiagram(Explorer):
    """The minimal paths that survive are lit. When none does, the cut that stopped it is named."""

    def __init__(self, scheme: Operand = "bridge(1, 2, 3, 4, 5)") -> None:
        self.scheme = as_structure(scheme)
        self._layout = layout_of(self.scheme)
        self._paths = list(self.scheme.minimal_paths())
        self._cuts = list(self.scheme.minimal_cuts())
        self.size = fitted_size(self._layout, width=8.0)
        super().__init__(**{name: _button(name) for name in self.scheme.elements})

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.add_axes((0, 0, 1, 1))

    def draw(self, /, **is_failed: bool) -> str:
        failed = {name for name in is_failed if is_failed[name]}
        paths = [path for path in self._paths if failed.isdisjoint(path)]
        lit = live_shapes(self._layout, {name for path in paths for name in path})
        paint(self.axes, self._layout, failed=failed, lit=lit)
        if paths:
            text = _("The system works. Paths left, {left} of {all}: {paths}.")
            return text.format(left=len(paths), all=len(self._paths), paths=_named(paths))
        cuts = [cut for cut in self._cuts if failed.issuperset(cut)]
        return _("The system has failed: no path is left. It is cut at {cuts}.").format(
            cuts=_named(cuts)
        )
