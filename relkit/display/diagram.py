"""Block diagrams (структурные схемы надёжности) in the textbook's manner."""

from collections.abc import Collection, Iterable

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Circle, Rectangle
from matplotlib.textpath import TextToPath

from relkit import checks
from relkit.display import style
from relkit.display.block_layout import Layout, Shape, arrange
from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.structure.blocks import Element, KofN, Structure
from relkit.structure.names import label

MAX_BOXES = 200
MAX_DEPTH = 100
_INCHES_PER_UNIT = 0.5
_MAX_INCHES = 30.0
_FONT_POINTS = 0.32 * 72  # per inch of a unit
_MARGIN = 0.2
_LINE = 2.4  # likewise


def _box_width(name: str) -> float:
    font = FontProperties(size=_FONT_POINTS)
    points = TextToPath().get_text_width_height_descent(label(name), font, ismath=False)[0]
    return max(1.0, points / 72 + 0.35) if len(label(name)) > 2 else 1.0


def layout_of(structure: Structure) -> Layout:
    depth = structure.fold(lambda _block, depths: 1 + max(depths, default=0))
    if structure.size > MAX_BOXES or depth > MAX_DEPTH:
        message = _(
            "A drawing holds at most {boxes} elements, nested at most {depth} deep. "
            "Draw one block at a time: scheme.parts[0]."
        )
        raise TooLargeError(message.format(boxes=MAX_BOXES, depth=MAX_DEPTH))
    return arrange(structure, _box_width)


class _Painter:
    def __init__(self, axes: Axes, scale: float) -> None:
        self.axes = axes
        self.line = _LINE * scale
        self.font = _FONT_POINTS * scale

    def text(self, shape: Shape, text: str, size: float = 1.0, colour: str = style.INK) -> None:
        x, y = ((start + end) / 2 for start, end in zip(shape.start, shape.end, strict=True))
        self.axes.text(
            x,
            y,
            text,
            fontsize=self.font * size,
            color=colour,
            ha="center",
            va="center_baseline",
            parse_math=False,
            zorder=5,
        )

    def rectangle(self, shape: Shape, **look: object) -> None:
        (left, top), (right, bottom) = shape.start, shape.end
        patch = Rectangle((left, top), right - left, bottom - top, zorder=3)
        patch.update({"edgecolor": style.INK, "linewidth": self.line, **look})
        self.axes.add_artist(patch)

    def circle(self, x: float, y: float, radius: float, fill: str) -> None:
        look = {"facecolor": fill, "edgecolor": style.INK, "linewidth": self.line, "zorder": 4}
        patch = Circle((x, y), radius)
        patch.update(look)
        self.axes.add_artist(patch)

    def wires(self, shapes: Iterable[Shape], colour: str, weight: float) -> None:
        ends = [(shape.start, shape.end) for shape in shapes if shape.kind == "wire"]
        lines = LineCollection(
            ends, colors=colour, linewidths=weight * self.line, capstyle="projecting"
        )
        self.axes.add_collection(lines, autolim=False)

    def shape(
        self, shape: Shape, tinted: Collection[str], failed: Collection[str], lit: bool
    ) -> None:
        (left, top), (right, bottom) = shape.start, shape.end
        match shape.kind, shape.block:
            case "box", Element(name=name) if name in failed:
                self.rectangle(shape, facecolor="white", edgecolor=style.VERMILION)
                crossed = [(left, right, left, right), (top, bottom, bottom, top)]
                for half in (slice(0, 2), slice(2, 4)):
                    xs, ys = (values[half] for values in crossed)
                    self.axes.plot(xs, ys, c=style.VERMILION, lw=self.line, alpha=0.45, zorder=4)
                self.text(shape, label(name))
            case "box", Element(name=name) if lit:
                look = {"edgecolor": style.BLUE, "linewidth": 2 * self.line}
                self.rectangle(shape, facecolor=style.PALE_BLUE, **look)
                self.text(shape, label(name))
            case "box", Element(name=name):
                self.rectangle(shape, facecolor=style.PALE_BLUE if name in tinted else "white")
                self.text(shape, label(name))
            case "frame", KofN():
                self.rectangle(
                    shape, fill=False, linestyle=(0, (4, 2.5)), linewidth=0.8 * self.line
                )
            case "frame", _:
                self.rectangle(shape, fill=False, edgecolor=style.GREY, linewidth=0.6 * self.line)
            case "caption", KofN(k=k, parts=parts):
                self.text(shape, _("{m} of {n}").format(m=k, n=len(parts)), size=0.8)
            case "joint", _:
                self.circle(left, top, 0.035, style.INK)
            case "inversion", _:
                self.circle((left + right) / 2, (top + bottom) / 2, (right - left) / 2, "white")
            case "break", _:
                for x in (left, right):
                    self.axes.plot((x, x), (top, bottom), color=style.INK, linewidth=self.line)


def _extent(layout: Layout) -> tuple[float, float]:
    return layout.length + 2 * _MARGIN, layout.above + layout.below + 2 * _MARGIN


def fitted_size(layout: Layout, width: float) -> tuple[float, float]:
    """In inches: at most `width`, unless the text would become too small to read."""
    units = _extent(layout)
    fitted = min(_INCHES_PER_UNIT, max(width / units[0], 0.6 * _INCHES_PER_UNIT))
    scale = min(fitted, _MAX_INCHES / max(units))
    return units[0] * scale, units[1] * scale


def paint(
    axes: Axes,
    layout: Layout,
    *,
    tinted: Collection[str] = (),
    failed: Collection[str] = (),
    lit: Collection[Shape] = (),
) -> None:
    """Centre the diagram in `axes`, as large as fits. The `lit` wires and boxes stand out."""
    width, height = (dots / axes.figure.dpi for dots in axes.bbox.size)
    length, breadth = _extent(layout)
    scale = min(_INCHES_PER_UNIT, width / length, height / breadth)
    half_width, half_height = width / scale / 2, height / scale / 2
    x, y = layout.length / 2, (layout.below - layout.above) / 2
    axes.set(xlim=(x - half_width, x + half_width), ylim=(y + half_height, y - half_height))
    axes.set_axis_off()
    painter = _Painter(axes, scale)
    painter.wires(layout.shapes, style.INK, 1.0)
    painter.wires(lit, style.BLUE, 3.0)
    for shape in layout.shapes:
        painter.shape(shape, tinted, failed, shape in lit)
    for end in (0, layout.length):
        painter.circle(end, 0, 0.07, "white")


def draw(
    structure: Structure,
    *,
    highlight: Collection[str | int] | str | int = (),
    failed: Collection[str | int] | str | int = (),
    width: float = 9.0,
) -> style.Picture:
    """The block diagram, with the `highlight` elements tinted and the `failed` ones crossed out.

    It shrinks to fit `width` inches, unless its text would become too small to read.
    """
    tinted, down = (
        set(map(structure.known_element, [names] if isinstance(names, str | int) else names))
        for names in (highlight, failed)
    )
    width = checks.single("width", checks.positive("width", width))
    layout = layout_of(structure)
    picture = style.Picture(figsize=fitted_size(layout, width))
    paint(picture.add_axes((0, 0, 1, 1)), layout, tinted=tinted, failed=down)
    return picture
